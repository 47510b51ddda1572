import type { EntityFile, Link, Node } from '../../formats/entity-file';
import { spellStep } from '../../formats/ini-quoting';
import { spellScalar } from '../../formats/ini-writer';
import { isContainer, nodeAt } from '../../formats/nodes';

/** One value that differs. The sides are portable text, or null where there is no such value. */
export interface ValueChange {
  /** A key of the file. */
  readonly field: string;
  /** Inside serialized data, such as `["sizes"][0]`. */
  readonly path: string;
  readonly before: string | null;
  readonly after: string | null;
  /** `links` has a line for each link: its target, then its other columns. `order` has one for each key of an array. */
  readonly kind: 'value' | 'links' | 'order';
}

/** Field by field, and inside serialized data path by path. */
export function* valueChanges(before: EntityFile | null, after: EntityFile | null): Generator<ValueChange> {
  const fields = new Set<string>();
  const lists = new Set<string>();
  for (const file of [after, before]) {
    if (file === null) continue;
    for (const field of file.fields.keys()) fields.add(field);
    for (const field of file.links.keys()) lists.add(field);
  }
  for (const field of fields) {
    const old = before === null ? null : nodeAt(before.fields, field);
    yield* nodeChanges(field, '', old, after === null ? null : nodeAt(after.fields, field));
  }
  for (const field of lists) {
    const old = linkLines(before?.links.get(field) ?? []);
    const fresh = linkLines(after?.links.get(field) ?? []);
    if (old !== fresh) yield { field, path: '', before: old, after: fresh, kind: 'links' };
  }
}

function* nodeChanges(field: string, path: string, beforeNode: Node | null, afterNode: Node | null): Generator<ValueChange> {
  const before = unwrapped(beforeNode);
  const after = unwrapped(afterNode);
  const oldEntries = entriesOf(before);
  const newEntries = entriesOf(after);
  const oldOwn = spelled(before, true);
  const newOwn = spelled(after, true);
  // An array that comes or goes is told by its entries.
  const isImplied = (before === null && newEntries.size > 0) || (after === null && oldEntries.size > 0);
  if (oldOwn !== newOwn && !isImplied) {
    const old = spelled(before, false);
    const fresh = spelled(after, false);
    // Quotes are needed only to tell "1" from 1.
    yield { field, path, before: old === fresh ? oldOwn : old, after: old === fresh ? newOwn : fresh, kind: 'value' };
  }
  for (const [step, node] of newEntries) yield* nodeChanges(field, path + step, oldEntries.get(step) ?? null, node);
  for (const [step, node] of oldEntries) {
    if (!newEntries.has(step)) yield* nodeChanges(field, path + step, node, null);
  }
  const oldOrder = [...oldEntries.keys()].filter((step) => newEntries.has(step)).join('\n');
  const newOrder = [...newEntries.keys()].filter((step) => oldEntries.has(step)).join('\n');
  if (oldOrder !== newOrder) yield { field, path, before: oldOrder, after: newOrder, kind: 'order' };
}

function unwrapped(node: Node | null): Node | null {
  return node !== null && node.type === 'nested' ? unwrapped(node.root) : node;
}

function entriesOf(node: Node | null): ReadonlyMap<string, Node> {
  const entries = new Map<string, Node>();
  if (node !== null && isContainer(node)) {
    for (const entry of node.entries) entries.set(spellStep(entry.key, entry.integerKey), entry.node);
  }
  return entries;
}

/** The node without its entries. */
function spelled(node: Node | null, isQuoted: boolean): string | null {
  if (node === null || node.type === 'nested') return null;
  if (isContainer(node)) return node.type === 'array' ? '<array>' : `<${node.className}>`;
  if (node.type === 'string') return isQuoted ? `"${node.text}"` : node.text;
  return spellScalar(node).replace('<boolean> ', '');
}

function linkLines(links: readonly Link[]): string | null {
  const lines = links.map((link) => {
    let line = link.target;
    for (const [column, value] of link.columns) line += `, ${column} = ${value ?? '<null>'}`;
    return line.replaceAll('\n', ' ');
  });
  return lines.length === 0 ? null : lines.join('\n');
}
