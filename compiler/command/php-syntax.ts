import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Engine } from 'php-parser';

export interface PhpNode {
  readonly kind: string;
  readonly [property: string]: unknown;
}

/** Throws a SyntaxError that has `lineNumber`. */
export function parsePhpFile(path: string): PhpNode {
  return new Engine({}).parseCode(readFileSync(path, 'utf8'), path) as unknown as PhpNode;
}

/** The node and everything in it, in the order of the source. */
export function* descendants(value: unknown): Generator<PhpNode> {
  if (typeof value !== 'object' || value === null) return;
  if ('kind' in value) yield value as PhpNode;
  for (const child of Object.values(value)) yield* descendants(child);
}

/** The name of a declaration, or of the function that a call names. */
export function nameOf(node: PhpNode): string {
  const { name } = (node.what ?? node.name ?? {}) as { name?: unknown };
  return typeof name === 'string' ? name : '';
}

export const calls = (node: PhpNode, name: string) => node.kind === 'call' && nameOf(node).replace(/^\\/, '').toLowerCase() === name;

/** The value of an expression of the kind that people write for a path, or undefined. Nothing is run. */
export function evaluatePath(node: PhpNode | undefined, file: string): string | undefined {
  if (node?.kind === 'string') return String(node.value);
  if (node?.kind === 'magic') return { __DIR__: dirname(file), __FILE__: file }[String(node.value).toUpperCase()];
  if (node?.kind === 'bin' && node.type === '.') {
    const parts = [node.left, node.right].map((side) => evaluatePath(side as PhpNode, file));
    return parts.includes(undefined) ? undefined : parts.join('');
  }
  if (node === undefined || !calls(node, 'dirname')) return undefined;
  const [argument, levels] = node.arguments as PhpNode[];
  const path = evaluatePath(argument, file);
  return path && join(path, '../'.repeat(Number(levels?.value ?? 1)), '.');
}
