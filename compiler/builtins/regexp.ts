import ts from 'typescript';
import { isConst, unwrap } from '../analysis/syntax.ts';
import type { Context } from '../context.ts';
import { refuse } from '../diagnostics.ts';
import type { Expression } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import { flagsOf, modifiersFor } from '../visitors/regexp-literal.ts';
import type { Builtins, Invocation } from './invocation.ts';

/** The expression behind a constant's name. */
function originOf(c: Context, wrapped: ts.Expression): ts.Expression {
  const node = unwrap(wrapped);
  const declaration = c.types.declarationOf(node);
  const initializer = declaration && ts.isVariableDeclaration(declaration) && isConst(declaration) && declaration.initializer;
  return initializer ? originOf(c, initializer) : node;
}

/** The flags of a pattern, if it can be traced to where it is made. */
function knownFlags(c: Context, wrapped: ts.Expression): string | undefined {
  const node = originOf(c, wrapped);
  if (ts.isRegularExpressionLiteral(node)) return flagsOf(node);
  if (ts.isNewExpression(node)) {
    const flags = node.arguments?.[1];
    return flags ? (ts.isStringLiteralLike(flags) ? flags.text : undefined) : '';
  }
  if (!ts.isConditionalExpression(node)) return undefined;
  const flags = knownFlags(c, node.whenTrue);
  return flags === knownFlags(c, node.whenFalse) ? flags : undefined;
}

function isGlobal(call: Invocation): boolean {
  return (knownFlags(call.c, call.argumentNode(0)) ?? refuse(call.argumentNode(0), 'unknownFlags')).includes('g');
}

function pattern(call: Invocation): Expression {
  return call.c.types.isOnly(call.argumentNode(0), 'regexp') ? call.argument(0) : call.unsupported();
}

export function newRegExp(c: Context, node: ts.NewExpression): Expression {
  const [source] = node.arguments ?? [];
  if (!source || !c.types.isOnly(source, 'string')) return refuse(node, 'unsupportedBuiltin', 'This form of new RegExp()');
  return php.runtime(
    'pattern',
    c.expression(source),
    php.string(modifiersFor(node, knownFlags(c, node) ?? refuse(node, 'unknownFlags'))),
  );
}

export const match = (call: Invocation): Expression =>
  php.runtime(isGlobal(call) ? 'matchedTexts' : 'match', pattern(call), call.self());
export const matchAll = (call: Invocation): Expression => php.runtime('matchAll', pattern(call), call.self());
export const splitByPattern = (call: Invocation): Expression => php.runtime('splitByPattern', pattern(call), call.self());

export function search(call: Invocation): Expression {
  return php.coalesce(php.index(php.runtime('match', pattern(call), call.self()), php.string('@index')), php.literal(-1));
}

function pcreReplacement(call: Invocation, text: string): Expression {
  return php.string(
    text.replace(/\\|\$(?:\d\d?|[$&`'<])?/g, (token) => {
      if (token === '\\') return '\\\\';
      if (token === '$' || token === '$$') return '\\$';
      if (token === '$&') return '${0}';
      return /^\$[1-9]$/.test(token) ? `\${${token.slice(1)}}` : refuse(call.argumentNode(1), 'replacementPattern');
    }),
  );
}

export function replace(call: Invocation): Expression {
  const { c } = call;
  const isCallback = c.types.isOnly(call.argumentNode(1), 'function');
  const known = call.text(1);
  if (c.types.isOnly(call.argumentNode(0), 'string')) {
    const isAll = call.name === 'replaceAll';
    const isPlain = known !== undefined && !/\$[$&`']/.test(known);
    if (isAll && isPlain && call.text(0)) return php.call('str_replace', call.argument(0), call.argument(1), call.self());
    if (isCallback) call.arity(1, 1);
    return php.runtime('replaceText', call.self(), call.argument(0), call.argument(1), php.literal(isAll));
  }
  const limit = php.literal(call.name === 'replaceAll' || isGlobal(call) ? -1 : 1);
  if (known !== undefined) return php.runtime('replace', call.self(), pattern(call), pcreReplacement(call, known), limit);
  const callback = call.argumentNode(1);
  const takesOnlyMatch =
    ts.isArrowFunction(callback) && callback.parameters.length <= 1 && callback.parameters[0]?.dotDotDotToken === undefined;
  return php.runtime(takesOnlyMatch ? 'replaceMatches' : 'replaceWith', call.self(), pattern(call), call.argument(1), limit);
}

function statelessPattern(call: Invocation): Expression {
  return knownFlags(call.c, call.receiver)?.includes('g') ? refuse(call.receiver, 'statefulPattern') : call.self();
}

/** Whether a pattern repeats so little that it can never reach PCRE's limits. */
function isBounded(literal: ts.Expression): boolean {
  if (!ts.isRegularExpressionLiteral(literal)) return false;
  const shape = literal.text.replace(/\[(?:\\.|[^\]\\])*\]|\\./gs, 'x');
  return !/[*+]|,\}|\)\{/.test(shape) && shape.split(/[?{]/).length <= 4;
}

function test(call: Invocation): Expression {
  const args = [statelessPattern(call), call.argument(0)];
  const isSafe = isBounded(originOf(call.c, call.receiver));
  return isSafe ? php.binary(php.call('preg_match', ...args), '===', php.literal(1)) : php.runtime('test', ...args);
}

export const regExpMethods: Builtins = { test, exec: (call) => php.runtime('match', statelessPattern(call), call.argument(0)) };
