import { type Connection, quoteName, type Row } from '../database/connection';
import { type TableShape, withSpelledColumns } from '../database/table-shape';
import type { TrackedTable } from '../entities/catalog';
import { logFault } from '../platform/errors';
import { freeMemory } from '../platform/memory';

export const CHANGE_HOOK = 'vp_entity_changed';
/** By the time that its event fires, a row is in memory up to four times, and the site needs some too. */
const SHARE_OF_MEMORY = 6;
/** What PHP spends on a row with short values, with room to spare. */
const BYTES_PER_ROW = 1000;
const BYTES_PER_COLUMN = 200;

export interface ChangeEvent {
  readonly entity: string;
  readonly before: Row | null;
  readonly after: Row | null;
}

/** `old`: read before a statement. The others are found after one, which has inserted them or given them a new key. */
export type RowOrigin = 'old' | 'inserted' | 'moved';

interface Watched {
  /** As it was first seen, which for an old row is before the transaction. */
  readonly row: Row;
  readonly origin: RowOrigin;
}

/** The rows of one table that a transaction may have changed, for `vp_entity_changed`. */
export class WatchedRows {
  private readonly rows = new Map<string, Watched>();
  private readonly keyColumns: readonly string[];
  private readonly bytes = Math.floor(freeMemory() / SHARE_OF_MEMORY);
  private keptBytes = 0;
  private hasGivenUp = false;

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

  /** About how many rows there is memory for. */
  room(): number {
    return Math.floor(this.bytes / (BYTES_PER_ROW + BYTES_PER_COLUMN * this.shape.columns.size));
  }

  /** Watches the whole rows that a query selects, and says how many it found. */
  watch(connection: Connection, sql: string, origin: RowOrigin): number {
    const start = memory_get_usage();
    const count = this.keep(this.read(connection, sql, this.bytes), origin);
    this.keptBytes += memory_get_usage() - start;
    if (this.keptBytes > this.bytes) this.giveUp();
    return count;
  }

  /** Compares the watched rows with what is there now. Null stands for a table that has been dropped. */
  events(connection: Connection | null): readonly ChangeEvent[] {
    const current: ReadonlyMap<string, Row> = connection === null ? new Map<string, Row>() : this.readAgain(connection);
    const changed: ChangeEvent[] = [];
    const vanished: Row[] = [];
    const moved: Row[] = [];
    const inserted: Row[] = [];
    for (const [key, watched] of this.rows) {
      const after = current.get(key) ?? null;
      if (watched.origin === 'moved') {
        if (after !== null) moved.push(after);
      } else if (watched.origin === 'inserted') {
        if (after !== null) inserted.push(after);
      } else if (after === null) {
        vanished.push(watched.row);
      } else if (serialize(watched.row) !== serialize(after)) {
        changed.push(this.event(watched.row, after));
      }
    }
    const isRekeyed = vanished.length === moved.length;
    let index = 0;
    for (const row of vanished) changed.push(this.event(row, isRekeyed ? (moved[index++] ?? null) : null));
    for (const row of isRekeyed ? inserted : [...moved, ...inserted]) changed.push(this.event(null, row));
    return changed.filter((event) => this.isTracked(event.before) || this.isTracked(event.after));
  }

  /** Whether the two connections see the same in every watched row. */
  lookAlike(first: Connection, second: Connection): boolean {
    const some = this.readAgain(first);
    const others = this.readAgain(second);
    return some.size === others.size && [...some].every(([key, row]) => serialize(row) === serialize(others.get(key) ?? null));
  }

  /** `clauses` follow the table's name. */
  query(clauses: string): string {
    return `SELECT * FROM ${quoteName(this.table.name)}${clauses}`;
  }

  private keep(rows: readonly Row[], origin: RowOrigin): number {
    for (const row of rows) {
      // An outer join gives a row of NULLs where the table has none.
      if ([...row.values()].every((value) => value === null)) continue;
      const key = this.keyOf(row);
      if (!this.rows.has(key)) this.rows.set(key, { row, origin });
    }
    return rows.length;
  }

  private readAgain(connection: Connection): ReadonlyMap<string, Row> {
    const current = new Map<string, Row>();
    const most = memory_get_usage() + Math.min(2 * this.bytes, Math.floor(freeMemory() / 3));
    for (const chunk of array_chunk([...this.rows.values()], 200)) {
      const condition = chunk.map((watched) => this.conditionFor(connection, watched.row)).join(' OR ');
      const rows = this.read(connection, this.query(` WHERE ${condition}`), most - memory_get_usage());
      for (const row of rows) current.set(this.keyOf(row), row);
    }
    return current;
  }

  private read(connection: Connection, sql: string, bytes: number): readonly Row[] {
    const rows = this.hasGivenUp ? null : connection.selectWithin(sql, bytes);
    if (rows === null) this.giveUp();
    return rows ?? [];
  }

  /** Events from a part of the rows could be wrong, as for a row that has only moved. */
  private giveUp(): void {
    if (this.hasGivenUp) return;
    this.hasGivenUp = true;
    this.rows.clear();
    logFault(`the changed rows of ${this.table.name} do not fit in memory, so ${CHANGE_HOOK} does not fire for them.`);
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
