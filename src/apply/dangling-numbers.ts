import { type EntityTable, isId, MAIN_SITE } from '../entities/entity-table';
import type { SiteData } from '../entities/site-data';
import type { TableLayout } from '../entities/table-layout';
import type { EntityFile } from '../formats/entity-file';
import type { IdResolver, VpidResolver } from '../formats/reference-rules';
import { UnknownMarkerError } from '../formats/unknown-token-errors';
import { childRowsOf } from './child-rows';
import type { EntityBatch } from './difference';
import { InvalidFileError } from './refusals';
import { columnsOf, type PortableRow, RowDecoder } from './row-decoder';

const MOST_NUMBERS = 200000;

/**
 * Collects the IDs of missing rows, which arriving files hold as numbers. A new row with such an ID would become their
 * target. It decodes every value, and so refuses a marker that this site cannot fill in.
 */
export class DanglingNumbers implements IdResolver, VpidResolver {
  private readonly found = new Set<string>();
  private siteId = MAIN_SITE;

  constructor(private readonly data: SiteData) {}

  /** Each as `scope id`. */
  all(): ReadonlySet<string> {
    return new Set(this.found);
  }

  collect(batch: EntityBatch): void {
    const layout = this.data.layout(batch.table);
    if (layout === null) return;
    this.siteId = batch.table.siteId;
    for (const change of batch.changes) {
      try {
        if (change.after !== null) this.inFile(layout, change.after);
      } catch (error) {
        if (error instanceof UnknownMarkerError) throw new InvalidFileError(change.path, error.message);
        throw error;
      }
    }
  }

  idOf(): string | null {
    return '0';
  }

  vpidOf(entity: string, id: string): string | null {
    const table = id !== '0' && isId(id) ? this.data.catalog.table(entity, this.siteId) : null;
    if (table !== null && this.found.size < MOST_NUMBERS) this.found.add(`${table.scope} ${id}`);
    return null;
  }

  private inFile(layout: TableLayout, file: EntityFile): void {
    const table: EntityTable = layout.table;
    const decoder = new RowDecoder(this.data.codec(this.siteId), this);
    this.inRow(layout, decoder, table.hasVpids() ? null : decoder.key(file.id), columnsOf(layout, file.fields));
    for (const child of this.data.children(table)) {
      for (const row of childRowsOf(file, child, table)) this.inRow(child, decoder, null, row.columns);
    }
    for (const junction of this.data.catalog.junctions(table)) {
      for (const links of file.links.values()) {
        for (const link of links) this.vpidOf(junction.target, link.target);
      }
    }
  }

  private inRow(layout: TableLayout, decoder: RowDecoder, naturalKey: string | null, portable: PortableRow): void {
    const rules = layout.table.rules;
    const implied = new Map<string, string | null>();
    if (naturalKey !== null) implied.set(rules.keyColumn, naturalKey);
    const row = decoder.row(implied, portable);
    for (const column of layout.columns) {
      if (column.target === null && !column.hasValueRules) continue;
      const raw = row.get(column.name) ?? '';
      if (strcspn(raw, '123456789') === raw.length) continue;
      if (column.target !== null) {
        this.vpidOf(column.target, raw);
        continue;
      }
      const valueRules = rules.valueRules(row, column.name);
      if (valueRules.references.length === 0) continue;
      // What a function would choose is not known yet. Posts are what menus, the one such case in WordPress, mostly name.
      const references = valueRules.references.map((item) => (item.target.startsWith('@') ? { ...item, target: 'post' } : item));
      this.data.codec(this.siteId).toPortable(raw, { references, omitted: [] }, this);
    }
  }
}
