import ts from 'typescript';
import { refuse } from '../diagnostics.ts';
import type { Expression } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import { asText } from '../visitors/conversion.ts';
import { asList } from '../visitors/iteration.ts';
import { mapList } from './array.ts';
import type { Builtins, Invocation } from './invocation.ts';

function arrayFrom(call: Invocation): Expression {
  const source = call.argumentNode(0);
  const list = ts.isObjectLiteralExpression(source)
    ? php.call('array_fill', php.literal(0), php.index(call.argument(0), php.string('length')), php.NULL)
    : asList(call.c, source);
  return call.count > 1 ? mapList(call, list, 1) : list;
}

function isArray(call: Invocation): Expression {
  const node = call.argumentNode(0);
  // These are arrays too in PHP.
  if (call.c.types.mayBe(node, 'record', 'map', 'set')) refuse(node, 'mixedRepresentation', call.c.types.describe(node));
  return call.c.types.mayBe(node, 'unknown') ? php.runtime('isList', call.argument(0)) : php.call('is_array', call.argument(0));
}

function record(call: Invocation): Expression {
  return call.c.types.isOnly(call.argumentNode(0), 'record') ? call.argument(0) : call.unsupported();
}

function fromCharCode(call: Invocation): Expression {
  if (call.node.arguments.some(ts.isSpreadElement)) return php.call('pack', php.string('C*'), ...call.arguments());
  return call
    .arguments()
    .map((code) => php.call('chr', code))
    .reduce((all, next) => php.binary(all, '.', next));
}

export const globalFunctions: Builtins = {
  String: (call) => php.cast('string', asText(call.c, call.argumentNode(0))),
  Number: (call) =>
    call.c.types.isOnly(call.argumentNode(0), 'boolean', 'number') ? php.cast('int', call.argument(0)) : call.unsupported(),
  'String.fromCharCode': fromCharCode,
  'Array.from': arrayFrom,
  'Array.isArray': isArray,
  'Object.keys': (call) => php.call('array_map', php.string('strval'), php.call('array_keys', record(call))),
  'Object.values': (call) => php.call('array_values', record(call)),
  'Object.entries': (call) => php.runtime('entries', record(call), php.TRUE),
  'Date.now': () => php.cast('int', php.binary(php.call('microtime', php.TRUE), '*', php.literal(1000))),
};
