import type { Container, Node, Scalar } from './entity-file';
import { isContainer } from './nodes';

/** Writes the tree in PHP's serialized form. Every key, string and integer passes through `expand` first. */
export function fold(node: Node, expand: (text: string) => string): string {
  if (node.type === 'nested') return `s:${counted(fold(node.root, expand))};`;
  return isContainer(node) ? foldContainer(node, expand) : foldScalar(node, expand);
}

export function foldAsIs(node: Node): string {
  return fold(node, (text) => text);
}

function foldContainer(container: Container, expand: (text: string) => string): string {
  let bytes = container.type === 'array' ? 'a' : `O:${counted(container.className)}`;
  bytes += `:${container.entries.length}:{`;
  for (const entry of container.entries) {
    const key = expand(entry.key);
    bytes += entry.integerKey ? foldInteger(key) : `s:${counted(key)};`;
    bytes += fold(entry.node, expand);
  }
  bytes += '}';
  return bytes;
}

function foldScalar(scalar: Scalar, expand: (text: string) => string): string {
  switch (scalar.type) {
    case 'string':
      return `s:${counted(expand(scalar.text))};`;
    case 'integer':
      return foldInteger(expand(scalar.text));
    case 'null':
      return 'N;';
    case 'boolean':
      return `b:${scalar.text};`;
    case 'float':
      return `d:${scalar.text};`;
    case 'enum':
      return `E:${counted(scalar.text)};`;
    case 'pointer':
      return `r:${scalar.text};`;
    case 'reference':
      return `R:${scalar.text};`;
    default:
      return foldCustom(scalar.text);
  }
}

function foldInteger(text: string): string {
  return /^-?\d{1,20}$/.test(text) ? `i:${text};` : `s:${counted(text)};`;
}

function foldCustom(text: string): string {
  const colon = text.indexOf(':');
  const payload = text.slice(colon + 1);
  return `C:${counted(text.slice(0, colon))}:${payload.length}:{${payload}}`;
}

function counted(text: string): string {
  return `${text.length}:"${text}"`;
}
