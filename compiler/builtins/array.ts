import ts from 'typescript';
import { isFresh } from '../analysis/ownership.ts';
import { unwrap } from '../analysis/syntax.ts';
import { PHP_ARRAYS } from '../analysis/types.ts';
import { refuse } from '../diagnostics.ts';
import type { Expression } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import type { Builtins, Effects, Invocation } from './invocation.ts';

function predicate(call: Invocation): Expression {
  call.atMost(1).arity(0, 2);
  const result = call.resultType(0);
  if (!call.c.types.isOnly(result, 'boolean', 'null', 'undefined'))
    refuse(call.argumentNode(0), 'notBoolean', call.c.types.describe(result));
  return call.argument(0);
}

const searching = (call: Invocation): Expression => php.runtime(call.name, call.self(), predicate(call));

export function mapList(call: Invocation, list: Expression, position: number): Expression {
  const takesScalars = call.c.types.argumentKinds(call.receiver, 0).every((kind) => kind === 'string' || kind === 'number');
  if (position === 0 && takesScalars && call.argumentNode(0).getText() === 'String')
    return php.call('array_map', php.string('strval'), list);
  const callback = call.argument(position);
  if (call.arity(position, 2) < 2) return php.call('array_map', callback, list);
  const [first, again] = call.c.reusable(call.node, list, 'list');
  return php.call('array_map', callback, first, php.call('array_keys', again));
}

function filter(call: Invocation): Expression {
  const mode = call.arity(0, 2) === 2 ? [php.globalName('ARRAY_FILTER_USE_BOTH')] : [];
  return php.call('array_values', php.call('array_filter', call.self(), predicate(call), ...mode));
}

const flatten = (lists: Expression): Expression => php.call('array_merge', php.spread(lists));

function sought(call: Invocation): Expression {
  const isValue = call.c.types.argumentKinds(call.receiver, 0).some((kind) => PHP_ARRAYS.includes(kind));
  if (isValue && call.c.types.mayBe(call.argumentNode(0), ...PHP_ARRAYS)) refuse(call.node, 'identityOfValue');
  return call.argument(0);
}

function slice(call: Invocation): Expression {
  if (call.count === 0) return call.self();
  const start = call.argument(0);
  const isDirect = call.count === 1 || php.integerOf(start) === 0;
  return isDirect
    ? php.call('array_slice', call.self(), start, ...call.arguments(1))
    : php.runtime('sliceList', call.self(), start, call.argument(1));
}

function sorted(call: Invocation): Expression {
  if (call.count > 0) return php.runtime('sorted', call.self(), call.argument(0));
  if (call.c.types.argumentKinds(call.receiver, 0).some((kind) => kind !== 'string')) refuse(call.node, 'sortWithoutComparator');
  return php.runtime('sortedStrings', call.self());
}

const reversed = (call: Invocation): Expression => php.call('array_reverse', call.self());

/** A method that reorders its receiver and returns it. */
function inPlace(compile: Builtins[string]): Builtins[string] {
  return (call) => (isFresh(call.c, call.receiver) ? compile(call) : php.assign(call.owner(), compile(call)));
}

function fill(call: Invocation): Expression {
  const source = unwrap(call.atMost(1).receiver);
  const isSized = (ts.isNewExpression(source) || ts.isCallExpression(source)) && source.expression.getText() === 'Array';
  const size = isSized ? source.arguments?.[0] : undefined;
  return php.call(
    'array_fill',
    php.literal(0),
    size ? call.c.expression(size) : php.call('count', call.self()),
    call.argument(0),
  );
}

function at(call: Invocation): Expression {
  const [list, position] = [call.self(), call.argument(0)];
  const offset = php.integerOf(position);
  if (offset !== undefined && offset >= 0) return php.orNull(php.index(list, position));
  if (offset === undefined || !php.isRepeatable(list)) return php.runtime('at', list, position);
  return php.orNull(php.index(list, php.binary(php.call('count', list), '-', php.literal(-offset))));
}

function join(call: Invocation): Expression {
  const isText = call.c.types
    .argumentKinds(call.receiver, 0)
    .every((kind) => ['string', 'number', 'null', 'undefined'].includes(kind));
  if (!isText) refuse(call.receiver, 'notText', call.c.types.describe(call.receiver));
  return php.call('implode', call.count > 0 ? call.argument(0) : php.string(','), call.self());
}

function concat(call: Invocation): Expression {
  const parts = call.node.arguments.map((node) => {
    if (ts.isSpreadElement(node)) return call.unsupported();
    return call.c.types.kind(node) === 'list' ? call.c.expression(node) : php.list(call.c.expression(node));
  });
  return php.call('array_merge', call.self(), ...parts);
}

function splice(call: Invocation): Expression {
  const inserted = call.node.arguments.slice(2).map((node) => call.c.expression(node));
  const count = call.count > 1 ? [call.argument(1)] : [];
  const length = count.map((value) =>
    call.c.ranges.isNonNegative(call.argumentNode(1)) ? value : php.call('max', php.literal(0), value),
  );
  return php.call(
    'array_splice',
    call.owner(),
    call.argument(0),
    ...length,
    ...(inserted.length > 0 ? [php.list(...inserted)] : []),
  );
}

/** `pop()` and `shift()`, which on a fresh list only read one end of it. */
function takeEnd(name: string, position: number): Builtins[string] {
  return (call) =>
    isFresh(call.c, call.receiver) ? php.runtime('at', call.self(), php.literal(position)) : php.call(name, call.owner());
}

export const arrayMethods: Builtins = {
  push: (call) => php.call('array_push', call.owner(), ...call.arguments()),
  unshift: (call) => php.call('array_unshift', call.owner(), ...call.arguments()),
  pop: takeEnd('array_pop', -1),
  shift: takeEnd('array_shift', 0),
  splice,
  sort: inPlace(sorted),
  reverse: inPlace(reversed),
  fill: inPlace(fill),
  toSorted: sorted,
  toReversed: reversed,
  with: (call) => php.runtime('with', call.self(), call.argument(0), call.argument(1)),
  at,
  slice,
  concat,
  join,
  includes: (call) => php.call('in_array', sought(call.atMost(1)), call.self(), php.TRUE),
  indexOf: (call) => php.runtime('position', call.self(), sought(call), ...call.arguments(1)),
  lastIndexOf: (call) => php.runtime('lastPosition', call.self(), sought(call.atMost(1))),
  map: (call) => mapList(call.atMost(1), call.self(), 0),
  filter,
  flatMap: (call) =>
    call.c.types.isOnly(call.resultType(0), 'list') ? flatten(mapList(call.atMost(1), call.self(), 0)) : call.unsupported(),
  flat: (call) =>
    call.c.types.argumentKinds(call.atMost(0).receiver, 0).every((kind) => kind === 'list')
      ? flatten(call.self())
      : call.unsupported(),
  reduce: (call) => {
    call.arity(0, 2);
    return php.call('array_reduce', call.self(), call.argument(0), call.argument(1));
  },
  some: searching,
  every: searching,
  find: searching,
  findIndex: searching,
  findLast: searching,
  findLastIndex: searching,
  forEach: (call) => mapList(call.atMost(1), call.self(), 0),
  keys: (call) => php.call('array_keys', call.self()),
  values: (call) => call.self(),
  entries: (call) => php.runtime('entries', call.self(), php.FALSE),
};

export const arrayEffects: Effects = {
  push: (call) => {
    if (call.count !== 1 || ts.isSpreadElement(call.argumentNode(0))) return undefined;
    return [php.run(php.assign(php.index(call.owner(), null), call.argument(0)))];
  },
};
