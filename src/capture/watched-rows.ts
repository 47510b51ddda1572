import { type Connection, quoteName, type Row } from '../database/connection';
import { type TableShape, withSpelledColumns } from '../database/table-shape';
import type { TrackedTable } from '../entities/catalog';

export interface ChangeEvent {
  readonly entity: string;
  readonly before: Row | null;
  readonly after: Row | null;
}

interface Watched {
  /** Any version of the row, for its key. */
  readonly keyed: Row;
  /** As it was before the transaction; null if it did not exist. */
  readonly before: Row | null;
}

/** The rows of one table that a transaction may have changed, for `vp_entity_changed`. */
export class WatchedRows {
  private readonly rows = new Map<string, Watched>();
  private readonly keyColumns: readonly string[];
  private hasNewKeys = false;

  constructor(
    readonly table: TrackedTable,
    readonly shape: TableShape,
  ) {
    const rules = table.rules;
    const primaryKey = shape.primaryKey.length > 0 ? shape.primaryKey : [...shape.columns.keys()];
    this.keyColumns = rules !== null && shape.columns.has(rules.keyColumn) ? [rules.keyColumn] : primaryKey;
  }

  isKey(column: string): boolean {
    return this.keyColumns.includes(column);
  }

  /** Rows that vanish and rows that appear may then be the same ones. */
  expectNewKeys(): void {
    this.hasNewKeys = true;
  }

  /** `existed`: the rows were read before the statement, not after it. */
  watch(rows: readonly Row[], existed: boolean): void {
    for (const row of rows) {
      // An outer join gives a row of NULLs where the table has none.
      if ([...row.values()].every((value) => value === null)) continue;
      const key = this.keyOf(row);
      if (!this.rows.has(key)) this.rows.set(key, { keyed: row, before: existed ? row : null });
    }
  }

  /** Compares the watched rows with what is there now. Null stands for a table that has been dropped. */
  events(connection: Connection | null): readonly ChangeEvent[] {
    const current: ReadonlyMap<string, Row> = connection === null ? new Map<string, Row>() : this.readAgain(connection);
    const changed: ChangeEvent[] = [];
    const vanished: Row[] = [];
    const appeared: Row[] = [];
    for (const [key, watched] of this.rows) {
      const after = current.get(key) ?? null;
      if (watched.before === null) {
        if (after !== null) appeared.push(after);
      } else if (after === null) {
        vanished.push(watched.before);
      } else if (serialize(watched.before) !== serialize(after)) {
        changed.push(this.event(watched.before, after));
      }
    }
    const isRekeyed = this.hasNewKeys && vanished.length === appeared.length;
    let index = 0;
    for (const row of vanished) changed.push(this.event(row, isRekeyed ? (appeared[index++] ?? null) : null));
    if (!isRekeyed) for (const row of appeared) changed.push(this.event(null, row));
    return changed.filter((event) => this.isTracked(event.before) || this.isTracked(event.after));
  }

  /** Whether the two connections see the same in every watched row. */
  lookAlike(first: Connection, second: Connection): boolean {
    const some = this.readAgain(first);
    const others = this.readAgain(second);
    return some.size === others.size && [...some].every(([key, row]) => serialize(row) === serialize(others.get(key) ?? null));
  }

  /** `clauses` follow the table's name. */
  select(connection: Connection, clauses: string): readonly Row[] {
    return connection.select(`SELECT * FROM ${quoteName(this.table.name)}${clauses}`);
  }

  private readAgain(connection: Connection): ReadonlyMap<string, Row> {
    const current = new Map<string, Row>();
    for (const chunk of array_chunk([...this.rows.values()], 200)) {
      const condition = chunk.map((watched) => this.conditionFor(connection, watched.keyed)).join(' OR ');
      for (const row of this.select(connection, ` WHERE ${condition}`)) current.set(this.keyOf(row), row);
    }
    return current;
  }

  private isTracked(row: Row | null): boolean {
    return row !== null && (this.table.rules === null || !this.table.rules.ignored.matches(array_change_key_case(row)));
  }

  private event(before: Row | null, after: Row | null): ChangeEvent {
    return {
      entity: this.table.label,
      before: before === null ? null : withSpelledColumns(this.shape, before),
      after: after === null ? null : withSpelledColumns(this.shape, after),
    };
  }

  private keyOf(row: Row): string {
    return serialize(this.keyColumns.map((column) => row.get(column) ?? null));
  }

  private conditionFor(connection: Connection, row: Row): string {
    const parts = this.keyColumns.map((column) => {
      const value = row.get(column) ?? null;
      return value === null ? `${quoteName(column)} IS NULL` : `${quoteName(column)} = ${connection.quote(value)}`;
    });
    return `(${parts.join(' AND ')})`;
  }
}
