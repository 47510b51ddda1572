import { type Connection, quoteList, quoteName, type Row, selectValues } from '../database/connection';
import { ExactFloats } from '../database/exact-floats';
import type { SchemaCache } from '../database/schema-cache';
import { isIntegerColumn, type TableShape, withSpelledColumns } from '../database/table-shape';
import { ValueCodec } from '../formats/value-codec';
import type { Catalog } from './catalog';
import { EntityStorage } from './entity-storage';
import { type EntityTable, isId, MAIN_SITE, sitePrefix } from './entity-table';
import { readSiteOptions, type SiteOptions } from './site-options';
import { childLayout, fileLayout, type TableLayout } from './table-layout';

export class ChangedTableError extends Error {
  constructor(table: string) {
    super(`The columns of ${table} have changed`);
  }
}

class TooMuchDataError extends Error {}

/** The tracked tables as one connection sees them. What it remembers holds only while the store is locked. */
export class SiteData {
  private readonly options = new Map<number, SiteOptions>();
  private readonly codecs = new Map<number, ValueCodec>();
  private readonly layouts = new Map<string, TableLayout>();
  private readonly childLayouts = new Map<string, readonly TableLayout[]>();
  private mostBytes = PHP_INT_MAX;
  private sites: readonly number[] | null = null;

  constructor(
    readonly connection: Connection,
    readonly catalog: Catalog,
    private readonly schema: SchemaCache,
  ) {}

  shape(table: string): TableShape | null {
    return this.schema.shape(() => this.connection, table);
  }

  siteIds(): readonly number[] {
    if (!this.catalog.isNetwork) return [MAIN_SITE];
    if (this.sites === null) {
      const ids = selectValues(
        this.connection,
        `SELECT blog_id FROM ${quoteName(`${this.catalog.basePrefix}blogs`)} ORDER BY blog_id`,
      );
      this.sites = [...new Set([MAIN_SITE, ...ids.map((id) => parseInt(id, 10))])];
    }
    return this.sites;
  }

  siteOptions(siteId: number): SiteOptions {
    const options =
      this.options.get(siteId) ?? readSiteOptions(this.connection, this.catalog.basePrefix, siteId, this.catalog.isNetwork);
    this.options.set(siteId, options);
    return options;
  }

  codec(siteId: number): ValueCodec {
    const codec =
      this.codecs.get(siteId) ??
      new ValueCodec(
        { urls: this.siteOptions(siteId).urls, tablePrefix: sitePrefix(this.catalog.basePrefix, siteId) },
        this.catalog.definitions.content,
      );
    this.codecs.set(siteId, codec);
    return codec;
  }

  /** Null if the table, or the column that the definition takes for its key, does not exist. */
  layout(table: EntityTable): TableLayout | null {
    const known = this.layouts.get(table.name);
    if (known !== undefined) return known;
    const shape = this.shape(table.name);
    if (shape === null || !shape.columns.has(table.rules.keyColumn)) return null;
    const layout = fileLayout(table, shape);
    this.layouts.set(table.name, layout);
    return layout;
  }

  children(owner: EntityTable): readonly TableLayout[] {
    const known = this.childLayouts.get(owner.name);
    if (known !== undefined) return known;
    const layouts: TableLayout[] = [];
    for (const table of this.catalog.children(owner)) {
      const shape = this.shape(table.name);
      if (shape === null || !shape.columns.has(table.rules.keyColumn) || !shape.columns.has(table.rules.parentColumn ?? ''))
        continue;
      layouts.push(childLayout(table, shape, owner));
    }
    this.childLayouts.set(owner.name, layouts);
    return layouts;
  }

  /** False if `work` was cut short because one of its reads of whole rows took more memory than that. */
  withinBytes(bytes: number, work: () => void): boolean {
    const outer = this.mostBytes;
    this.mostBytes = bytes;
    try {
      work();
      return true;
    } catch (error) {
      if (error instanceof TooMuchDataError) return false;
      throw error;
    } finally {
      this.mostBytes = outer;
    }
  }

  /** Whole rows by key. The collation may add a row whose key only compares equal to one that was asked for. */
  rowsByKey(table: EntityTable, keys: readonly string[]): ReadonlyMap<string, Row> {
    const rows = new Map<string, Row>();
    if (this.layout(table) === null) return rows;
    const keyColumn = table.rules.keyColumn;
    for (const row of this.rowsWhere(table.name, keyColumn, keys, '')) rows.set(row.get(keyColumn) ?? '', row);
    return rows;
  }

  /** The rows that share a value come in the order of `orderColumn`, unless that is empty. */
  rowsWhere(table: string, column: string, values: readonly string[], orderColumn: string): readonly Row[] {
    const shape = this.shape(table);
    if (shape === null || values.length === 0) return [];
    // An index on the column gives this order, so the server need not sort whole rows.
    const order = orderColumn === '' ? '' : ` ORDER BY ${quoteName(column)}, ${quoteName(orderColumn)}`;
    const floats = new ExactFloats(this.connection, shape);
    const selected = this.connection.selectWithin(
      `SELECT ${floats.selectList()} FROM ${quoteName(table)} WHERE ${this.isIn(shape, column, values)}${order}`,
      this.mostBytes,
    );
    if (selected === null) throw new TooMuchDataError();
    const rows = floats.merge(selected);
    const first = rows[0];
    if (first !== undefined && [...first.keys()].some((name) => !shape.columns.has(name))) throw new ChangedTableError(table);
    return rows;
  }

  isIn(shape: TableShape, column: string, values: readonly string[]): string {
    const described = shape.columns.get(column);
    const isNumeric = described !== undefined && isIntegerColumn(described) && values.every((value) => isId(value));
    return `${quoteName(column)} IN (${isNumeric ? values.join(',') : quoteList(this.connection, values)})`;
  }

  /** Those that belong in history. */
  savedRows(layout: TableLayout, rows: readonly Row[]): readonly Row[] {
    const rules = layout.table.rules;
    if (has_filter(rules.savingFilter())) return rows.filter((row) => this.isSaved(layout, row));
    const saved: Row[] = [];
    for (const row of rows) if (!rules.ignored.matches(row)) saved.push(row);
    return saved;
  }

  /** Whether a row belongs in history. A plugin's filter sees the whole row, and cannot let a secret in. */
  isSaved(layout: TableLayout, row: Row): boolean {
    const rules = layout.table.rules;
    const isSaved = !rules.ignored.matches(row);
    const filter = rules.savingFilter();
    if (!has_filter(filter)) return isSaved;
    const answer = apply_filters(
      filter,
      isSaved,
      withSpelledColumns(layout.shape, row),
      new EntityStorage(this.catalog, layout.table),
    );
    return boolval(answer) && !rules.isSecret(row);
  }
}
