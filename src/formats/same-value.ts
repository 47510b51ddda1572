import type { Container, Node, Value } from './entity-file';
import { isContainer } from './nodes';

export function sameValue(a: Value, b: Value): boolean {
  if (a === null || b === null) return a === null && b === null;
  if (typeof a === 'string') return typeof b === 'string' && a === b;
  return typeof b !== 'string' && sameNode(a.root, b.root);
}

export function sameNode(a: Node, b: Node): boolean {
  if (a.type === 'nested') return b.type === 'nested' && sameNode(a.root, b.root);
  if (isContainer(a)) return isContainer(b) && sameContainer(a, b);
  return b.type !== 'nested' && !isContainer(b) && a.type === b.type && a.text === b.text;
}

function sameContainer(a: Container, b: Container): boolean {
  if (a.type !== b.type || a.className !== b.className || a.entries.length !== b.entries.length) return false;
  let index = 0;
  for (const entry of a.entries) {
    const other = b.entries[index];
    if (other === undefined || other.key !== entry.key || other.integerKey !== entry.integerKey) return false;
    if (!sameNode(entry.node, other.node)) return false;
    index++;
  }
  return true;
}
