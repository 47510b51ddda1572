import ts from 'typescript';
import { isStandard, operatorOf, unwrap } from '../analysis/syntax.ts';
import type { Context } from '../context.ts';
import { refuse } from '../diagnostics.ts';
import type { Expression } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import { visitArithmetic } from './arithmetic.ts';
import { visitEquality } from './equality.ts';

export function visitBinary(c: Context, node: ts.BinaryExpression): Expression {
  const { left, right } = node;
  const operator = operatorOf(node);
  switch (operator) {
    case '&&':
    case '||':
      return php.binary(c.condition(left), operator, c.condition(right));
    case '??':
      return php.coalesce(c.expression(left), c.expression(right));
    case '===':
      return visitEquality(c, node);
    case '!==':
      return php.not(visitEquality(c, node));
    case '==':
    case '!=':
      return refuse(node, 'looseEquality');
    case '<':
    case '<=':
    case '>':
    case '>=':
      return visitOrdering(c, node, operator);
    case 'instanceof':
      return php.binary(c.expression(left), 'instanceof', testedClass(c, right));
    case 'in':
      return visitIn(c, node);
    case ',':
      return refuse(node, 'unsupportedSyntax', 'The comma operator');
    default:
      return visitArithmetic(c, node, operator);
  }
}

function visitOrdering(c: Context, node: ts.BinaryExpression, operator: string): Expression {
  const [left, right] = [c.expression(node.left), c.expression(node.right)];
  const areBoth = (kind: 'string' | 'number'): boolean => c.types.isOnly(node.left, kind) && c.types.isOnly(node.right, kind);
  if (areBoth('number')) return php.binary(left, operator, right);
  // PHP's own operator compares "10" and "9" as numbers.
  return areBoth('string')
    ? php.binary(php.call('strcmp', left, right), operator, php.literal(0))
    : refuse(node, 'operandTypes', operator);
}

function testedClass(c: Context, node: ts.Expression): Expression {
  const declaration = c.types.declarationOf(unwrap(node));
  if (declaration && ts.isClassDeclaration(declaration)) return php.className(c.names.ofClass(declaration));
  if (!declaration || !isStandard(declaration) || !/^(Range|Type)?Error$/.test(node.getText())) {
    return refuse(node, 'unsupportedBuiltin', `instanceof ${node.getText()}`);
  }
  return php.className(node.getText() === 'Error' ? 'Throwable' : c.names.ofClass(declaration));
}

function visitIn(c: Context, node: ts.BinaryExpression): Expression {
  const [key, holder] = [c.expression(node.left), c.expression(node.right)];
  if (c.types.isOnly(node.right, 'record', 'list')) return php.call('array_key_exists', key, holder);
  return refuse(node, 'unsupportedSyntax', '`in` on anything but a record');
}
