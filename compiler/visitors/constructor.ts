import ts from 'typescript';
import { hasModifier, isStandard } from '../analysis/syntax.ts';
import type { Context } from '../context.ts';
import type { Callable, Expression, Statement } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import { memberName } from './access.ts';
import { visitArguments } from './arguments.ts';
import { visitCallable } from './function.ts';

export function parentOf(c: Context, node: ts.ClassLikeDeclaration): ts.Declaration | undefined {
  const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  return base && c.types.declarationOf(base.expression);
}

export function parameterProperties(node: ts.ClassLikeDeclaration): ts.ParameterDeclaration[] {
  return node.members
    .filter(ts.isConstructorDeclaration)
    .flatMap((owner) => owner.parameters.filter((parameter) => ts.isParameterPropertyDeclaration(parameter, owner)));
}

export function initialValue(c: Context, field: ts.PropertyDeclaration): Expression | undefined {
  const value = c.moduleValues.get(field) ?? (field.initializer && c.expression(field.initializer));
  if (value) c.moduleValues.set(field, value);
  return value;
}

/** Assignments for the fields that PHP cannot fill in their declarations. */
function fillFields(c: Context, node: ts.ClassLikeDeclaration): Statement[] {
  const fill = (field: ts.Declaration, value: Expression): Statement =>
    php.run(php.assign(php.property(php.THIS, memberName(c, field)), value));
  const computed = node.members.filter(ts.isPropertyDeclaration).flatMap((field) => {
    const value = initialValue(c, field);
    return value && !php.isConstant(value) && !hasModifier(field, ts.ModifierFlags.Static) ? [fill(field, value)] : [];
  });
  return [
    ...parameterProperties(node).map((parameter) => fill(parameter, php.variable(c.variables.nameOf(parameter)))),
    ...computed,
  ];
}

function hasConstructor(c: Context, node: ts.Declaration | undefined): boolean {
  if (!node || !ts.isClassLike(node)) return isStandard(node);
  return node.members.some(ts.isConstructorDeclaration) || fillFields(c, node).length > 0 || hasConstructor(c, parentOf(c, node));
}

function construct(c: Context, node: ts.ClassLikeDeclaration, args: Expression[]): Statement[] {
  const parent = hasConstructor(c, parentOf(c, node))
    ? [php.run(php.staticCall(php.literal('parent'), '__construct', ...args))]
    : [];
  return [...parent, ...fillFields(c, node)];
}

export function callParentConstructor(c: Context, call: ts.CallExpression): Statement[] {
  const owner = ts.findAncestor(call, ts.isClassLike);
  return owner ? construct(c, owner, visitArguments(c, call)) : [];
}

export function visitConstructor(
  c: Context,
  node: ts.ClassDeclaration,
  written: ts.ConstructorDeclaration | undefined,
): Callable | undefined {
  const parent = parentOf(c, node);
  if (written) return visitCallable(c, written, true, () => (parent ? [] : fillFields(c, node)));
  if (fillFields(c, node).length === 0) return undefined;
  const parameters = hasConstructor(c, parent) ? [{ name: 'arguments', variadic: true }] : [];
  return { parameters, returns: undefined, body: construct(c, node, [php.spread(php.variable('arguments'))]) };
}
