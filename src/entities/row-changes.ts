import type { Row } from '../database/connection';
import type { EntityFile, Value } from '../formats/entity-file';
import { flatText } from '../formats/flat-text';
import { withoutEscapes } from '../formats/portable-text';
import { sameValue } from '../formats/same-value';
import type { Catalog } from './catalog';
import type { EntityTable } from './entity-table';
import { parseChildKey } from './field-keys';
import { isMetaOf, META_KEY, META_VALUE } from './table-layout';

/** A row as plugins' filters get it: the keys of its file, with `vp_id`, and a list for each M:N reference. */
export type FlatEntity = ReadonlyMap<string, string | null | readonly string[]>;

export interface RowChange {
  readonly table: EntityTable;
  /** A VPID or natural key. That of a child row is derived from its owner, label and position. */
  readonly id: string;
  readonly before: FlatEntity | null;
  readonly after: FlatEntity | null;
  /** For a child row. */
  readonly parent: ParentChange | null;
}

export interface ParentChange {
  readonly id: string;
  /** The child's meta key or the like. */
  readonly label: string;
  readonly before: FlatEntity | null;
  readonly after: FlatEntity | null;
}

/** The rows that differ between two versions of a file: the owner first, then its children. */
export function rowChanges(
  catalog: Catalog,
  table: EntityTable,
  before: EntityFile | null,
  after: EntityFile | null,
): readonly RowChange[] {
  const id = withoutEscapes(after?.id ?? before?.id ?? '');
  const flatBefore = before === null ? null : flatten(table, before);
  const flatAfter = after === null ? null : flatten(table, after);
  const childKeys = new Set<string>();
  let ownerDiffers = before === null || after === null || serialize(before.links) !== serialize(after.links);
  for (const key of differingKeys(before, after)) {
    if (parseChildKey(key) === null) ownerDiffers = true;
    else childKeys.add(rowPart(key));
  }
  const changes: RowChange[] = ownerDiffers ? [{ table, id, before: flatBefore, after: flatAfter, parent: null }] : [];
  const children = childKeys.size === 0 ? [] : catalog.children(table);
  for (const key of childKeys) {
    const parsed = parseChildKey(key.endsWith('.') ? `${key}-` : key);
    const entity = parsed?.entity ?? null;
    const child = children.find((candidate) => (entity === null ? isMetaOf(candidate, table) : candidate.entity === entity));
    if (parsed === null || child === undefined) continue;
    const childId = md5(`${id} ${key}`).toUpperCase();
    const label = withoutEscapes(parsed.label);
    const known = new Map<string, string | null>([
      ['vp_id', childId],
      [`vp_${child.rules.definition.parentColumn ?? ''}`, id],
    ]);
    changes.push({
      table: child,
      id: childId,
      before: flattenChild(before, key, label, known),
      after: flattenChild(after, key, label, known),
      parent: { id, label, before: flatBefore, after: flatAfter },
    });
  }
  return changes;
}

export function flatten(table: EntityTable, file: EntityFile): FlatEntity {
  const entity = new Map<string, string | null | readonly string[]>();
  if (!table.hasVpids()) entity.set(table.rules.definition.keyColumn, withoutEscapes(file.id));
  for (const [key, value] of file.fields) {
    if (!key.includes('#')) entity.set(key, flatText(value));
  }
  for (const [key, links] of file.links)
    entity.set(
      key,
      links.map((link) => link.target),
    );
  entity.set('vp_id', withoutEscapes(file.id));
  return entity;
}

/** Empty for a field that is missing, NULL or a list. */
export function textField(entity: FlatEntity | null, key: string): string {
  const value = entity?.get(key) ?? null;
  return typeof value === 'string' ? value : '';
}

/** For the query syntax. */
export function asRow(entity: FlatEntity): Row {
  const row = new Map<string, string | null>();
  for (const [key, value] of entity) {
    if (value === null || typeof value === 'string') row.set(key.toLowerCase(), value);
  }
  return row;
}

function differingKeys(before: EntityFile | null, after: EntityFile | null): readonly string[] {
  const none: ReadonlyMap<string, Value> = new Map<string, Value>();
  const old = before?.fields ?? none;
  const fresh = after?.fields ?? none;
  const keys = [...old.keys()].filter((key) => !fresh.has(key));
  for (const [key, value] of fresh) {
    if (!old.has(key) || !sameValue(old.get(key) ?? null, value)) keys.push(key);
  }
  return keys;
}

/** What the keys of one child row have in common. It ends with a dot if the row has several. */
function rowPart(key: string): string {
  const parsed = parseChildKey(key);
  return parsed === null || parsed.entity === null ? key : `${parsed.label}#${parsed.entity}.${parsed.position}.`;
}

function flattenChild(file: EntityFile | null, part: string, label: string, known: Row): FlatEntity | null {
  if (file === null) return null;
  const entity = new Map<string, string | null | readonly string[]>();
  if (part.endsWith('.')) {
    for (const [key, value] of file.fields) {
      if (key.startsWith(part)) entity.set(rawurldecode(key.slice(part.length)), flatText(value));
    }
  } else if (file.fields.has(part)) {
    entity.set(META_KEY, label);
    entity.set(META_VALUE, flatText(file.fields.get(part) ?? null));
  }
  if (entity.size === 0) return null;
  for (const [key, value] of known) entity.set(key, value);
  return entity;
}
