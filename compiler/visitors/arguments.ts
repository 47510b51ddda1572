import ts from 'typescript';
import { isAmbient, isStandard } from '../analysis/syntax.ts';
import { isOutParameter } from '../analysis/usage.ts';
import type { Context } from '../context.ts';
import type { Expression } from '../php/ast.ts';
import * as php from '../php/nodes.ts';

/** PHP 7.4 takes no plain argument after a spread one. */
export function packArguments(args: Expression[]): Expression[] {
  const first = args.findIndex((argument) => argument.kind === 'spread');
  if (first === -1 || args.slice(first).every((argument) => argument.kind === 'spread')) return args;
  return [...args.slice(0, first), php.spread(php.list(...args.slice(first)))];
}

export function visitArguments(c: Context, node: ts.CallExpression | ts.NewExpression): Expression[] {
  const signature = c.checker.getResolvedSignature(node);
  const args = (node.arguments ?? []).map((argument, position) => {
    const parameter = signature?.parameters[position]?.valueDeclaration;
    const value = c.expression(argument);
    if (isOutParameter(parameter)) return php.withoutNullFallback(value);
    if (!parameter || !ts.isParameter(parameter) || !c.types.mayBe(argument, 'undefined')) return value;
    if (parameter.questionToken && isAmbient(parameter) && parameter.type && !c.types.mayBeMissing(parameter.type)) {
      c.report(argument, 'undefinedForPhp');
    }
    // PHP uses a default only for a missing argument, JavaScript for undefined too.
    const initial = parameter.initializer && c.expression(parameter.initializer);
    if (!initial || !php.isConstant(initial) || php.isNull(initial)) return value;
    return php.isNull(value) ? initial : php.coalesce(value, initial);
  });
  const [message, options] = args;
  const isErrorWithCause = message && options && isStandard(signature?.declaration);
  return isErrorWithCause ? [message, php.literal(0), php.runtime('cause', options)] : packArguments(args);
}
