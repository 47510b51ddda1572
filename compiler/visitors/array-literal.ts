import ts from 'typescript';
import type { Context } from '../context.ts';
import type { Expression } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import { asList } from './iteration.ts';

export function visitArrayLiteral(c: Context, node: ts.ArrayLiteralExpression): Expression {
  const [first, ...others] = node.elements;
  // PHP copies an array by itself, and only when one side changes.
  if (first && ts.isSpreadElement(first) && others.length === 0) return asList(c, first.expression);
  return php.list(...node.elements.map((element) => c.expression(element)));
}
