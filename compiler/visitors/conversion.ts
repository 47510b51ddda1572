import ts from 'typescript';
import { isAmbient, isAssignment, isStandard } from '../analysis/syntax.ts';
import type { Kind } from '../analysis/types.ts';
import type { Context } from '../context.ts';
import { refuse } from '../diagnostics.ts';
import type { Expression } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import { asList } from './iteration.ts';

const STRUCTURED: readonly Kind[] = ['object', 'record', 'list', 'map', 'set', 'match'];

/** Whether the value goes straight into a parameter, variable, field or result that has a type of its own. */
function isHandedOver(c: Context, node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent) || ts.isConditionalExpression(parent)) return isHandedOver(c, parent);
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
    if (parent.expression === node) return false;
    // Built-ins convert their own arguments, except those that they only store.
    return (
      !isStandard(c.checker.getResolvedSignature(parent)?.declaration) ||
      /\.(push|unshift|set)$/.test(parent.expression.getText())
    );
  }
  if (ts.isBinaryExpression(parent)) return isAssignment(parent) && parent.right === node;
  if (ts.isVariableDeclaration(parent)) return parent.type !== undefined;
  if (ts.isYieldExpression(parent)) return parent.asteriskToken === undefined;
  return !ts.isPropertyAccessExpression(parent) && !ts.isSpreadElement(parent) && !ts.isSpreadAssignment(parent);
}

function isInstanceOf(type: ts.Type, expected: ts.Symbol | undefined): boolean {
  if (type.isIntersection()) return type.types.some((part) => isInstanceOf(part, expected));
  const declared = (type as ts.TypeReference).target ?? type;
  return type.getSymbol() === expected || (declared.getBaseTypes() ?? []).some((base) => isInstanceOf(base, expected));
}

/** Whether PHP can use a value of one type, as it is stored, where the other is expected. */
function fits(c: Context, type: ts.Type, expected: ts.Type, depth = 0): boolean {
  const { types } = c;
  if (type === expected || depth > 2 || types.mayBe(expected, 'unknown')) return true;
  return types.members(type).every((member) => {
    const [kind = 'unknown'] = types.kinds(member);
    const candidates = types.members(expected).filter((candidate) => types.mayBe(candidate, kind));
    const [only, ...others] = candidates;
    if (!only) {
      if (kind === 'list' || !STRUCTURED.includes(kind)) return kind !== 'list' || !types.mayBe(expected, 'record', 'object');
      return !types.mayBe(expected, 'record', 'object', 'iterable', 'list');
    }
    if (kind === 'object') {
      const isOwnClass = (candidate: ts.Type): boolean => {
        const declaration = candidate.getSymbol()?.valueDeclaration;
        return declaration !== undefined && ts.isClassDeclaration(declaration) && !isAmbient(declaration);
      };
      return candidates.some((candidate) => !isOwnClass(candidate) || isInstanceOf(member, candidate.getSymbol()));
    }
    if (others.length > 0 || (kind !== 'list' && kind !== 'map')) return true;
    const [inner] = types.typeArguments(only, 1);
    return !inner || types.typeArguments(member, 1).every((item) => fits(c, item, inner, depth + 1));
  });
}

/** TypeScript lets a value stand for any type of the same shape. PHP stores some of those differently. */
export function adaptToContext(c: Context, node: ts.Expression, value: Expression): Expression {
  const { types } = c;
  if (!types.mayBe(node, ...STRUCTURED, 'string') || ts.isConditionalExpression(node) || ts.isParenthesizedExpression(node))
    return value;
  const expected = ts.isSpreadElement(node) || !isHandedOver(c, node) ? undefined : c.checker.getContextualType(node);
  if (!expected) return value;
  const [kind = 'unknown', ...others] = types.kinds(node);
  const isForeign = !types.mayBe(expected, kind, 'unknown') && others.length === 0;
  if (isForeign && types.mayBe(expected, 'iterable') && kind !== 'record' && kind !== 'object') return asList(c, node, value);
  if (types.isOnly(node, 'match', 'null') && types.mayBe(expected, 'list') && !types.mayBe(expected, 'match'))
    return php.runtime('captures', value);
  if (ts.isArrayLiteralExpression(node) || fits(c, types.of(node), expected)) return value;
  return refuse(node, 'wrongRepresentation', types.describe(node), types.describe(expected));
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
