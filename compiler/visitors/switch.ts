import ts from 'typescript';
import type { Context } from '../context.ts';
import type { Expression, Statement } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import { typeTest } from './equality.ts';

/** PHP's switch compares loosely, which is harmless between integers and against strings that cannot be read as a number. */
function comparesExactly(c: Context, node: ts.SwitchStatement): boolean {
  const labels = node.caseBlock.clauses.filter(ts.isCaseClause).map((clause) => c.types.of(clause.expression));
  if (c.types.isOnly(node.expression, 'number')) return true;
  const isWord = (label: ts.Type): boolean =>
    label.isStringLiteral() && label.value !== '' && !/^\s*[-+]?\.?\d/.test(label.value);
  return c.types.isOnly(node.expression, 'string', 'null', 'undefined') && labels.every(isWord);
}

export function visitSwitch(c: Context, node: ts.SwitchStatement): Statement[] {
  const switchOn = (subject: Expression, testFor: (label: ts.Expression) => Expression): Statement => ({
    kind: 'switch',
    subject,
    cases: node.caseBlock.clauses.map((clause) => ({
      test: ts.isCaseClause(clause) ? testFor(clause.expression) : null,
      body: clause.statements.flatMap((statement) => c.statement(statement)),
    })),
  });
  const { expression } = node;
  if (ts.isTypeOfExpression(expression) && ts.isIdentifier(expression.expression)) {
    return [
      switchOn(php.TRUE, (label) =>
        ts.isStringLiteralLike(label) ? typeTest(c, expression.expression, label) : c.expression(expression),
      ),
    ];
  }
  if (comparesExactly(c, node)) return [switchOn(c.expression(expression), (label) => c.expression(label))];
  const [first, again] = c.reusable(node, c.expression(expression), 'subject');
  return [
    ...(first === again ? [] : [php.run(first)]),
    switchOn(php.TRUE, (label) => php.binary(again, '===', c.expression(label))),
  ];
}
