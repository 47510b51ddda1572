import ts from 'typescript';
import { hasModifier } from '../analysis/syntax.ts';
import type { Context } from '../context.ts';
import { refuse } from '../diagnostics.ts';
import type { Callable, Expression, Parameter, Statement } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import { bind } from './binding.ts';
import { typeDeclaration } from './type-declaration.ts';

type Closure = ts.ArrowFunction | ts.FunctionExpression | ts.FunctionDeclaration;

/** JavaScript gives undefined to a parameter that a caller leaves out. So does PHP, if the parameter has a default. */
function isOptional(c: Context, node: ts.ParameterDeclaration, typed: boolean): boolean {
  if (node.initializer ?? node.questionToken ?? node.dotDotDotToken) return true;
  const isCallback = !typed && !ts.isMethodDeclaration(node.parent);
  return c.types.mayBe(node, 'undefined') || (isCallback && node.type !== undefined && c.types.mayBe(node, 'unknown'));
}

/** Adds to `prologue` what PHP cannot express in a parameter list. */
function visitParameter(c: Context, node: ts.ParameterDeclaration, typed: boolean, prologue: Statement[]): Parameter {
  const name = ts.isIdentifier(node.name) ? c.variables.nameOf(node) : c.variables.temporary(node, 'argument');
  const variable = php.variable(name);
  const declared = c.types.of(node);
  let type = typed && !node.dotDotDotToken ? typeDeclaration(c, declared, 'parameter') : undefined;
  let initial = node.initializer ? c.expression(node.initializer) : node.dotDotDotToken ? undefined : php.NULL;
  const position = node.parent.parameters.indexOf(node);
  // A closure is called through a type that does not show its defaults, so it applies them itself.
  const appliesDefault = !typed && !c.types.mayBe(declared, 'null', 'unknown');
  if (initial && !php.isNull(initial) && (!php.isConstant(initial) || appliesDefault)) {
    const isLeftOut = php.binary(php.call('func_num_args'), '<=', php.literal(position));
    prologue.push(
      c.types.mayBe(declared, 'null')
        ? { kind: 'if', test: isLeftOut, then: [php.run(php.assign(variable, initial))], otherwise: [] }
        : php.run(php.binary(variable, '??=', initial)),
    );
    initial = php.NULL;
    type &&= { ...type, nullable: true };
  }
  if (!ts.isIdentifier(node.name)) prologue.push(...bind(c, node.name, variable));
  const canBeLeftOut = node.parent.parameters.slice(position).every((later) => isOptional(c, later, typed));
  return { name, type, initial: canBeLeftOut ? initial : undefined, variadic: node.dotDotDotToken !== undefined };
}

function resultType(c: Context, node: ts.SignatureDeclaration): ts.Type {
  return c.checker.getSignatureFromDeclaration(node)?.getReturnType() ?? c.checker.getUnknownType();
}

export function returnsNothing(c: Context, node: ts.SignatureDeclaration): boolean {
  if (resultType(c, node).flags & ts.TypeFlags.Void) return true;
  const expected = ts.isArrowFunction(node)
    ? c.checker.getContextualType(node)?.getNonNullableType().getCallSignatures()
    : undefined;
  return expected?.length === 1 && expected.every((signature) => signature.getReturnType().flags & ts.TypeFlags.Void);
}

function containsYield(node: ts.Node): boolean {
  return ts.isYieldExpression(node) || (!ts.isFunctionLike(node) && (ts.forEachChild(node, containsYield) ?? false));
}

function visitBody(c: Context, node: ts.FunctionLikeDeclaration, body: ts.ConciseBody): Statement[] {
  if (!ts.isBlock(body)) return returnsNothing(c, node) ? c.effect(body) : [php.returns(c.expression(body))];
  const statements = c.statement(body);
  if (!node.asteriskToken || containsYield(body)) return statements;
  return [php.run({ kind: 'keyword', keyword: 'yield from', operand: php.list() }), ...statements];
}

export function visitCallable(
  c: Context,
  node: ts.FunctionLikeDeclaration,
  typed: boolean,
  fields: () => Statement[] = () => [],
): Callable {
  if (hasModifier(node, ts.ModifierFlags.Async)) refuse(node, 'unsupportedSyntax', 'An async function');
  const prologue: Statement[] = [];
  const parameters = node.parameters
    .filter(({ name }) => name.getText() !== 'this')
    .map((parameter) => visitParameter(c, parameter, typed, prologue));
  const returns = typed && !ts.isConstructorDeclaration(node) ? typeDeclaration(c, resultType(c, node), 'result') : undefined;
  if (!node.body) return { parameters, returns, body: null };
  const body = [...prologue, ...fields(), ...visitBody(c, node, node.body)];
  // PHP does not count falling off the end as returning null.
  if (returns?.nullable && c.types.mayBe(resultType(c, node), 'undefined') && body.at(-1)?.kind !== 'command')
    body.push(php.returns(php.NULL));
  return { parameters, returns, body };
}

/** Closures declare no types: WordPress calls them with whatever it has. */
export function visitClosure(c: Context, node: Closure): Expression {
  const captures = c.variables.captures(node);
  const { parameters, body } = visitCallable(c, node, false);
  const [only, ...others] = body ?? [];
  if (
    only?.kind === 'command' &&
    only.keyword === 'return' &&
    only.value &&
    others.length === 0 &&
    !node.asteriskToken &&
    !captures.some(({ byReference }) => byReference)
  ) {
    return { kind: 'arrow', parameters, result: only.value };
  }
  return { kind: 'closure', parameters, captures, body: body ?? [] };
}
