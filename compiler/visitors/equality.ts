import ts from 'typescript';
import { operatorOf, unwrap } from '../analysis/syntax.ts';
import { PHP_ARRAYS } from '../analysis/types.ts';
import type { Context } from '../context.ts';
import { refuse } from '../diagnostics.ts';
import type { Expression } from '../php/ast.ts';
import * as php from '../php/nodes.ts';

const TYPE_TESTS = new Map([
  ['string', 'is_string'],
  ['number', 'is_int'],
  ['boolean', 'is_bool'],
  ['undefined', 'is_null'],
]);

/** `left === right`, whichever of `===` and `!==` the node has. */
export function visitEquality(c: Context, node: ts.BinaryExpression): Expression {
  const { left, right } = node;
  const subject = unwrap(left);
  if (ts.isTypeOfExpression(subject) && ts.isStringLiteralLike(right)) return typeTest(c, subject.expression, right);
  if (c.types.mayBe(left, ...PHP_ARRAYS) && c.types.mayBe(right, ...PHP_ARRAYS)) c.report(node, 'identityOfValue');
  if (confusesNulls(c, left, right) && !testsBothNulls(node)) c.report(node, 'nullOrUndefined');
  return php.binary(c.expression(left), '===', c.expression(right));
}

function confusesNulls(c: Context, left: ts.Expression, right: ts.Expression): boolean {
  return (
    (c.types.mayBe(left, 'null') && c.types.mayBe(right, 'undefined')) ||
    (c.types.mayBe(left, 'undefined') && c.types.mayBe(right, 'null'))
  );
}

/** `x === null || x === undefined` and its opposite mean the same in PHP. */
function testsBothNulls(node: ts.BinaryExpression): boolean {
  const joiner = operatorOf(node) === '===' ? '||' : '&&';
  let chain: ts.Node = node;
  while (ts.isBinaryExpression(chain.parent) && operatorOf(chain.parent) === joiner) chain = chain.parent;
  return ['null', 'undefined'].every((name) => chain.getText().includes(`${node.left.getText()} ${operatorOf(node)} ${name}`));
}

export function typeTest(c: Context, subject: ts.Expression, name: ts.StringLiteralLike): Expression {
  const value = c.expression(subject);
  const test = TYPE_TESTS.get(name.text);
  if (test) return php.call(test, value);
  const isClosure = (operand: Expression): Expression => php.binary(operand, 'instanceof', php.className('Closure'));
  if (name.text === 'function') return isClosure(value);
  if (name.text !== 'object') return refuse(name, 'unsupportedBuiltin', `typeof … === '${name.text}'`);
  const [first, again] = c.reusable(subject, value);
  const tests = [php.not(php.call('is_scalar', first))];
  if (c.types.mayBe(subject, 'undefined')) tests.push(php.binary(again, '!==', php.NULL));
  if (c.types.mayBe(subject, 'function', 'unknown')) tests.push(php.not(isClosure(again)));
  return tests.reduce((all, next) => php.binary(all, '&&', next));
}
