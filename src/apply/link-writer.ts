import type { Row } from '../database/connection';
import type { TableShape } from '../database/table-shape';
import type { Junction } from '../definitions/model';
import { LinkReader } from '../entities/link-reader';
import type { SiteData } from '../entities/site-data';
import { linkKey, type TableLayout } from '../entities/table-layout';
import type { EntityFile, Link } from '../formats/entity-file';
import { withoutEscapes } from '../formats/portable-text';
import { sameValue } from '../formats/same-value';
import type { EntityChange } from './difference';
import type { RowDecoder } from './row-decoder';
import type { Statements } from './statements';

/** The fields that decide whether a post counts for its terms. */
const COUNTED_BY: readonly string[] = ['post_status', 'post_type', 'vp_post_parent'];

/** Writes one M:N reference for some owners. */
export class LinkWriter {
  private readonly table: string;
  private readonly key: string;
  private readonly ownerColumn: string;
  private readonly targetColumn: string;
  private readonly local: LinkReader;

  constructor(
    private readonly data: SiteData,
    private readonly statements: Statements,
    private readonly decoder: RowDecoder,
    layout: TableLayout,
    readonly junction: Junction,
    ownerKeys: readonly string[],
  ) {
    this.table = layout.table.prefix + junction.table;
    this.key = linkKey(layout, junction);
    this.ownerColumn = junction.ownerColumn.toLowerCase();
    this.targetColumn = junction.targetColumn.toLowerCase();
    this.local = new LinkReader(data, layout.table, junction, ownerKeys);
  }

  /** Gives the IDs of the targets whose count of members may have changed. */
  write(ownerKey: string, change: EntityChange): readonly string[] {
    const shape = this.data.shape(this.table);
    if (shape === null || !shape.columns.has(this.ownerColumn) || !shape.columns.has(this.targetColumn)) return [];
    const before = this.linksOf(change.before);
    const after = this.linksOf(change.after);
    const local = this.local.rows(ownerKey).map((row) => row.get(this.targetColumn) ?? '');
    const all = new Set([...local, ...[...before, ...after].map((link) => this.decoder.key(link.target))]);
    const changed = change.before === null || change.after === null ? all : this.changedTargets(before, after);
    // A row that its target's removal has hidden from the reader is still named by the old file.
    const stale = change.before === null ? local : [...changed];
    this.statements.remove(this.table, shape, this.targetColumn, stale, this.data.isIn(shape, this.ownerColumn, [ownerKey]));
    for (const link of after) {
      const target = this.decoder.key(link.target);
      if (changed.has(target)) this.statements.insert(this.table, shape, this.rowOf(shape, ownerKey, target, link));
    }
    return countsAsBefore(change) ? [...changed] : [...all];
  }

  private linksOf(file: EntityFile | null): readonly Link[] {
    return file?.links.get(this.key) ?? [];
  }

  private changedTargets(before: readonly Link[], after: readonly Link[]): ReadonlySet<string> {
    const old = new Set(before.map((link) => serialize(link)));
    const fresh = new Set(after.map((link) => serialize(link)));
    const links = [...before.filter((link) => !fresh.has(serialize(link))), ...after.filter((link) => !old.has(serialize(link)))];
    return new Set(links.map((link) => this.decoder.key(link.target)));
  }

  private rowOf(shape: TableShape, ownerKey: string, target: string, link: Link): Row {
    const row = new Map<string, string | null>([
      [this.ownerColumn, ownerKey],
      [this.targetColumn, target],
    ]);
    for (const [name, value] of link.columns) {
      const column = name.toLowerCase();
      if (shape.columns.has(column) && !row.has(column)) row.set(column, value === null ? null : withoutEscapes(value));
    }
    return row;
  }
}

function countsAsBefore(change: EntityChange): boolean {
  return COUNTED_BY.every((key) => sameValue(change.before?.fields.get(key) ?? null, change.after?.fields.get(key) ?? null));
}
