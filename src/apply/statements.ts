import { type Connection, DatabaseError, quoteName, type Row } from '../database/connection';
import type { Ledger } from '../database/ledger';
import type { TableShape } from '../database/table-shape';
import { isId } from '../entities/entity-table';
import type { SiteData } from '../entities/site-data';
import { DuplicateRowError } from './refusals';

/** Well under the smallest max_allowed_packet in use, 1 MB. */
const BYTES_PER_INSERT = 700000;
const ROWS_PER_SQLITE_INSERT = 100;

class Inserts {
  private readonly rows: string[] = [];
  bytes = 0;

  constructor(
    readonly table: string,
    private readonly head: string,
  ) {}

  add(values: string): number {
    this.rows.push(values);
    this.bytes += values.length;
    return this.rows.length;
  }

  sql(): string {
    return this.head + this.rows.join(',');
  }
}

/** Writes rows in the ledger's transaction. Inserts wait for `flush`, and keep their order within a table. */
export class Statements {
  private readonly connection: Connection;
  private readonly inserts = new Map<string, Inserts>();
  private readonly insertedColumns = new Map<string, string>();

  constructor(
    private readonly data: SiteData,
    private readonly ledger: Ledger,
    private readonly isSqlite: boolean,
  ) {
    this.connection = ledger.connection;
  }

  insert(table: string, shape: TableShape, row: Row): void {
    const literals: string[] = [];
    let columns = '';
    for (const [column, value] of row) {
      literals.push(this.literal(shape, column, value));
      columns += `${column}\x00`;
    }
    const values = `(${literals.join(',')})`;
    const waiting = this.inserts.get(table)?.bytes ?? 0;
    if (this.insertedColumns.get(table) !== columns || waiting + values.length > BYTES_PER_INSERT) this.flushTable(table);
    let inserts = this.inserts.get(table);
    if (inserts === undefined) {
      const names = [...row.keys()].map((column) => quoteName(shape.columns.get(column)?.name ?? column));
      inserts = new Inserts(table, `INSERT INTO ${quoteName(table)} (${names.join(',')}) VALUES `);
      this.inserts.set(table, inserts);
      this.insertedColumns.set(table, columns);
    }
    if (inserts.add(values) >= ROWS_PER_SQLITE_INSERT && this.isSqlite) this.flushTable(table);
  }

  /** Writes the values that differ from the local row's. */
  update(table: string, shape: TableShape, keyColumn: string, local: Row, values: Row): void {
    const assigned = new Map<string, string | null>();
    for (const [column, value] of values) {
      if (value !== (local.get(column) ?? null)) assigned.set(column, value);
    }
    if (assigned.size === 0) return;
    // Naming them keeps ON UPDATE CURRENT_TIMESTAMP from firing.
    for (const [name, column] of shape.columns) {
      const isTime = column.type.startsWith('timestamp') || column.type.startsWith('datetime');
      if (isTime && !column.isGenerated && !assigned.has(name)) assigned.set(name, local.get(name) ?? null);
    }
    const assignments: string[] = [];
    for (const [column, value] of assigned) assignments.push(`${quoteName(column)} = ${this.literal(shape, column, value)}`);
    const condition = this.data.isIn(shape, keyColumn, [local.get(keyColumn) ?? '']);
    this.run(table, `UPDATE ${quoteName(table)} SET ${assignments.join(', ')} WHERE ${condition}`);
  }

  /** `restriction` is a further condition, or empty. */
  remove(table: string, shape: TableShape, column: string, values: readonly string[], restriction: string): void {
    if (values.length === 0) return;
    const condition = this.data.isIn(shape, column, values) + (restriction === '' ? '' : ` AND ${restriction}`);
    this.run(table, `DELETE FROM ${quoteName(table)} WHERE ${condition}`);
  }

  flush(): void {
    for (const table of [...this.inserts.keys()]) this.flushTable(table);
  }

  private flushTable(table: string): void {
    const inserts = this.inserts.get(table);
    if (inserts === undefined) return;
    this.inserts.delete(table);
    this.run(table, inserts.sql());
  }

  private literal(shape: TableShape, column: string, value: string | null): string {
    if (value === null) return 'NULL';
    // The driver reads a BIT as digits, which in quotes would be taken for its bytes.
    if ((shape.columns.get(column)?.type ?? '').startsWith('bit') && isId(value)) return value;
    return this.connection.quote(value);
  }

  private run(table: string, sql: string): void {
    try {
      this.ledger.write(sql);
    } catch (error) {
      const isDuplicate =
        error instanceof DatabaseError && (error.errorNumber === 1062 || /Duplicate entry|UNIQUE constraint/.test(error.message));
      if (isDuplicate && error instanceof Error) throw new DuplicateRowError(table, error.message);
      throw error;
    }
  }
}
