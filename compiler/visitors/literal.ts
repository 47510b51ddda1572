import ts from 'typescript';
import { isModuleLevel, operatorOf, withWrappers } from '../analysis/syntax.ts';
import type { Context } from '../context.ts';
import { refuse } from '../diagnostics.ts';
import type { Expression } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import { asText } from './conversion.ts';

export function visitString(node: ts.StringLiteralLike | ts.TemplateLiteralLikeNode): Expression {
  if (/[^\0-\x7f]/.test(node.getText()) || /[^\0-\xff]/.test(node.text)) refuse(node, 'nonAsciiLiteral');
  return php.string(node.text);
}

export function visitNumber(node: ts.NumericLiteral): Expression {
  const value = Number(node.text);
  if (!Number.isSafeInteger(value) && !isRoundedLater(node)) refuse(node, 'fraction');
  const written = node.getText().replaceAll('_', '');
  return php.literal(/^0[xbo]/.test(written) ? written.replace('0o', '0') : value);
}

/** Whether a fraction computed here becomes an integer, text or a boolean before it is stored anywhere. */
export function isRoundedLater(node: ts.Node): boolean {
  const parent = withWrappers(node).parent;
  if (ts.isPropertyAccessExpression(parent)) return parent.name.text === 'toFixed';
  if (ts.isPrefixUnaryExpression(parent) || ts.isConditionalExpression(parent)) return isRoundedLater(parent);
  if (ts.isBinaryExpression(parent)) {
    const operator = operatorOf(parent);
    return ['<', '<=', '>', '>='].includes(operator) || (['+', '-', '*', '/', '**'].includes(operator) && isRoundedLater(parent));
  }
  const callee = ts.isCallExpression(parent) ? parent.expression.getText() : '';
  return (
    /^Math\.(floor|ceil|round|trunc)$/.test(callee) ||
    (/^Math\.(min|max|abs|sqrt|log2?|pow)$/.test(callee) && isRoundedLater(parent))
  );
}

function canInterpolate(part: Expression): boolean {
  if (part.kind === 'index') return part.key?.kind === 'string' && /^\w+$/.test(part.key.bytes) && canInterpolate(part.target);
  return part.kind === 'variable' || (part.kind === 'property' && typeof part.name === 'string' && canInterpolate(part.target));
}

export function visitTemplate(c: Context, node: ts.TemplateExpression): Expression {
  const parts = [
    visitString(node.head),
    ...node.templateSpans.flatMap((span) => [asText(c, span.expression), visitString(span.literal)]),
  ].filter((part) => part.kind !== 'string' || part.bytes !== '');
  const [first = php.string(''), ...others] = parts;
  if (others.length === 0)
    return node.parent.parent && isModuleLevel(node.parent) ? php.binary(first, '.', php.string('')) : php.cast('string', first);
  if (parts.some(canInterpolate) && parts.every((part) => part.kind === 'string' || canInterpolate(part)))
    return { kind: 'interpolation', parts };
  return others.reduce((left, right) => php.binary(left, '.', right), first);
}
