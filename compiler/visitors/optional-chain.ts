import ts from 'typescript';
import type { Context } from '../context.ts';
import type { Expression, Statement } from '../php/ast.ts';
import * as php from '../php/nodes.ts';

/** The receiver of the first `?.` in a chain that has not been checked for null yet. */
export function pendingLink(c: Context, node: ts.Expression): ts.Expression | undefined {
  if (!ts.isOptionalChain(node) || c.substitutes.has(node)) return undefined;
  const earlier = pendingLink(c, node.expression);
  if (earlier) return earlier;
  return !ts.isNonNullChain(node) && node.questionDotToken && !c.substitutes.has(node.expression) ? node.expression : undefined;
}

function withReceiver<T>(c: Context, receiver: ts.Expression, value: Expression, compile: () => T): T {
  c.substitutes.set(receiver, value);
  try {
    return compile();
  } finally {
    c.substitutes.delete(receiver);
  }
}

/** `chain` with its start replaced, if it only reads named fields. PHP's `??` then skips nulls as `?.` does. */
function rebased(chain: Expression, start: Expression, replacement: Expression): Expression | undefined {
  if (chain === start) return replacement;
  const isPlain =
    (chain.kind === 'index' && chain.key && php.isRepeatable(chain.key)) ||
    (chain.kind === 'property' && typeof chain.name === 'string');
  const target = isPlain ? rebased(php.withoutNullFallback(chain.target), start, replacement) : undefined;
  return isPlain && target ? { ...chain, target } : undefined;
}

export function visitOptionalChain(c: Context, node: ts.Expression, receiver: ts.Expression): Expression {
  const value = c.expression(receiver);
  const [first, again] = c.reusable(node, value);
  const rest = withReceiver(c, receiver, again, () => c.expression(node));
  const fields = c.types.mayBe(receiver, 'string')
    ? undefined
    : rebased(php.withoutNullFallback(rest), again, php.withoutNullFallback(value));
  return fields ? php.orNull(fields) : php.ternary(php.binary(first, '===', php.NULL), php.NULL, rest);
}

export function visitOptionalEffect(c: Context, node: ts.Expression, receiver: ts.Expression): Statement[] {
  const [first, again] = c.reusable(node, c.expression(receiver));
  return [
    {
      kind: 'if',
      test: php.binary(first, '!==', php.NULL),
      then: withReceiver(c, receiver, again, () => c.effect(node)),
      otherwise: [],
    },
  ];
}
