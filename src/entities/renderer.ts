import type { Row } from '../database/connection';
import type { EntityFile, Link, Value } from '../formats/entity-file';
import { escapeText } from '../formats/portable-text';
import { type IdResolver, NO_RULES } from '../formats/reference-rules';
import type { ValueCodec } from '../formats/value-codec';
import { AcfFields } from './acf-fields';
import { resolveTargets } from './dynamic-targets';
import type { EntityTable } from './entity-table';
import { formatChildKey, formatMetaKey } from './field-keys';
import { type Dependency, IdLookup } from './id-lookup';
import type { Identities } from './identities';
import { LinkReader } from './link-reader';
import { hasPassword, PROTECTED_FIELD } from './protected-posts';
import { groupRows } from './row-groups';
import type { SiteData } from './site-data';
import { linkKey, META_VALUE, type StoredColumn, type TableLayout } from './table-layout';

export interface RenderedFile {
  readonly key: string;
  readonly path: string;
  readonly file: EntityFile;
  /** The rows whose coming or going would change the text, except those that a column refers to. */
  readonly dependencies: readonly Dependency[];
}

interface LinkList {
  /** In the file. */
  readonly key: string;
  readonly reader: LinkReader;
}

interface ChildRows {
  readonly layout: TableLayout;
  /** Null unless the rows are no more than a key and this value. */
  readonly metaValue: StoredColumn | null;
  readonly byOwner: ReadonlyMap<string, readonly Row[]>;
}

/** Turns rows of one table, with their meta rows and links, into files. */
export class Renderer {
  private readonly table: EntityTable;
  private readonly codec: ValueCodec;
  private readonly ids: IdLookup;
  private readonly acf: AcfFields;
  /** Rows share most of their meta keys. */
  private readonly keysWithoutIds = new Map<string, string>();

  constructor(
    private readonly data: SiteData,
    private readonly identities: Identities,
    private readonly layout: TableLayout,
  ) {
    this.table = layout.table;
    this.acf = new AcfFields(data.connection);
    this.codec = data.codec(this.table.siteId);
    this.ids = new IdLookup(data.catalog, identities, this.table.siteId);
  }

  /** The rows belong in history, and have their VPIDs. */
  *render(rows: readonly Row[]): Generator<RenderedFile> {
    const keys = rows.map((row) => row.get(this.table.rules.keyColumn) ?? '');
    const children = this.data.children(this.table).map((layout) => this.loadChildren(layout, keys));
    const lists = this.data.catalog.junctions(this.table).map((junction): LinkList => ({
      key: linkKey(this.layout, junction),
      reader: new LinkReader(this.data, this.table, junction, keys),
    }));
    this.prefetchColumns(this.layout, rows);
    for (const list of lists) this.ids.prefetch(list.reader.junction.target, list.reader.targetIds());
    for (const row of rows) {
      const key = row.get(this.table.rules.keyColumn) ?? '';
      const id = this.table.hasVpids()
        ? this.identities.find(this.table.scope, key).vpid
        : this.portableKey(this.layout, key, this.ids);
      const file: EntityFile = { id, fields: this.fields(row, key, children), links: this.links(key, lists) };
      yield { key, path: this.table.pathOf(id), file, dependencies: this.ids.takeDependencies() };
    }
  }

  /** The path of a row with a natural key. */
  currentPathOf(key: string): string {
    return this.pathOf(key, new IdLookup(this.data.catalog, this.identities, this.table.siteId));
  }

  pathOf(key: string, ids: IdResolver): string {
    return this.table.pathOf(this.portableKey(this.layout, key, ids));
  }

  private loadChildren(layout: TableLayout, keys: readonly string[]): ChildRows {
    const rules = layout.table.rules;
    const parent = rules.parentColumn ?? '';
    const rows = this.data.savedRows(layout, this.data.rowsWhere(layout.table.name, parent, keys, rules.keyColumn));
    this.prefetchColumns(layout, rows);
    const metaValue = layout.isMeta ? (layout.columns.find((column) => column.name === META_VALUE) ?? null) : null;
    return { layout, metaValue, byOwner: groupRows(rows, parent) };
  }

