import { DatabaseError, quoteName, type Row, selectValues } from '../database/connection';
import { type EntityTable, isId } from '../entities/entity-table';
import { IdLookup } from '../entities/id-lookup';
import { DELETED, HIDDEN, type Identities, type Identity, PRESENT } from '../entities/identities';
import type { SiteData } from '../entities/site-data';
import type { TableLayout } from '../entities/table-layout';
import { readIni } from '../formats/ini-reader';
import type { VpidResolver } from '../formats/reference-rules';
import { FOLDER_MODE } from '../git/tree';
import type { TreeEditor } from '../git/tree-editor';

/**
 * A place in the comparison of one table with history.
 * - `keys` finds rows without a file, and files without a row.
 * - `files` lists the rows in the order of their files, so that each folder is read and written once.
 */
export interface Position {
  readonly phase: 'keys' | 'files';
  /** The last key, VPID or folder that is done; null at the start. */
  readonly after: string | null;
}

export interface Misfit {
  readonly known: Identity;
  /** What the row's state should be. */
  readonly state: number;
}

export interface Step {
  /** Rows of which the ID table is wrong. */
  readonly misfits: readonly Misfit[];
  /** Rows whose files are to be compared. */
  readonly keys: readonly string[];
  /** Files that belong to no row. */
  readonly strays: readonly string[];
  /** Null at the end of the phase. */
  readonly last: string | null;
}

const KEYS_PER_STEP = 2000;
const FILES_PER_STEP = 200;
/** Options can be megabytes each. */
const NATURAL_KEYS_PER_STEP = 50;

/** Goes through a table and its files in steps of bounded size, changing nothing. */
export class TableWalk implements VpidResolver {
  constructor(
    private readonly data: SiteData,
    private readonly identities: Identities,
    private readonly tree: TreeEditor,
    private readonly table: EntityTable,
  ) {}

  step(position: Position): Step {
    const after = position.after;
    if (this.table.hasVpids()) return position.phase === 'keys' ? this.compareIds(after ?? '-1') : this.listByVpid(after ?? '');
    return position.phase === 'keys' ? this.findStrayKeys(after ?? '') : this.listByKey(after);
  }

  idOf(vpid: string): string | null {
    const identity = this.identities.byVpids([vpid]).get(vpid);
    return identity !== undefined && identity.state === PRESENT ? identity.id : null;
  }

  private compareIds(after: string): Step {
    const layout = this.data.layout(this.table);
    const limit = has_filter(this.table.rules.savingFilter()) ? FILES_PER_STEP : KEYS_PER_STEP;
    const rows: readonly Row[] = layout === null ? [] : this.rowsAfter(layout, after, limit);
    const known = this.identities.afterId(this.table.scope, after, limit);
    const keyColumn = this.table.rules.keyColumn;
    // Only up to the end of the shorter list is it certain what the other one lacks.
    const lastRow = rows.length < limit ? PHP_INT_MAX : parseInt(rows[limit - 1]?.get(keyColumn) ?? '0', 10);
    const end = Math.min(lastRow, known.length < limit ? PHP_INT_MAX : parseInt(known[limit - 1]?.id ?? '0', 10));
    const unmatched = new Map<string, Identity>();
    for (const identity of known) {
      if (parseInt(identity.id, 10) <= end) unmatched.set(identity.id, identity);
    }
    const misfits: Misfit[] = [];
    for (const row of rows) {
      const id = row.get(keyColumn) ?? '';
      if (layout === null || !isId(id) || parseInt(id, 10) > end) continue;
      const identity = unmatched.get(id) ?? { vpid: '', scope: this.table.scope, id, state: DELETED };
      unmatched.delete(id);
      const state = this.data.isSaved(layout, row) ? PRESENT : HIDDEN;
      if ((state === PRESENT) !== (identity.state === PRESENT)) misfits.push({ known: identity, state });
    }
    for (const identity of unmatched.values()) misfits.push({ known: identity, state: DELETED });
    return { misfits, keys: [], strays: [], last: end === PHP_INT_MAX ? null : `${end}` };
  }

