import ts from 'typescript';
import type { Context } from '../context.ts';
import { refuse } from '../diagnostics.ts';
import type { Expression } from '../php/ast.ts';
import * as php from '../php/nodes.ts';

function keyOf(c: Context, name: ts.PropertyName): Expression {
  return ts.isComputedPropertyName(name) ? c.expression(name.expression) : php.string(name.text);
}

export function visitObjectLiteral(c: Context, node: ts.ObjectLiteralExpression): Expression {
  const parts: Expression[] = [];
  for (const member of node.properties) {
    if (ts.isSpreadAssignment(member)) {
      const source = member.expression;
      if (!c.types.isOnly(source, 'record', 'null', 'undefined'))
        refuse(member, 'wrongRepresentation', c.types.describe(source), 'a record');
      parts.push(c.types.mayBeMissing(source) ? php.coalesce(c.expression(source), php.list()) : c.expression(source));
      continue;
    }
    if (!ts.isPropertyAssignment(member) && !ts.isShorthandPropertyAssignment(member)) {
      return refuse(member, 'unsupportedSyntax', 'A method in an object literal');
    }
    php.appendItem(parts, {
      key: keyOf(c, member.name),
      value: c.expression(ts.isPropertyAssignment(member) ? member.initializer : member.name),
    });
  }
  return parts.length > 1 ? php.call('array_replace', ...parts) : (parts[0] ?? php.list());
}
