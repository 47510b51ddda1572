import ts from 'typescript';
import { isStep } from '../analysis/syntax.ts';
import type { Context } from '../context.ts';
import { refuse } from '../diagnostics.ts';
import type { Expression } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import { int32Operand } from './arithmetic.ts';
import { assignable } from './assignment.ts';

export function visitUnary(c: Context, node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression): Expression {
  const { operand } = node;
  const operator = ts.tokenToString(node.operator) ?? '';
  if (operator === '!') return php.not(c.condition(operand));
  if (!c.types.isOnly(operand, 'number')) refuse(node, 'operandTypes', operator);
  if (operator === '~') return php.prefix('~', int32Operand(c, operand));
  if (operator === '+') return c.expression(operand);
  const kind = ts.isPrefixUnaryExpression(node) ? 'prefix' : 'postfix';
  if (isStep(node)) return { kind, operator, operand: assignable(c, operand) };
  const value = c.expression(operand);
  const integer = php.integerOf(value);
  return integer === undefined ? php.prefix('-', value) : php.literal(-integer);
}
