import ts from 'typescript';
import { unwrap } from '../analysis/syntax.ts';
import type { Context } from '../context.ts';
import type { Expression } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import { asList, keysOf } from '../visitors/iteration.ts';
import type { Builtins, Effects } from './invocation.ts';
import { keyOf } from './map.ts';

function fromSource(c: Context, node: ts.Expression): Expression {
  const value = c.types.mayBeMissing(node) ? php.coalesce(c.expression(node), php.list()) : c.expression(node);
  return c.types.kind(node) === 'set' ? value : php.call('array_fill_keys', asList(c, node, value), php.TRUE);
}

/** A Set is an array with its members as keys. */
export function newSet(c: Context, node: ts.NewExpression): Expression {
  const [argument] = node.arguments ?? [];
  if (!argument) return php.list();
  const source = unwrap(argument);
  if (!ts.isArrayLiteralExpression(source)) return fromSource(c, argument);
  c.types.hasStringKeys(node);
  const parts: Expression[] = [];
  for (const element of source.elements) {
    if (ts.isSpreadElement(element)) parts.push(fromSource(c, element.expression));
    else php.appendItem(parts, { key: c.expression(element), value: php.TRUE });
  }
  return parts.length > 0 ? parts.reduce((all, part) => php.binary(all, '+', part)) : php.list();
}

export const setMethods: Builtins = {
  keys: (call) => keysOf(call.c, call.receiver, call.self()),
  values: (call) => keysOf(call.c, call.receiver, call.self()),
  has: (call) => php.isset(php.index(call.self(), keyOf(call))),
  add: (call) =>
    php.binary(ts.isNewExpression(call.receiver) ? call.self() : call.unsupported(), '+', {
      kind: 'array',
      items: [{ key: keyOf(call), value: php.TRUE }],
    }),
  delete: (call) => php.runtime('delete', call.owner(), keyOf(call)),
  clear: (call) => php.assign(call.owner(), php.list()),
};

export const setEffects: Effects = {
  delete: (call) => [php.unset(php.index(call.owner(), keyOf(call)))],
  add: (call) => [php.run(php.assign(php.index(call.owner(), keyOf(call)), php.TRUE))],
};
