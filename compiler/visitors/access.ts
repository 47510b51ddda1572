import ts from 'typescript';
import { declaredName, fixedName } from '../analysis/names.ts';
import { hasModifier, isAmbient, isStandard } from '../analysis/syntax.ts';
import { standardProperty } from '../builtins/properties.ts';
import { byteAt } from '../builtins/string.ts';
import type { Context } from '../context.ts';
import { refuse } from '../diagnostics.ts';
import type { Expression } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import { classNamedBy } from './identifier.ts';

// PHP's Exception has these, and reports them as where the error came from.
const EXCEPTION_PROPERTIES = new Set(['code', 'file', 'line', 'trace', 'previous', 'string']);

export function memberName(c: Context, declaration: ts.Declaration): string {
  if (isAmbient(declaration)) return fixedName(declaration) ?? declaredName(declaration);
  const name = declaredName(declaration);
  const owner = ts.findAncestor(declaration, ts.isClassDeclaration);
  const isTaken =
    EXCEPTION_PROPERTIES.has(name) && !ts.isMethodDeclaration(declaration) && owner && c.types.isError(c.types.of(owner));
  return isTaken ? `${name}_` : name;
}

export function isMethod(declaration: ts.Declaration | undefined): declaration is ts.MethodDeclaration | ts.MethodSignature {
  return declaration !== undefined && (ts.isMethodDeclaration(declaration) || ts.isMethodSignature(declaration));
}

export function visitPropertyAccess(c: Context, node: ts.PropertyAccessExpression): Expression {
  const declaration = c.types.declarationOf(node.name);
  if (isMethod(declaration)) return refuse(node, 'unboundMethod');
  if (declaration && ts.isEnumMember(declaration)) {
    const value = c.checker.getConstantValue(declaration) ?? refuse(node, 'unsupportedSyntax', 'A computed enum member');
    return typeof value === 'string' ? php.string(value) : php.literal(value);
  }
  const owner = classNamedBy(c, node.expression);
  if (owner && node.name.text === 'name' && isStandard(declaration)) return php.classConstant(owner, 'class');
  if (owner && declaration) {
    const isConstant =
      isAmbient(declaration) && hasModifier(declaration, ts.ModifierFlags.Readonly) && !/[a-z]/.test(node.name.text);
    return { kind: isConstant ? 'classConstant' : 'staticProperty', owner, name: memberName(c, declaration) };
  }
  return standardProperty(c, node) ?? readField(c, node.expression, c.expression(node.expression), node.name.text);
}

/** A named field of a record or an instance. `holder` is the node that has the holder's type. */
export function readField(c: Context, holder: ts.Node, value: Expression, name: string): Expression {
  const symbols = c.types
    .members(holder)
    .filter((type) => c.types.presentKinds(type).length > 0)
    .map((type) => type.getProperty(name));
  const declaration = symbols[0]?.declarations?.[0];
  const isOptional = symbols.some((symbol) => !symbol || symbol.flags & ts.SymbolFlags.Optional);
  const kind = c.types.kind(holder);
  if (kind !== 'record' && (kind !== 'object' || isStandard(declaration)))
    return refuse(holder, 'unsupportedBuiltin', `.${name} of ${c.types.describe(holder)}`);
  const field =
    kind === 'record' ? php.index(value, php.string(name)) : php.property(value, declaration ? memberName(c, declaration) : name);
  return isOptional || (kind === 'record' && isSuperglobal(value)) ? php.orNull(field) : field;
}

function isSuperglobal(value: Expression): boolean {
  return value.kind === 'variable' && /^(GLOBALS|_[A-Z]+)$/.test(value.name);
}

export function visitElementAccess(c: Context, node: ts.ElementAccessExpression): Expression {
  const kind = c.types.kind(node.expression);
  if (kind === 'string') return byteAt(c, node.expression, node.argumentExpression, php.NULL);
  const holder = c.expression(node.expression);
  const key = c.expression(node.argumentExpression);
  if ((kind === 'record' || kind === 'object') && key.kind === 'string' && /^[a-z_]\w*$/i.test(key.bytes)) {
    return readField(c, node.expression, holder, key.bytes);
  }
  if (!['list', 'match', 'record', 'object'].includes(kind))
    return refuse(node, 'unsupportedBuiltin', `[…] on ${c.types.describe(node.expression)}`);
  const element = kind === 'object' ? php.property(holder, key) : php.index(holder, key);
  return c.types.mayBeMissing(node) ? php.orNull(element) : element;
}
