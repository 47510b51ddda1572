import type { Row } from '../../database/connection';
import { SiteData } from '../../entities/site-data';
import { isMetaOf, META_KEY, META_VALUE, type TableLayout } from '../../entities/table-layout';
import type { Node } from '../../formats/entity-file';
import { isContainer, withEntries, withNode } from '../../formats/nodes';
import { isVpid, PREFIX_MARKER, replaceVpids } from '../../formats/portable-text';
import { fold } from '../../formats/serialized-writer';
import type { Tracker } from '../../history/tracker';
import type { LegacyIds } from './legacy-ids';
import { type LegacyFile, textOf } from './legacy-ini';

const URL_MARKER = '<<[site-url]>>';

/** Stands in for the database with the rows that one of VersionPress's files describes, so that they render as any others. */
export class LegacyRows extends SiteData {
  private readonly tables = new Map<string, readonly Row[]>();

  constructor(
    tracker: Tracker,
    site: SiteData,
    private readonly ids: LegacyIds,
  ) {
    super(site.connection, site.catalog, tracker.schema);
  }

  /** Gives the file's own row. */
  load(layout: TableLayout, file: LegacyFile): Row {
    const table = layout.table;
    const key = this.expand(file.id, layout);
    const row = new Map<string, string | null>();
    for (const [name, column] of layout.shape.columns) row.set(name, column.defaultValue ?? (column.isNullable ? null : ''));
    const meta: Row[] = [];
    const metaLayout = this.children(table).find((child) => isMetaOf(child.table, table));
    for (const [name, node] of file.values) {
      const column = name.toLowerCase();
      if (/#[0-9A-F]{32}$/.test(name)) {
        const label = this.expand(name.slice(0, -33), layout);
        const parent = metaLayout?.table.rules.parentColumn ?? '';
        meta.push(
          new Map<string, string | null>([
            [parent, key],
            [META_KEY, label],
            [META_VALUE, this.raw(node, layout)],
          ]),
        );
      } else if (layout.shape.columns.has(column)) {
        row.set(column, this.raw(node, layout));
      } else if (column.startsWith('vp_') && layout.shape.columns.has(column.slice(3))) {
        row.set(column.slice(3), isVpid(textOf(node)) ? (this.ids.idOf(textOf(node)) ?? '0') : this.raw(node, layout));
      }
    }
    row.set(table.rules.keyColumn, key);
    this.tables.clear();
    if (metaLayout !== undefined) this.tables.set(metaLayout.table.name, meta);
    this.loadLinks(layout, key, file);
    return row;
  }

  override rowsWhere(table: string): readonly Row[] {
    return this.tables.get(table) ?? [];
  }

  private loadLinks(layout: TableLayout, key: string, file: LegacyFile): void {
    for (const junction of this.catalog.junctions(layout.table)) {
      const name = layout.table.prefix + junction.table;
      const rows: Row[] = [];
      for (const [field, node] of file.values) {
        const target = field.startsWith(`vp_${junction.target}[`) ? (this.ids.idOf(textOf(node)) ?? '0') : '0';
        if (target === '0') continue;
        const row = new Map<string, string | null>();
        const shape = this.shape(name);
        if (shape !== null) for (const [column, kind] of shape.columns) row.set(column, kind.defaultValue);
        row.set(junction.ownerColumn.toLowerCase(), key);
        row.set(junction.targetColumn.toLowerCase(), target);
        rows.push(row);
      }
      this.tables.set(name, rows);
    }
  }

  private raw(node: Node, layout: TableLayout): string | null {
    if (node.type === 'null') return null;
    if (node.type === 'nested') return fold(this.withIntegerIds(node.root), (text) => this.expand(text, layout));
    return this.expand(textOf(node), layout);
  }

  /** VersionPress wrote every ID as a string; WordPress stores them as integers. */
  private withIntegerIds(node: Node): Node {
    if (isContainer(node)) {
      return withEntries(
        node,
        node.entries.map((entry) => withNode(entry, this.withIntegerIds(entry.node))),
      );
    }
    return node.type === 'string' && isVpid(node.text) ? { type: 'integer', text: node.text } : node;
  }

  private expand(text: string, layout: TableLayout): string {
    const markers = new Map([
      [URL_MARKER, this.siteOptions(layout.table.siteId).urls[0] ?? ''],
      [PREFIX_MARKER, layout.table.prefix],
    ]);
    return strtr(
      replaceVpids(text, (vpid) => this.ids.idOf(vpid) ?? vpid),
      markers,
    );
  }
}
