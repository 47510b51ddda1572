// The keys of an entity's file:
//   post_title                    a column
//   vp_post_author                a column that refers to an entity
//   vp_odd#column                 a column whose name would read as something else
//   vp_term_taxonomy[0]           an M:N reference (see linkKey)
//   colour#1                      the first meta row with the key `colour`
//   billing#order_address.1.city  a column of the first child row of another kind with that label

export interface ChildKey {
  /** A portable meta key or the like, or empty. */
  readonly label: string;
  /** From 1, among the rows with this label, in the order of their IDs. */
  readonly position: number;
  /** Null for the owner's meta table. */
  readonly entity: string | null;
  /** As `columnKey` gives it; null for the owner's meta table. */
  readonly column: string | null;
}

const ODD_COLUMN = '#column';
const REMEMBERED_KEYS = 1000;
/** Files share most of their keys. */
const parsedKeys = new Map<string, ChildKey>();

export function columnKey(column: string, isReference: boolean): string {
  const name = column.includes('#') || column.startsWith('vp_') ? `${rawurlencode(column)}${ODD_COLUMN}` : column;
  return isReference ? `vp_${name}` : name;
}

export function formatMetaKey(label: string, position: number): string {
  return `${label}#${position}`;
}

export function formatChildKey(key: ChildKey): string {
  if (key.entity === null) return formatMetaKey(key.label, key.position);
  return `${key.label}#${key.entity}.${key.position}.${rawurlencode(key.column ?? '')}`;
}

/** Null for the key of a column. */
export function parseChildKey(key: string): ChildKey | null {
  if (!key.includes('#')) return null;
  const known = parsedKeys.get(key);
  if (known !== undefined) return known;
  const parsed = splitKey(key, key.lastIndexOf('#'));
  if (parsed !== null && key.length < 300 && parsedKeys.size < REMEMBERED_KEYS) parsedKeys.set(key, parsed);
  return parsed;
}

function splitKey(key: string, hash: number): ChildKey | null {
  const parts = /^(?:([1-9]\d{0,8})|(.+?)\.([1-9]\d{0,8})\.(.+))$/.exec(key.slice(hash + 1));
  if (parts === null) return null;
  const label = key.slice(0, hash);
  const metaPosition = parts[1] ?? '';
  if (metaPosition !== '') return { label, position: parseInt(metaPosition, 10), entity: null, column: null };
  return { label, position: parseInt(parts[3] ?? '', 10), entity: parts[2] ?? '', column: rawurldecode(parts[4] ?? '') };
}
