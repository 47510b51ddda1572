import ts from 'typescript';
import { unwrap } from '../analysis/syntax.ts';
import type { Context } from '../context.ts';
import type { Expression } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import type { Builtins, Invocation } from './invocation.ts';
import { match, matchAll, replace, search, splitByPattern } from './regexp.ts';

const WHITESPACE = ' \t\n\r\v\f';

/** PHP counts a negative offset from the end, where JavaScript finds nothing. */
export function byteAt(c: Context, text: ts.Expression, position: ts.Expression, missing: Expression): Expression {
  const [bytes, offset] = [c.expression(text), c.expression(position)];
  if (c.ranges.isNonNegative(position)) return php.coalesce(php.index(bytes, offset), missing);
  const [first, again] = c.reusable(position, offset, 'offset');
  if (!php.isRepeatable(php.withoutNullFallback(bytes))) return php.coalesce(php.runtime('byteAt', bytes, offset), missing);
  return php.ternary(php.binary(first, '<', php.literal(0)), missing, php.coalesce(php.index(bytes, again), missing));
}

/** Before PHP 8, substr() gives false for an empty result. */
function substr(...args: Expression[]): Expression {
  return php.cast('string', php.call('substr', ...args));
}

function slice(call: Invocation): Expression {
  const text = call.self();
  if (call.count === 0) return text;
  const start = call.argument(0);
  if (call.count === 1) return substr(text, start);
  const end = call.argument(1);
  const { c } = call;
  if (c.types.mayBeMissing(call.argumentNode(1)))
    return php.runtime('slice', text, start, php.coalesce(end, php.globalName('PHP_INT_MAX')));
  const [from, to] = [php.integerOf(start), c.ranges.valueOf(call.argumentNode(1))];
  const isForward = c.ranges.isNonNegative(call.argumentNode(0));
  if (from === 0 || (isForward && to !== undefined && to < 0)) return substr(text, start, end);
  if (isForward && from !== undefined && to !== undefined) return substr(text, start, php.literal(Math.max(to - from, 0)));
  const isRelative =
    end.kind === 'binary' &&
    end.operator === '+' &&
    php.isRepeatable(start) &&
    JSON.stringify(end.left) === JSON.stringify(start);
  if (!isForward) return php.runtime('slice', text, start, end);
  const endNode = unwrap(call.argumentNode(1));
  if (isRelative && ts.isBinaryExpression(endNode) && c.ranges.isNonNegative(endNode.right))
    return substr(text, start, end.right);
  if (![text, start, end].every(php.isRepeatable) || !c.ranges.isNonNegative(endNode))
    return php.runtime('slice', text, start, end);
  return php.ternary(php.binary(end, '>', start), substr(text, start, php.binary(end, '-', start)), php.string(''));
}

/** PHP's own search does the job for a needle that is not empty, from an offset inside the text. */
function finding(name: 'strpos' | 'strrpos'): Builtins[string] {
  return (call) => {
    const [text, args] = [call.self(), call.arguments()];
    const from = args[1];
    const isDirect =
      from === undefined ||
      (name === 'strpos' && [text, ...args].every(php.isRepeatable) && call.c.ranges.isNonNegative(call.argumentNode(1)));
    if (!isDirect || !call.isNeverEmpty(0)) return php.runtime(call.name, text, ...args);
    const found = call.c.temporary(call.node, 'found');
    const isMissing = php.binary(php.assign(found, php.call(name, text, ...args)), '===', php.FALSE);
    const test = from === undefined ? isMissing : php.binary(php.binary(from, '>', php.call('strlen', text)), '||', isMissing);
    return php.ternary(test, php.literal(-1), found);
  };
}

function includes(call: Invocation): Expression {
  if (call.count === 1 && call.text(0)) return php.binary(php.call('strpos', call.self(), call.argument(0)), '!==', php.FALSE);
  const [text, args] = [call.self(), call.arguments()];
  const [needle] = args;
  if (needle === undefined || args.length > 1 || !php.isRepeatable(text) || !php.isRepeatable(needle))
    return php.binary(php.runtime('indexOf', text, ...args), '!==', php.literal(-1));
  // Before PHP 8, strpos() refuses an empty needle.
  const isEmpty = php.binary(needle, '===', php.string(''));
  return php.binary(isEmpty, '||', php.binary(php.call('strpos', text, needle), '!==', php.FALSE));
}

function startsWith(call: Invocation): Expression {
  if (call.count > 1) return php.runtime('startsWith', call.self(), ...call.arguments());
  const known = call.text(0);
  const text = call.self();
  const [first, again] = call.c.reusable(call.node, call.argument(0), 'prefix');
  const length = known === undefined || first.kind !== 'string' ? php.call('strlen', again) : php.literal(known.length);
  return php.binary(php.call('strncmp', text, first, length), '===', php.literal(0));
}

function endsWith(call: Invocation): Expression {
  const [text, suffix] = [call.atMost(1).self(), call.argument(0)];
  if (suffix.kind !== 'string' || suffix.bytes === '') return php.runtime('endsWith', text, suffix);
  return php.binary(php.call('substr', text, php.literal(-suffix.bytes.length)), '===', suffix);
}

function split(call: Invocation): Expression {
  const isPattern = call.c.types.mayBe(call.argumentNode(0), 'regexp');
  const parts = isPattern
    ? splitByPattern(call)
    : call.text(0)
      ? php.call('explode', call.argument(0), call.self())
      : php.runtime('split', call.self(), call.argument(0));
  return call.count > 1 ? php.call('array_slice', parts, php.literal(0), call.argument(1)) : parts;
}

function pad(side: string): Builtins[string] {
  return (call) =>
    php.call('str_pad', call.self(), call.argument(0), call.count > 1 ? call.argument(1) : php.string(' '), php.globalName(side));
}

export const stringMethods: Builtins = {
  charAt: (call) => byteAt(call.c, call.receiver, call.argumentNode(0), php.string('')),
  charCodeAt: (call) => php.call('ord', byteAt(call.c, call.receiver, call.argumentNode(0), php.string('\0'))),
  at: (call) => php.orNull(php.index(call.self(), call.argument(0))),
  slice,
  substring: (call) => php.runtime('substring', call.self(), ...call.arguments()),
  indexOf: finding('strpos'),
  lastIndexOf: finding('strrpos'),
  includes,
  startsWith,
  endsWith,
  split,
  toLowerCase: (call) => php.call('strtolower', call.self()),
  toUpperCase: (call) => php.call('strtoupper', call.self()),
  trim: (call) => php.call('trim', call.self(), php.string(WHITESPACE)),
  trimStart: (call) => php.call('ltrim', call.self(), php.string(WHITESPACE)),
  trimEnd: (call) => php.call('rtrim', call.self(), php.string(WHITESPACE)),
  repeat: (call) => php.call('str_repeat', call.self(), call.argument(0)),
  padStart: pad('STR_PAD_LEFT'),
  padEnd: pad('STR_PAD_RIGHT'),
  toString: (call: Invocation) => call.self(),
  replace: (call) => replace(call),
  replaceAll: (call) => replace(call),
  match: (call) => match(call),
  matchAll: (call) => matchAll(call),
  search: (call) => search(call),
};
