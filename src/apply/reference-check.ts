import { type EntityKey, type EntityTable, isId } from '../entities/entity-table';
import { parseChildKey } from '../entities/field-keys';
import { type Identities, PRESENT } from '../entities/identities';
import type { Referrers } from '../entities/referrers';
import { Renderer } from '../entities/renderer';
import type { SiteData } from '../entities/site-data';
import type { EntityFile } from '../formats/entity-file';
import { withoutEscapes } from '../formats/portable-text';
import { TreeEditor } from '../git/tree-editor';
import type { Difference, EntityBatch } from './difference';
import { parseEntity, titleOf } from './entity-blobs';
import { LocalIds, vpidsOfFile } from './local-ids';
import { type BrokenReference, BrokenReferenceError, InvalidFileError, type NamedRow } from './refusals';
import { leavingIds } from './row-keys';

const LISTED = 20;
const REMEMBERED = 20000;

/**
 * Finds the references that the target would break. A column, a link, or a value that is nothing but an ID needs its
 * row. An ID inside text or a serialized value does not: it stays as a number, as when WordPress deletes the row.
 */
export class ReferenceCheck {
  private readonly target: TreeEditor;
  private readonly base: TreeEditor;
  private readonly ids: LocalIds;
  private readonly presence = new Map<string, boolean>();
  private readonly broken: BrokenReference[] = [];
  private readonly seen = new Set<string>();

  constructor(
    private readonly data: SiteData,
    private readonly identities: Identities,
    private readonly referrers: Referrers,
    private readonly difference: Difference,
  ) {
    this.target = new TreeEditor(difference.objects, difference.target);
    this.base = new TreeEditor(difference.objects, difference.base);
    this.ids = new LocalIds(identities);
  }

  /** The files that the target changes. */
  checkChanged(batch: EntityBatch): void {
    for (const change of batch.changes) {
      const file = change.after;
      if (file === null) continue;
      for (const vpid of vpidsOfFile(file)) {
        if (vpid === file.id || this.isInTarget(vpid, batch.table)) continue;
        if (this.ids.identityOf(vpid) === null) throw new InvalidFileError(change.path, `no row has the VPID ${vpid}`);
        this.note(batch.table, file, vpid);
      }
    }
  }

  /** The files that stay as they are, while rows of this table leave. */
  checkRemaining(table: EntityTable): void {
    for (const batch of this.difference.blobs(table)) {
      const ids = leavingIds(this.identities, table, batch.changes);
      const leaving = new Set(batch.changes.filter((change) => change.after === null).map((change) => change.name));
      for (const key of this.referrers.indexed(table, ids)) this.checkReferrer(key, leaving);
      for (const key of this.referrers.throughColumns(table, ids)) this.checkReferrer(key, leaving);
    }
  }

  refuseIfBroken(): void {
    if (this.broken.length > 0) throw new BrokenReferenceError([...this.broken], this.seen.size);
  }

  private checkReferrer(key: EntityKey, leaving: ReadonlySet<string>): void {
    const path = this.difference.keeps(key.table.name) ? null : this.pathOf(key);
    const blob = path === null ? null : this.target.blobId(path);
    if (path === null || blob === null || blob !== this.base.blobId(path)) return;
    const file = parseEntity(path, this.difference.objects.readAs('blob', blob));
    for (const vpid of vpidsOfFile(file)) {
      if (leaving.has(vpid)) this.note(key.table, file, vpid);
    }
  }

  private note(table: EntityTable, file: EntityFile, vpid: string): void {
    const field = fieldThatNeeds(file, vpid);
    if (field === null || this.seen.has(`${table.name} ${file.id} ${vpid}`)) return;
    this.seen.add(`${table.name} ${file.id} ${vpid}`);
    if (this.broken.length >= LISTED) return;
    const source: NamedRow = { entity: table.entity, id: withoutEscapes(file.id), title: titleOf(file) };
    this.broken.push({ source, field, target: this.named(vpid) });
  }

  private named(vpid: string): NamedRow {
    const table = this.data.catalog.fileTable(this.data.catalog.basePrefix + (this.ids.identityOf(vpid)?.scope ?? ''));
    if (table === null) return { entity: 'row', id: vpid, title: '' };
    const file = this.current(table, vpid);
    // People know a category by its term's name.
    const term = table.entity === 'term_taxonomy' ? (file?.fields.get('vp_term_id') ?? null) : null;
    const terms = this.data.catalog.table('term', table.siteId);
    if (typeof term !== 'string' || terms === null) return { entity: table.entity, id: vpid, title: titleOf(file) };
    return { entity: titleOf(file), id: vpid, title: titleOf(this.current(terms, term)) };
  }

  private current(table: EntityTable, vpid: string): EntityFile | null {
    const text = this.base.read(table.pathOf(vpid));
    return text === null ? null : parseEntity(table.pathOf(vpid), text);
  }

  private pathOf(key: EntityKey): string | null {
    const table = key.table;
    if (table.hasVpids()) {
      const identity = isId(key.key) ? this.identities.find(table.scope, key.key) : null;
      return identity !== null && identity.state === PRESENT ? table.pathOf(identity.vpid) : null;
    }
    const layout = this.data.layout(table);
    return layout === null ? null : new Renderer(this.data, this.identities, layout).currentPathOf(key.key);
  }

  private isInTarget(vpid: string, source: EntityTable): boolean {
    const known = this.presence.get(`${source.siteId}${vpid}`);
    if (known !== undefined) return known;
    if (this.presence.size > REMEMBERED) this.presence.clear();
    const name = `/${vpid.slice(0, 2)}/${vpid}.ini`;
    let isPresent = false;
    for (const entity of this.data.catalog.definitions.entities.values()) {
      const table =
        entity.naturalKey || this.data.catalog.isEmbedded(entity) ? null : this.data.catalog.table(entity.name, source.siteId);
      isPresent = table !== null && this.target.blobId(table.folder() + name) !== null;
      if (isPresent) break;
    }
    this.presence.set(`${source.siteId}${vpid}`, isPresent);
    return isPresent;
  }
}

function fieldThatNeeds(file: EntityFile, vpid: string): string | null {
  for (const [key, value] of file.fields) {
    if (typeof value !== 'string' || value !== vpid) continue;
    const child = parseChildKey(key);
    return withoutEscapes(child === null ? key : (child.column ?? child.label)).replace(/^vp_/, '');
  }
  for (const [key, links] of file.links) {
    if (links.some((link) => link.target === vpid)) return key.replace(/^vp_/, '');
  }
  return null;
}
