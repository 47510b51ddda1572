import type { Container, Entry, Node, Value } from './entity-file';

/** A column's value as a node, so that one function can walk both. */
export function nodeOf(value: Value): Node {
  if (value === null) return { type: 'null', text: '' };
  if (typeof value === 'string') return { type: 'string', text: value };
  return { type: 'nested', root: value.root };
}

/** Undoes nodeOf(). */
export function valueOf(node: Node): Value {
  if (node.type === 'nested') return { root: node.root };
  return node.type === 'string' ? node.text : null;
}

/** Differs between the entries of one container, also between the keys `5` and `"5"`. */
export function entryId(entry: Entry): string {
  return (entry.integerKey ? 'i' : 's') + entry.key;
}

export function entriesById(entries: readonly Entry[]): ReadonlyMap<string, Entry> {
  const byId = new Map<string, Entry>();
  for (const entry of entries) byId.set(entryId(entry), entry);
  return byId;
}

export function withNode(entry: Entry, node: Node): Entry {
  return { key: entry.key, integerKey: entry.integerKey, node };
}

export function withEntries(container: Container, entries: readonly Entry[]): Node {
  return { type: container.type, className: container.className, entries };
}

export function isContainer(node: Node): node is Container {
  return node.type === 'array' || node.type === 'object';
}

/** None for a node that is no container. */
export function entriesOf(node: Node | null): readonly Entry[] {
  return node !== null && isContainer(node) ? node.entries : [];
}

export function childOf(node: Node | null, key: string): Node | null {
  return entriesOf(node).find((entry) => entry.key === key)?.node ?? null;
}

/** The key as paths name it: a private or protected property goes by its plain name. */
export function visibleKey(container: Container, entry: Entry): string {
  if (container.type === 'array' || !entry.key.startsWith('\x00')) return entry.key;
  return entry.key.slice(entry.key.lastIndexOf('\x00') + 1);
}

export function hasBackReference(node: Node): boolean {
  if (node.type === 'nested') return hasBackReference(node.root);
  if (isContainer(node)) return node.entries.some((entry) => hasBackReference(entry.node));
  return node.type === 'pointer' || node.type === 'reference';
}

/** Null if there is no such field, which differs from a field that is NULL. */
export function nodeAt(fields: ReadonlyMap<string, Value>, name: string): Node | null {
  return fields.has(name) ? nodeOf(fields.get(name) ?? null) : null;
}
