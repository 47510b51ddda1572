import type { Row } from '../database/connection';
import type { EntityTable } from '../entities/entity-table';
import type { EntityFile } from '../formats/entity-file';
import { titleOf } from './entity-blobs';

/** Beyond these, whole tables are recounted and the whole cache is flushed. */
const REMEMBERED = 2000;
const LISTED_LOCKS = 100;
const LONGEST_VALUE = 255;

export interface TouchedRow {
  readonly table: EntityTable;
  readonly key: string;
  /** The row before and after, as far as it existed, without long values. */
  readonly versions: readonly Row[];
}

/** The rows that have been written, for what has to follow: counts and caches. */
export class TouchedRows {
  private readonly rows = new Map<string, TouchedRow>();
  private readonly users: string[] = [];
  private readonly posts: string[] = [];

  /** `isUnknown`: some rows are not listed. */
  constructor(public isUnknown: boolean) {}

  row(table: EntityTable, key: string, before: Row | null, after: Row | null): void {
    if (this.rows.size >= REMEMBERED) this.isUnknown = true;
    if (this.isUnknown) return;
    const versions = [...(this.rows.get(`${table.name} ${key}`)?.versions ?? [])];
    if (before !== null) versions.push(shortened(before));
    if (after !== null) versions.push(shortened(after));
    this.rows.set(`${table.name} ${key}`, { table, key, versions });
  }

  /** Rows at the other end of a written row's links. */
  linked(table: EntityTable, keys: readonly string[]): void {
    for (const key of keys) this.row(table, key, null, null);
  }

  /** A user or post has been given a password that nobody knows. */
  lock(entity: string, file: EntityFile): void {
    if (entity === 'user' && this.users.length < LISTED_LOCKS) this.users.push(titleOf(file));
    else if (entity === 'post' && this.posts.length < LISTED_LOCKS) this.posts.push(titleOf(file));
  }

  all(): readonly TouchedRow[] {
    return [...this.rows.values()];
  }

  /** The keys of one table's rows. */
  keys(table: string): readonly string[] {
    return this.all()
      .filter((row) => row.table.name === table)
      .map((row) => row.key);
  }

  /** What one column has held in one table's rows. */
  values(table: string, column: string): readonly string[] {
    const values = new Set<string>();
    for (const row of this.rows.values()) {
      if (row.table.name === table) for (const version of row.versions) values.add(version.get(column) ?? '');
    }
    return [...values].filter((value) => value !== '');
  }

  lockedUsers(): readonly string[] {
    return [...this.users];
  }

  lockedPosts(): readonly string[] {
    return [...this.posts];
  }
}

function shortened(row: Row): Row {
  const short = new Map<string, string | null>();
  for (const [column, value] of row) {
    if (value !== null && value.length <= LONGEST_VALUE) short.set(column, value);
  }
  return short;
}
