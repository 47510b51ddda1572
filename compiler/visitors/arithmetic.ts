import type ts from 'typescript';
import type { Context } from '../context.ts';
import { refuse } from '../diagnostics.ts';
import type { Expression } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import { asText } from './conversion.ts';
import { isRoundedLater } from './literal.ts';

/** JavaScript's bit operators work on signed 32-bit integers, PHP's on 64 bits. */
export function toInt32(value: Expression): Expression {
  return php.binary(php.binary(value, '<<', php.literal(32)), '>>', php.literal(32));
}

export function int32Operand(c: Context, node: ts.Expression): Expression {
  return c.ranges.isInt32(node) ? c.expression(node) : toInt32(c.expression(node));
}

function shiftCount(c: Context, node: ts.Expression): Expression {
  const count = c.ranges.valueOf(node);
  return count !== undefined && count >= 0 && count < 32
    ? c.expression(node)
    : php.binary(c.expression(node), '&', php.literal(31));
}

/** `left operator right`, for the operators that compute a number or a string. */
export function visitArithmetic(c: Context, node: ts.BinaryExpression, operator: string): Expression {
  const { left, right } = node;
  const sides = [left, right];
  if (operator === '+' && sides.some((side) => c.types.isOnly(side, 'string')))
    return php.binary(asText(c, left), '.', asText(c, right));
  if (!sides.every((side) => c.types.isOnly(side, 'number'))) refuse(node, 'operandTypes', operator);
  if (operator === '/' && !isRoundedLater(node)) refuse(node, 'fraction');
  if (operator === '<<') return toInt32(php.binary(c.expression(left), '<<', shiftCount(c, right)));
  if (operator === '>>') return php.binary(int32Operand(c, left), '>>', shiftCount(c, right));
  if (operator === '>>>') {
    const unsigned = php.binary(c.expression(left), '&', php.literal('0xffffffff'));
    return c.ranges.valueOf(right) === 0 ? unsigned : php.binary(unsigned, '>>', shiftCount(c, right));
  }
  const result = php.binary(c.expression(left), operator, c.expression(right));
  if (!['&', '|', '^'].includes(operator) || sides.every(c.ranges.isInt32)) return result;
  const isMasked = operator === '&' && sides.some((side) => c.ranges.isInt32(side) && c.ranges.isNonNegative(side));
  return isMasked ? result : toInt32(result);
}
