import ts from 'typescript';
import { isAmbient } from '../analysis/syntax.ts';
import type { Kind } from '../analysis/types.ts';
import type { Context } from '../context.ts';
import type { Expression, TypeDeclaration } from '../php/ast.ts';
import * as php from '../php/nodes.ts';

const PHP_TYPES: Partial<Record<Kind, string>> = {
  string: 'string',
  regexp: 'string',
  number: 'int',
  boolean: 'bool',
  iterable: 'iterable',
  function: 'callable',
  list: 'array',
  map: 'array',
  set: 'array',
  record: 'array',
  match: 'array',
};

function classOf(c: Context, type: ts.Type): Expression | undefined {
  const declarations = new Set(
    c.types
      .members(type)
      .filter((member) => c.types.mayBe(member, 'object'))
      .map((member) => member.getSymbol()?.valueDeclaration),
  );
  const [declaration] = declarations;
  // An ambient class may stand for a resource.
  if (declarations.size > 1 || !declaration || !ts.isClassDeclaration(declaration) || isAmbient(declaration)) return undefined;
  return php.className(c.names.ofClass(declaration));
}

/** What PHP 7.4 can say about a type, if anything. */
export function typeDeclaration(
  c: Context,
  type: ts.Type,
  position: 'parameter' | 'result' | 'property',
): TypeDeclaration | undefined {
  if (position === 'result' && type.flags & ts.TypeFlags.Void) return { name: php.literal('void'), nullable: false };
  const names = new Set(c.types.presentKinds(type).map((kind) => PHP_TYPES[kind] ?? kind));
  const [only] = names;
  if (names.size !== 1 || !only || only === 'unknown' || (only === 'callable' && position === 'property')) return undefined;
  if (c.types.members(type).some((member) => member.flags & ts.TypeFlags.Void)) return undefined;
  const name = only === 'object' ? classOf(c, type) : php.literal(only);
  return name && { name, nullable: c.types.mayBeMissing(type) };
}
