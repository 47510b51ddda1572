import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { descendants, evaluatePath, nameOf, parsePhpFile, type PhpNode } from '../php-syntax.ts';

export class PhpSyntaxError extends Error {
  constructor(readonly path: string, readonly line: number, message: string) {
    super(message);
  }
}

function parse(path: string): PhpNode {
  try {
    return parsePhpFile(path);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new PhpSyntaxError(path, (error as { lineNumber?: number }).lineNumber ?? 1, error.message.replace(/ on line \d+$/, ''));
  }
}

function* callablesIn(scope: PhpNode): Generator<string> {
  const namespace = scope.kind === 'namespace' && typeof scope.name === 'string' && scope.name !== '' ? `${scope.name}\\` : '';
  for (const node of descendants(scope)) {
    if (node.kind === 'function') yield namespace + nameOf(node);
    if (node.kind !== 'class' && node.kind !== 'enum') continue;
    const methods = (node.body as PhpNode[]).filter((member) => member.kind === 'method' && member.isStatic && !/^pr/.test(String(member.visibility)));
    yield* methods.map((method) => `${namespace}${nameOf(node)}::${nameOf(method)}`);
  }
}

/** The functions and public static methods of a PHP file, and of the files that it includes by a plain path. */
export function declaredFunctions(path: string, seen = new Set<string>()): string[] {
  if (seen.has(path) || !existsSync(path)) return [];
  seen.add(path);
  const program = parse(path);
  const included = [...descendants(program)]
    .flatMap((node) => (node.kind === 'include' ? evaluatePath(node.target as PhpNode, path) ?? [] : []))
    .flatMap((other) => declaredFunctions(resolve(dirname(path), other), seen));
  return [...(program.children as PhpNode[]).flatMap((scope) => [...callablesIn(scope)]), ...included];
}
