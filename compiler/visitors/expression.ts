import ts from 'typescript';
import { isAssignment, isWrapper, operatorOf, unwrap } from '../analysis/syntax.ts';
import type { Context } from '../context.ts';
import { refuse } from '../diagnostics.ts';
import type { Expression, Statement } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import { visitElementAccess, visitPropertyAccess } from './access.ts';
import { visitArrayLiteral } from './array-literal.ts';
import { visitAssignment } from './assignment.ts';
import { visitBinary } from './binary.ts';
import { visitCall, visitCallEffect } from './call.ts';
import { adaptToContext } from './conversion.ts';
import { visitClosure } from './function.ts';
import { visitIdentifier } from './identifier.ts';
import { listOrGenerator } from './iteration.ts';
import { visitNumber, visitString, visitTemplate } from './literal.ts';
import { visitNew } from './new.ts';
import { visitObjectLiteral } from './object-literal.ts';
import { pendingLink, visitOptionalChain, visitOptionalEffect } from './optional-chain.ts';
import { visitRegExpLiteral } from './regexp-literal.ts';
import { visitUnary } from './unary.ts';

export function visitExpression(c: Context, node: ts.Expression): Expression {
  return adaptToContext(c, node, translate(c, node));
}

function translate(c: Context, node: ts.Expression): Expression {
  if (isWrapper(node)) return c.expression(node.expression);
  if (ts.isIdentifier(node)) return visitIdentifier(c, node);
  const link = pendingLink(c, node);
  if (link) return visitOptionalChain(c, node, link);
  if (ts.isPropertyAccessExpression(node)) return visitPropertyAccess(c, node);
  if (ts.isElementAccessExpression(node)) return visitElementAccess(c, node);
  if (ts.isCallExpression(node)) return visitCall(c, node);
  if (ts.isStringLiteralLike(node)) return visitString(node);
  if (ts.isNumericLiteral(node)) return visitNumber(node);
  if (ts.isTemplateExpression(node)) return visitTemplate(c, node);
  if (ts.isRegularExpressionLiteral(node)) return visitRegExpLiteral(node);
  if (ts.isBinaryExpression(node)) return isAssignment(node) ? visitAssignment(c, node) : visitBinary(c, node);
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) return visitUnary(c, node);
  if (ts.isArrayLiteralExpression(node)) return visitArrayLiteral(c, node);
  if (ts.isObjectLiteralExpression(node)) return visitObjectLiteral(c, node);
  if (ts.isNewExpression(node)) return visitNew(c, node);
  if (ts.isArrowFunction(node) || (ts.isFunctionExpression(node) && !node.name)) return visitClosure(c, node);
  if (ts.isSpreadElement(node)) return php.spread(listOrGenerator(c, node.expression));
  if (ts.isConditionalExpression(node)) {
    return php.ternary(c.condition(node.condition), c.expression(node.whenTrue), c.expression(node.whenFalse));
  }
  if (ts.isYieldExpression(node)) {
    if (node.asteriskToken && node.expression)
      return { kind: 'keyword', keyword: 'yield from', operand: listOrGenerator(c, node.expression) };
    return { kind: 'keyword', keyword: 'yield', operand: node.expression ? c.expression(node.expression) : php.NULL };
  }
  switch (node.kind) {
    case ts.SyntaxKind.TrueKeyword:
      return php.TRUE;
    case ts.SyntaxKind.FalseKeyword:
      return php.FALSE;
    case ts.SyntaxKind.NullKeyword:
      return php.NULL;
    case ts.SyntaxKind.ThisKeyword:
      return php.THIS;
    default:
      return refuse(node, 'unsupportedSyntax', ts.SyntaxKind[node.kind]);
  }
}

export function visitCondition(c: Context, node: ts.Expression): Expression {
  if (!c.types.isOnly(node, 'boolean', 'null', 'undefined')) c.report(node, 'notBoolean', c.types.describe(node));
  return c.expression(node);
}

export function visitEffect(c: Context, wrapped: ts.Expression): Statement[] {
  const node = unwrap(wrapped);
  const link = pendingLink(c, node);
  if (link) return visitOptionalEffect(c, node, link);
  if (ts.isCallExpression(node)) return visitCallEffect(c, node);
  if (ts.isVoidExpression(node)) return c.effect(node.expression);
  if (ts.isBinaryExpression(node) && operatorOf(node) === ',') return [...c.effect(node.left), ...c.effect(node.right)];
  if (ts.isConditionalExpression(node)) {
    return [
      { kind: 'if', test: c.condition(node.condition), then: c.effect(node.whenTrue), otherwise: c.effect(node.whenFalse) },
    ];
  }
  return [php.run(c.expression(node))];
}
