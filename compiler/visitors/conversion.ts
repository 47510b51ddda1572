import ts from 'typescript';
import { isAssignment, isStandard, isWrapper } from '../analysis/syntax.ts';
import type { Kind } from '../analysis/types.ts';
import type { Context } from '../context.ts';
import { refuse } from '../diagnostics.ts';
import type { Expression } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import { asList } from './iteration.ts';

const STRUCTURED: readonly Kind[] = ['object', 'record', 'list', 'map', 'set', 'match', 'string'];

/** Whether the value goes straight into a parameter, variable, field or result that has a type of its own. */
function isHandedOver(c: Context, node: ts.Expression): boolean {
  const parent = node.parent;
  if (ts.isConditionalExpression(node) || isWrapper(node)) return false;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
    // Built-ins convert their own arguments.
    return parent.expression !== node && !isStandard(c.checker.getResolvedSignature(parent)?.declaration);
  }
  if (ts.isBinaryExpression(parent)) return isAssignment(parent) && parent.right === node;
  if (ts.isVariableDeclaration(parent)) return parent.type !== undefined;
  return !ts.isPropertyAccessExpression(parent) && !ts.isSpreadElement(parent) && !ts.isSpreadAssignment(parent)
    && !ts.isYieldExpression(parent) && !ts.isTemplateSpan(parent);
}

/** TypeScript lets a value stand for any type of the same shape. PHP stores some of those differently. */
export function adaptToContext(c: Context, node: ts.Expression, value: Expression): Expression {
  const [kind, ...others] = c.types.presentKinds(node);
  if (!kind || others.length > 0 || !STRUCTURED.includes(kind) || !isHandedOver(c, node)) return value;
  const expected = c.checker.getContextualType(node);
  if (!expected || c.types.mayBe(expected, kind, 'unknown') || c.types.presentKinds(expected).length === 0) return value;
  if (c.types.mayBe(expected, 'iterable') && kind !== 'record' && kind !== 'object') return asList(c, node, value);
  if (kind === 'match') return php.runtime('captures', value);
  if (kind === 'string' || !c.types.mayBe(expected, 'record', 'object')) return value;
  return refuse(node, 'wrongRepresentation', c.types.describe(node), c.types.describe(expected));
}

/** A value as JavaScript writes it into a string. Numbers are left for PHP to convert. */
export function asText(c: Context, node: ts.Expression, value = c.expression(node)): Expression {
  const { types } = c;
  if (types.isOnly(node, 'string', 'number')) return value;
  if (types.isOnly(node, 'boolean')) return php.ternary(value, php.string('true'), php.string('false'));
  if (types.isOnly(node, 'string', 'number', 'null')) return php.coalesce(value, php.string('null'));
  if (types.isOnly(node, 'string', 'number', 'undefined')) return php.coalesce(value, php.string('undefined'));
  const isScalar = types.isOnly(node, 'string', 'number', 'boolean', 'null');
  const isConverted = ts.isCallExpression(node.parent) && types.isOnly(node, 'unknown');
  return isScalar || isConverted ? php.runtime('text', value) : refuse(node, 'notText', types.describe(node));
}
