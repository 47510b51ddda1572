import ts from 'typescript';
import type { Context } from '../context.ts';
import type { Expression, Statement } from '../php/ast.ts';
import * as php from '../php/nodes.ts';
import { readField } from './access.ts';

export function variableFor(c: Context, name: ts.Identifier): Expression {
  return php.variable(c.variables.nameOf(name.parent as ts.Declaration));
}

/** Gives a declared name, or each name of a destructuring pattern, its part of `value`. */
export function bind(c: Context, name: ts.BindingName, value: Expression): Statement[] {
  if (ts.isIdentifier(name)) return [php.run(php.assign(variableFor(c, name), value))];
  const isIterator = ts.isArrayBindingPattern(name) && c.types.mayBe(name, 'iterable');
  const source = value.kind === 'variable' && !isIterator ? value : c.temporary(name, 'parts');
  const statements = source === value ? [] : [php.run(php.assign(source, isIterator ? php.list(php.spread(value)) : value))];
  name.elements.forEach((element, position) => {
    if (ts.isOmittedExpression(element)) return;
    const part = ts.isArrayBindingPattern(name) ? itemOf(c, name, source, element, position) : fieldOf(c, name, source, element);
    if (element.initializer && c.types.mayBe(element.name, 'null')) c.report(element, 'nullOrUndefined');
    statements.push(...bind(c, element.name, element.initializer ? php.coalesce(part, c.expression(element.initializer)) : part));
  });
  return statements;
}

function itemOf(
  c: Context,
  pattern: ts.ArrayBindingPattern,
  source: Expression,
  element: ts.BindingElement,
  position: number,
): Expression {
  if (c.types.mayBe(pattern, 'set', 'map')) c.report(pattern, 'unsupportedSyntax', 'Destructuring a Map or Set');
  if (element.dotDotDotToken) {
    return php.call(
      'array_slice',
      c.types.mayBe(pattern, 'match') ? php.runtime('captures', source) : source,
      php.literal(position),
    );
  }
  const item = php.index(source, php.literal(position));
  return c.types.mayBeMissing(element.name) ? php.orNull(item) : item;
}

function fieldName(element: ts.BindingElement): string {
  const name = element.propertyName ?? element.name;
  return 'text' in name ? name.text : name.getText();
}

function fieldOf(c: Context, pattern: ts.ObjectBindingPattern, source: Expression, element: ts.BindingElement): Expression {
  if (element.propertyName && ts.isComputedPropertyName(element.propertyName))
    c.report(element, 'unsupportedSyntax', 'A computed name in a pattern');
  if (!element.dotDotDotToken) return readField(c, pattern, source, fieldName(element));
  const taken = pattern.elements
    .filter((other) => other !== element)
    .map((other) => ({ key: php.string(fieldName(other)), value: php.TRUE }));
  return php.call('array_diff_key', source, { kind: 'array', items: taken });
}

export function visitDeclarations(c: Context, node: ts.VariableDeclarationList): Statement[] {
  if (!(node.flags & ts.NodeFlags.BlockScoped)) c.report(node, 'varDeclaration');
  if (node.flags & ts.NodeFlags.Using) c.report(node, 'unsupportedSyntax', '`using`');
  return node.declarations.flatMap(({ name, initializer }) => bind(c, name, initializer ? c.expression(initializer) : php.NULL));
}
