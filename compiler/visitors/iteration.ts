import ts from 'typescript';
import type { Context } from '../context.ts';
import { refuse } from '../diagnostics.ts';
import type { Expression } from '../php/ast.ts';
import * as php from '../php/nodes.ts';

export function keysOf(c: Context, collection: ts.Expression, value: Expression): Expression {
  const keys = php.call('array_keys', value);
  return c.types.hasStringKeys(collection) ? php.call('array_map', php.string('strval'), keys) : keys;
}

export function entriesOf(c: Context, map: ts.Expression, value: Expression): Expression {
  return php.runtime('entries', value, php.literal(c.types.hasStringKeys(map)));
}

/** What JavaScript would iterate over, in a form that PHP can spread and loop over. */
export function listOrGenerator(c: Context, node: ts.Expression, value = c.expression(node)): Expression {
  switch (c.types.kind(node)) {
    case 'list':
    case 'iterable':
      return value;
    case 'match':
      return php.runtime('captures', value);
    case 'set':
      return keysOf(c, node, value);
    case 'map':
      return entriesOf(c, node, value);
    case 'string':
      return php.runtime('split', value, php.string(''));
    default:
      return refuse(node, 'unsupportedSyntax', `Iterating over ${c.types.describe(node)}`);
  }
}

export function asList(c: Context, node: ts.Expression, value = c.expression(node)): Expression {
  const source = listOrGenerator(c, node, value);
  // The iterators of the standard collections are compiled to lists.
  const isList =
    c.types.kind(node) !== 'iterable' ||
    (ts.isCallExpression(node) &&
      /Iterator$/.test(c.types.of(node).getSymbol()?.name ?? '') &&
      !/^Iterable/.test(c.types.of(node).getSymbol()?.name ?? ''));
  return isList ? source : php.list(php.spread(source));
}