  private rowsAfter(layout: TableLayout, after: string, limit: number): readonly Row[] {
    const rules = this.table.rules;
    const needed = [...new Set([rules.keyColumn, ...rules.ignored.columns])].filter((column) => layout.shape.columns.has(column));
    const columns = has_filter(rules.savingFilter()) ? '*' : needed.map((column) => quoteName(column)).join(', ');
    const key = quoteName(rules.keyColumn);
    return this.data.connection.select(
      `SELECT ${columns} FROM ${quoteName(this.table.name)} WHERE ${key} > ${after} ORDER BY ${key} LIMIT ${limit}`,
    );
  }

  private listByVpid(after: string): Step {
    const page = this.identities.afterVpid(this.table.scope, after, FILES_PER_STEP);
    const last = page.length < FILES_PER_STEP ? null : (page[FILES_PER_STEP - 1]?.vpid ?? null);
    const expected = new Set(page.map((identity) => `${identity.vpid}.ini`));
    const strays: string[] = [];
    for (const folder of this.folders()) {
      if (strcmp(folder, after.slice(0, 2)) < 0 || (last !== null && strcmp(folder, last.slice(0, 2)) > 0)) continue;
      for (const entry of this.tree.list(`${this.table.folder()}/${folder}`)) {
        const isInRange = strcmp(entry.name, `${after}.ini`) > 0 && (last === null || strcmp(entry.name, `${last}.ini`) <= 0);
        if (isInRange && !expected.has(entry.name)) strays.push(`${this.table.folder()}/${folder}/${entry.name}`);
      }
    }
    return { misfits: [], keys: page.map((identity) => identity.id), strays, last };
  }

  private listByKey(after: string | null): Step {
    if (this.data.layout(this.table) === null) return { misfits: [], keys: [], strays: [], last: null };
    const connection = this.data.connection;
    const rules = this.table.rules;
    const key = quoteName(rules.keyColumn);
    const condition = after === null ? `${key} IS NOT NULL` : `${key} > ${connection.quote(after)}`;
    const keys = selectValues(
      connection,
      `SELECT ${key} FROM ${quoteName(this.table.name)} WHERE ${condition} ORDER BY ${key} LIMIT ${NATURAL_KEYS_PER_STEP}`,
    );
    return { misfits: [], keys, strays: [], last: keys.length < NATURAL_KEYS_PER_STEP ? null : (keys[keys.length - 1] ?? null) };
  }

  private findStrayKeys(after: string): Step {
    const keysByPath = new Map<string, string | null>();
    let last: string | null = null;
    for (const folder of this.folders()) {
      if (strcmp(folder, after) <= 0) continue;
      for (const entry of this.tree.list(`${this.table.folder()}/${folder}`)) {
        const path = `${this.table.folder()}/${folder}/${entry.name}`;
        keysByPath.set(path, this.keyOf(path));
      }
      if (keysByPath.size < FILES_PER_STEP) continue;
      last = folder;
      break;
    }
    const existing = this.existingKeys([...keysByPath.values()].map((key) => key ?? ''));
    const strays: string[] = [];
    for (const [path, key] of keysByPath) {
      if (key === null || !existing.has(key)) strays.push(path);
    }
    return { misfits: [], keys: [], strays, last };
  }

  private existingKeys(keys: readonly string[]): ReadonlySet<string> {
    const layout = this.data.layout(this.table);
    if (layout === null || keys.length === 0) return new Set<string>();
    const column = this.table.rules.keyColumn;
    const sql = `SELECT ${quoteName(column)} FROM ${quoteName(this.table.name)} WHERE ${this.data.isIn(layout.shape, column, keys)}`;
    return new Set(selectValues(this.data.connection, sql));
  }

  /** Null if no row would be written to this path. */
  private keyOf(path: string): string | null {
    const text = this.tree.read(path) ?? '';
    const codec = this.data.codec(this.table.siteId);
    try {
      const id = readIni(text.slice(0, text.indexOf(']\n') + 2)).id;
      const key = codec.keyFromPortable(id, this);
      const ids = new IdLookup(this.data.catalog, this.identities, this.table.siteId);
      return this.table.pathOf(codec.keyToPortable(key, this.table.rules.keyRules(key, this.table.prefix), ids)) === path
        ? key
        : null;
    } catch (error) {
      if (error instanceof DatabaseError) throw error;
      return null;
    }
  }

  private folders(): readonly string[] {
    return this.tree
      .list(this.table.folder())
      .filter((entry) => entry.mode === FOLDER_MODE)
      .map((entry) => entry.name)
      .sort();
  }
}
