import ts from 'typescript';
import { checkOwner } from '../analysis/ownership.ts';
import { isAmbient, operatorOf, unwrap, walk } from '../analysis/syntax.ts';
import type { Context } from '../context.ts';
import { refuse } from '../diagnostics.ts';
import type { Expression } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import { visitArithmetic } from './arithmetic.ts';

const COMPOUND = ['.', '+', '-', '*', '%', '**'];

/** A collection that is about to be changed in place. */
export function changeable(c: Context, node: ts.Expression): Expression {
  checkOwner(c, node);
  return php.withoutNullFallback(c.expression(node));
}

export function assignable(c: Context, wrapped: ts.Expression): Expression {
  const node = unwrap(wrapped);
  if (ts.isArrayLiteralExpression(node) && !node.elements.some(ts.isSpreadElement)) {
    return php.list(...node.elements.map((element) => assignable(c, element)));
  }
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
    const holder = unwrap(node.expression);
    if (c.types.mayBe(node.expression, 'list') && ts.isElementAccessExpression(node)) {
      return php.index(changeable(c, node.expression), c.expression(node.argumentExpression));
    }
    const declaration = ts.isIdentifier(holder) ? c.types.declarationOf(holder) : undefined;
    if (c.types.mayBe(node.expression, 'record') && !(declaration && isAmbient(declaration))) refuse(node, 'recordChanged');
  } else if (!ts.isIdentifier(node)) {
    refuse(node, 'unsupportedSyntax', 'Assigning to this pattern');
  }
  const target = php.withoutNullFallback(c.expression(node));
  if (target.kind === 'methodCall' && target.name === 'getMessage') return php.property(target.target, 'message');
  return target.kind === 'binary' && target.operator === '??' ? target.left : target;
}

function callsOwnMethod(node: ts.Node): boolean {
  let found = false;
  walk(node, (inner) => {
    found ||=
      ts.isCallExpression(inner) &&
      ts.isPropertyAccessExpression(inner.expression) &&
      inner.expression.expression.kind === ts.SyntaxKind.ThisKeyword;
  });
  return found;
}

export function visitAssignment(c: Context, node: ts.BinaryExpression): Expression {
  const { left, right } = node;
  const operator = operatorOf(node).slice(0, -1);
  if (ts.isPropertyAccessExpression(left) && c.types.isOnly(left.expression, 'list') && operator === '') {
    return php.call('array_splice', changeable(c, left.expression), c.expression(right));
  }
  const target = assignable(c, left);
  if (operator === '') return php.assign(target, c.expression(right));
  if (operator === '??') return php.binary(target, '??=', c.expression(right));
  const result =
    operator === '&&' || operator === '||'
      ? php.binary(c.condition(left), operator, c.condition(right))
      : visitArithmetic(c, node, operator);
  // JavaScript reads the field before it calls a method that may change it; PHP's compound operators read it after.
  const mustReadFirst = target.kind === 'property' && c.types.isOnly(left, 'number') && callsOwnMethod(right);
  if (result.kind === 'binary' && COMPOUND.includes(result.operator) && !mustReadFirst) {
    return php.binary(target, `${result.operator}=`, result.right);
  }
  return php.isRepeatable(target)
    ? php.assign(target, result)
    : refuse(left, 'unsupportedSyntax', `${operator}= on a computed target`);
}