  private prefetchColumns(layout: TableLayout, rows: readonly Row[]): void {
    for (const column of layout.columns) {
      if (column.target !== null)
        this.ids.prefetch(
          column.target,
          rows.map((row) => row.get(column.name) ?? ''),
        );
    }
  }

  private fields(row: Row, key: string, children: readonly ChildRows[]): ReadonlyMap<string, Value> {
    const fields = new Map<string, Value>();
    for (const column of this.layout.columns) fields.set(column.key, this.value(this.layout, column, row, []));
    if (hasPassword(this.table, row)) fields.set(PROTECTED_FIELD, '1');
    let childFields: ReadonlyMap<string, Value> = new Map<string, Value>();
    for (const child of children) {
      const rows = child.byOwner.get(key);
      if (rows !== undefined) childFields = new Map([...childFields, ...this.childFields(child, rows)]);
    }
    for (const name of [...childFields.keys()].sort()) fields.set(name, childFields.get(name) ?? null);
    return fields;
  }

  private childFields(child: ChildRows, rows: readonly Row[]): ReadonlyMap<string, Value> {
    const layout = child.layout;
    const metaValue = child.metaValue;
    const fields = new Map<string, Value>();
    const counts = new Map<string, number>();
    for (const row of rows) {
      const rawLabel = layout.labelColumn === null ? null : (row.get(layout.labelColumn) ?? null);
      const label = rawLabel === null ? '' : this.portableKey(layout, rawLabel, this.ids);
      const group = rawLabel === null ? '' : `=${label}`;
      const position = (counts.get(group) ?? 0) + 1;
      counts.set(group, position);
      if (metaValue !== null && rawLabel !== null) {
        fields.set(formatMetaKey(label, position), this.value(layout, metaValue, row, rows));
        continue;
      }
      // Rows with a NULL label and rows with an empty one share their keys, and so their positions.
      const shared = label === '' && !layout.isMeta ? (counts.get('') ?? 0) + (counts.get('=') ?? 0) : position;
      for (const column of layout.columns) {
        const value = column.name === layout.labelColumn && rawLabel !== null ? label : this.value(layout, column, row, rows);
        fields.set(formatChildKey({ label, position: shared, entity: layout.table.entity, column: column.key }), value);
      }
    }
    return fields;
  }

  private links(key: string, lists: readonly LinkList[]): ReadonlyMap<string, readonly Link[]> {
    const byKey = new Map<string, readonly Link[]>();
    for (const list of lists) {
      const links = list.reader.links(key, this.ids);
      if (links.length > 0) byKey.set(list.key, links);
    }
    return byKey;
  }

  private value(layout: TableLayout, column: StoredColumn, row: Row, siblings: readonly Row[]): Value {
    const raw = row.get(column.name) ?? null;
    if (raw === null || raw === '') return raw;
    if (column.target !== null) return this.ids.vpidInColumn(column.target, raw) ?? escapeText(raw);
    if (!column.hasValueRules) return this.codec.toPortable(raw, NO_RULES, this.ids);
    const rules = layout.table.rules.valueRules(row, column.name);
    return this.codec.toPortable(
      raw,
      rules.references.length === 0 ? rules : resolveTargets(rules, layout, row, siblings, this.acf),
      this.ids,
    );
  }

  private portableKey(layout: TableLayout, key: string, ids: IdResolver): string {
    const place = `${layout.table.name} ${key}`;
    const known = this.keysWithoutIds.get(place);
    if (known !== undefined) return known;
    const rules = layout.table.rules.keyRules(key, layout.table.prefix);
    const portable = this.codec.keyToPortable(key, rules, ids);
    if (rules.reference === null) this.keysWithoutIds.set(place, portable);
    return portable;
  }
}
