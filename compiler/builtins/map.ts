import ts from 'typescript';
import { unwrap } from '../analysis/syntax.ts';
import type { Context } from '../context.ts';
import { refuse } from '../diagnostics.ts';
import type { ArrayItem, Expression } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import { asList, entriesOf, keysOf } from '../visitors/iteration.ts';
import type { Builtins, Effects, Invocation } from './invocation.ts';

export function keyOf(call: Invocation): Expression {
  const node = call.argumentNode(0);
  const isKey = call.c.types.isOnly(node, 'string') || call.c.types.isOnly(node, 'number');
  return isKey ? call.argument(0) : refuse(node, 'keyType');
}

function fromSource(c: Context, node: ts.Expression): Expression {
  return c.types.kind(node) === 'map'
    ? c.expression(node)
    : php.call('array_column', asList(c, node), php.literal(1), php.literal(0));
}

function pairOf(c: Context, element: ts.Expression): ArrayItem | undefined {
  const pair = unwrap(element);
  const [key, value] = ts.isArrayLiteralExpression(pair) && !pair.elements.some(ts.isSpreadElement) ? pair.elements : [];
  return key && value && { key: c.expression(key), value: c.expression(value) };
}

export function newMap(c: Context, node: ts.NewExpression): Expression {
  const [argument] = node.arguments ?? [];
  if (!argument) return php.list();
  if (c.types.mayBeMissing(argument))
    return c.types.kind(argument) === 'map' ? php.coalesce(c.expression(argument), php.list()) : refuse(node, 'nullOrUndefined');
  const source = unwrap(argument);
  if (!ts.isArrayLiteralExpression(source)) return fromSource(c, argument);
  const parts: Expression[] = [];
  for (const element of source.elements) {
    const item = pairOf(c, element);
    if (item) php.appendItem(parts, item);
    else if (ts.isSpreadElement(element)) parts.push(fromSource(c, element.expression));
    else parts.push(php.call('array_column', php.list(c.expression(element)), php.literal(1), php.literal(0)));
  }
  return parts.length > 1 ? php.call('array_replace', ...parts) : (parts[0] ?? php.list());
}

function has(call: Invocation): Expression {
  const holdsNull = call.c.types.typeArguments(call.receiver, 1).some((type) => call.c.types.mayBeMissing(type));
  return holdsNull ? php.call('array_key_exists', keyOf(call), call.self()) : php.isset(php.index(call.self(), keyOf(call)));
}

export const mapMethods: Builtins = {
  keys: (call) => keysOf(call.c, call.receiver, call.self()),
  delete: (call) => php.runtime('delete', call.owner(), keyOf(call)),
  clear: (call) => php.assign(call.owner(), php.list()),
  get: (call) => php.orNull(php.index(call.self(), keyOf(call))),
  has,
  set: (call) =>
    php.call('array_replace', call.receiver.kind === ts.SyntaxKind.NewExpression ? call.self() : call.unsupported(), {
      kind: 'array',
      items: [{ key: keyOf(call), value: call.argument(1) }],
    }),
  values: (call) => php.call('array_values', call.self()),
  entries: (call) => entriesOf(call.c, call.receiver, call.self()),
};

export const mapEffects: Effects = {
  delete: (call) => [php.unset(php.index(call.owner(), keyOf(call)))],
  set: (call) => [php.run(php.assign(php.index(call.owner(), keyOf(call)), call.argument(1)))],
};
