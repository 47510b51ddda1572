import ts from 'typescript';
import { refuse } from '../diagnostics.ts';
import type { Expression } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import { toInt32 } from '../visitors/arithmetic.ts';
import { isRoundedLater } from '../visitors/literal.ts';
import type { Builtins, Invocation } from './invocation.ts';

function extreme(name: string): Builtins[string] {
  return (call) => {
    const isList = call.count === 1 || call.node.arguments.some(ts.isSpreadElement);
    return isList
      ? php.call(name, php.list(...call.node.arguments.map((node) => call.c.expression(node))))
      : php.call(name, ...call.arguments());
  };
}

function fractional(compile: Builtins[string]): Builtins[string] {
  return (call) => (isRoundedLater(call.node) ? compile(call) : refuse(call.node, 'fraction'));
}

function parseInteger(call: Invocation): Expression {
  const radix = call.argument(1);
  return php.integerOf(radix) === 10 ? php.runtime('parseInt', call.argument(0)) : php.call('intval', call.argument(0), radix);
}

export const numberFunctions: Builtins = {
  'Math.floor': (call) => php.cast('int', php.call('floor', call.argument(0))),
  'Math.ceil': (call) => php.cast('int', php.call('ceil', call.argument(0))),
  // JavaScript rounds a half up, PHP away from zero.
  'Math.round': (call) => php.cast('int', php.call('floor', php.binary(call.argument(0), '+', php.literal(0.5)))),
  'Math.trunc': (call) => php.cast('int', call.argument(0)),
  'Math.abs': (call) => php.call('abs', call.argument(0)),
  'Math.sign': (call) => php.binary(call.argument(0), '<=>', php.literal(0)),
  'Math.min': extreme('min'),
  'Math.max': extreme('max'),
  'Math.pow': (call) => php.binary(call.argument(0), '**', call.argument(1)),
  'Math.imul': (call) => toInt32(php.binary(toInt32(call.argument(0)), '*', toInt32(call.argument(1)))),
  'Math.sqrt': fractional((call) => php.call('sqrt', call.argument(0))),
  'Math.log2': fractional((call) => php.call('log', call.argument(0), php.literal(2))),
  parseInt: parseInteger,
  'Number.parseInt': parseInteger,
  'Number.isInteger': (call) => php.call('is_int', call.argument(0)),
  'Number.isSafeInteger': (call) => php.runtime('isSafeInteger', call.argument(0)),
};

export const numberMethods: Builtins = {
  toString: (call: Invocation) =>
    call.count === 0 ? php.cast('string', call.self()) : php.runtime('inRadix', call.self(), call.argument(0)),
  toFixed: (call) => php.runtime('toFixed', call.self(), ...call.arguments()),
};
