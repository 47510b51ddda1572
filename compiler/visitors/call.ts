import ts from 'typescript';
import { ambientName, declaredName } from '../analysis/names.ts';
import { isAmbient, isModuleLevel, isStandard, unwrap } from '../analysis/syntax.ts';
import { standardCall, standardEffect } from '../builtins/dispatch.ts';
import type { Context } from '../context.ts';
import { refuse } from '../diagnostics.ts';
import type { Expression, Statement } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import { isMethod, memberName } from './access.ts';
import { visitArguments } from './arguments.ts';
import { callParentConstructor } from './constructor.ts';
import { classNamedBy } from './identifier.ts';

const KEYWORDS = new Set(['require', 'require_once', 'include', 'include_once', 'print', 'clone']);

export function visitCall(c: Context, node: ts.CallExpression): Expression {
  const callee = unwrap(node.expression);
  const declaration = c.substitutes.has(node.expression) ? undefined : c.types.declarationOf(callee);
  if (isStandard(declaration)) return standardCall(c, node);
  if (declaration && ts.isFunctionDeclaration(declaration)) {
    if (isAmbient(declaration)) return callPhpFunction(c, node, ambientName(declaration));
    if (isModuleLevel(declaration)) {
      return php.staticCall(php.className(c.names.ofModule(declaration)), declaredName(declaration), ...visitArguments(c, node));
    }
  }
  if (ts.isPropertyAccessExpression(callee) && isMethod(declaration)) {
    const name = memberName(c, declaration);
    const owner =
      callee.expression.kind === ts.SyntaxKind.SuperKeyword ? php.literal('parent') : classNamedBy(c, callee.expression);
    if (owner) return php.staticCall(owner, name, ...visitArguments(c, node));
    return php.methodCall(c.expression(callee.expression), name, ...visitArguments(c, node));
  }
  return php.invoke(c.expression(node.expression), ...visitArguments(c, node));
}

export function visitCallEffect(c: Context, node: ts.CallExpression): Statement[] {
  if (node.expression.kind === ts.SyntaxKind.SuperKeyword) return callParentConstructor(c, node);
  const statements = isStandard(c.types.declarationOf(node.expression)) ? standardEffect(c, node) : undefined;
  if (statements) return statements;
  const value = visitCall(c, node);
  const isOutput = value.kind === 'keyword' && value.keyword === 'print';
  return [isOutput ? { kind: 'command', keyword: 'echo', value: value.operand } : php.run(value)];
}

function callPhpFunction(c: Context, node: ts.CallExpression, name: string): Expression {
  if (name === 'utf8') {
    const [text] = node.arguments;
    return text && ts.isStringLiteralLike(text)
      ? php.string(Buffer.from(text.text).toString('latin1'))
      : refuse(node, 'utf8Argument');
  }
  const args = visitArguments(c, node);
  const [operand = php.string(''), ...others] = args;
  if (name === 'quietly') return php.prefix('@', operand);
  if (name === 'exit' || name === 'die') return php.invoke(php.literal('exit'), ...args);
  if (name === 'echo')
    return { kind: 'keyword', keyword: 'print', operand: others.reduce((all, next) => php.binary(all, '.', next), operand) };
  return KEYWORDS.has(name) ? { kind: 'keyword', keyword: name, operand } : php.call(name, ...args);
}
