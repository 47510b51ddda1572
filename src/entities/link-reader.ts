import type { Row } from '../database/connection';
import type { TableShape } from '../database/table-shape';
import type { Junction } from '../definitions/model';
import { matchesRow } from '../definitions/row-query';
import type { Link } from '../formats/entity-file';
import { escapeText } from '../formats/portable-text';
import type { EntityTable } from './entity-table';
import type { IdLookup } from './id-lookup';
import { groupRows } from './row-groups';
import type { SiteData } from './site-data';

/** One M:N reference of some rows. */
export class LinkReader {
  private readonly shape: TableShape | null;
  private readonly ownerColumn: string;
  private readonly targetColumn: string;
  private readonly byOwner: ReadonlyMap<string, readonly Row[]>;

  constructor(
    data: SiteData,
    owner: EntityTable,
    readonly junction: Junction,
    keys: readonly string[],
  ) {
    const table = owner.prefix + junction.table;
    this.shape = data.shape(table);
    this.ownerColumn = junction.ownerColumn.toLowerCase();
    this.targetColumn = junction.targetColumn.toLowerCase();
    const isUsable = this.shape !== null && this.shape.columns.has(this.ownerColumn) && this.shape.columns.has(this.targetColumn);
    const rows: readonly Row[] = isUsable ? data.rowsWhere(table, this.ownerColumn, keys, '') : [];
    this.byOwner = groupRows(this.belongingRows(data, owner, rows), this.ownerColumn);
  }

  /** The junction table's rows for one owner. */
  rows(key: string): readonly Row[] {
    return this.byOwner.get(key) ?? [];
  }

  targetIds(): readonly string[] {
    const ids = new Set<string>();
    for (const rows of this.byOwner.values()) {
      for (const row of rows) ids.add(row.get(this.targetColumn) ?? '');
    }
    return [...ids];
  }

  links(key: string, ids: IdLookup): readonly Link[] {
    const byOrder = new Map<string, Link>();
    for (const row of this.rows(key)) {
      const id = row.get(this.targetColumn) ?? '';
      const link: Link = {
        target: ids.vpidInColumn(this.junction.target, id) ?? escapeText(id),
        columns: this.otherColumns(row),
      };
      const order = link.columns.size === 0 ? `${link.target} ` : `${link.target} ${serialize(link.columns)}`;
      byOrder.set(`${order} ${byOrder.size}`, link);
    }
    if (byOrder.size < 2) return [...byOrder.values()];
    const links: Link[] = [];
    for (const order of [...byOrder.keys()].sort()) {
      const link = byOrder.get(order);
      if (link !== undefined) links.push(link);
    }
    return links;
  }

  private otherColumns(row: Row): ReadonlyMap<string, string | null> {
    const columns = new Map<string, string | null>();
    if (this.shape === null) return columns;
    for (const [name, column] of this.shape.columns) {
      const value = row.get(name) ?? null;
      const isImplied = name === this.ownerColumn || name === this.targetColumn || name === this.shape.autoIncrement;
      if (!isImplied && !column.isGenerated && value !== column.defaultValue)
        columns.set(column.name, value === null ? null : escapeText(value));
    }
    return columns;
  }

  /** A row whose target is missing stays with the entity that takes all but some kinds. */
  private belongingRows(data: SiteData, owner: EntityTable, rows: readonly Row[]): readonly Row[] {
    const query = this.junction.targetQuery;
    const targetTable = data.catalog.table(this.junction.target, owner.siteId);
    if (query === null || targetTable === null) return rows;
    const targets = data.rowsByKey(targetTable, [...new Set(rows.map((row) => row.get(this.targetColumn) ?? ''))]);
    return rows.filter((row) => {
      const target = targets.get(row.get(this.targetColumn) ?? '');
      return target === undefined ? query.required.size === 0 : matchesRow(query, target);
    });
  }
}
