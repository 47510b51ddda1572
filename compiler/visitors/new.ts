import ts from 'typescript';
import { STANDARD_ERRORS } from '../analysis/names.ts';
import { isStandard } from '../analysis/syntax.ts';
import { newMap } from '../builtins/map.ts';
import { newRegExp } from '../builtins/regexp.ts';
import { newSet } from '../builtins/set.ts';
import type { Context } from '../context.ts';
import { refuse } from '../diagnostics.ts';
import type { Expression } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import { visitArguments } from './arguments.ts';
import { classNamedBy } from './identifier.ts';

export function visitNew(c: Context, node: ts.NewExpression): Expression {
  const name = node.expression.getText();
  if (isStandard(c.types.declarationOf(node.expression))) {
    if (name === 'Map') return newMap(c, node);
    if (name === 'Set') return newSet(c, node);
    if (name === 'RegExp') return newRegExp(c, node);
    const error = STANDARD_ERRORS.get(name) ?? refuse(node, 'unsupportedBuiltin', `new ${name}()`);
    return { kind: 'new', owner: php.className(error), args: visitArguments(c, node) };
  }
  const owner =
    classNamedBy(c, node.expression) ?? (ts.isIdentifier(node.expression) ? c.expression(node.expression) : undefined);
  if (owner?.kind !== 'className' && owner?.kind !== 'variable')
    return refuse(node, 'unsupportedSyntax', '`new` with a computed class');
  return { kind: 'new', owner, args: visitArguments(c, node) };
}
