import ts from 'typescript';
import type { Context } from '../context.ts';
import { checkNotShared } from './sharing.ts';
import {
  contains,
  enclosingFunction,
  hasModifier,
  isAmbient,
  isAssignment,
  isModuleLevel,
  isStandard,
  operatorOf,
  unwrap,
  walk,
  withWrappers,
} from './syntax.ts';
import { COLLECTIONS } from './types.ts';

const ELEMENT_READERS = /^(get|at|find|findLast)$/;
const RECEIVER_RETURNERS = /^(sort|reverse|fill)$/;

/** Whether nothing else can hold this value. */
export function isFresh(c: Context, wrapped: ts.Expression, seen = new Set<ts.Node>()): boolean {
  const node = unwrap(wrapped);
  const areFresh = (...nodes: ts.Expression[]): boolean => nodes.every((part) => isFresh(c, part, seen));
  if (ts.isConditionalExpression(node)) return areFresh(node.whenTrue, node.whenFalse);
  if (ts.isBinaryExpression(node)) return operatorOf(node) === '??' && areFresh(node.left, node.right);
  if (ts.isArrayLiteralExpression(node) || ts.isNewExpression(node) || !c.types.mayBe(node, ...COLLECTIONS, 'match', 'unknown'))
    return true;
  if (!ts.isCallExpression(node)) return false;
  const callee = node.expression;
  const declaration = c.checker.getResolvedSignature(node)?.declaration;
  if (!ts.isPropertyAccessExpression(callee) || !isStandard(declaration)) return returnsFresh(c, declaration, seen);
  return RECEIVER_RETURNERS.test(callee.name.text) ? areFresh(callee.expression) : !ELEMENT_READERS.test(callee.name.text);
}

/** A function whose body cannot be seen is taken at its word when it returns a collection that is not readonly. */
function returnsFresh(c: Context, callee: ts.Node | undefined, seen: Set<ts.Node>): boolean {
  const body = callee && (callee as ts.FunctionLikeDeclaration).body;
  if (!body || seen.has(body)) return true;
  seen.add(body);
  const results = ts.isBlock(body) ? [] : [body];
  walk(body, (node) => {
    if (ts.isReturnStatement(node) && node.expression && enclosingFunction(node) === callee) results.push(node.expression);
  });
  return results.every((result) => isFreshOrLocal(c, result, seen));
}

/** A fresh value, or a local variable that hands its own over. */
function isFreshOrLocal(c: Context, wrapped: ts.Expression, seen = new Set<ts.Node>()): boolean {
  const node = unwrap(wrapped);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].every((part) => isFreshOrLocal(c, part, seen));
  const local = ts.isIdentifier(node) ? c.types.declarationOf(node) : undefined;
  if (!local || !ts.isVariableDeclaration(local) || isModuleLevel(local)) return isFresh(c, node, seen);
  if (seen.has(local)) return true;
  seen.add(local);
  return (
    !ts.isForOfStatement(local.parent.parent) &&
    sourcesOf(c, local).every((source) => isFreshOrLocal(c, source, seen) || isTakenOver(c, source))
  );
}

/** `const taken = this.items; this.items = []` moves the list. */
function isTakenOver(c: Context, source: ts.Expression): boolean {
  const field = c.types.declarationOf(source);
  const block = ts.findAncestor(source, ts.isBlock);
  if (!field || !block || !hasModifier(field, ts.ModifierFlags.Private)) return false;
  return c.usage
    .references(field)
    .some((other) => other.pos > source.pos && contains(block, other) && c.usage.isReassignment(other));
}

/** Every value that a variable or field is given. */
function sourcesOf(c: Context, declaration: ts.Declaration): ts.Expression[] {
  const initializer =
    ts.isVariableDeclaration(declaration) || ts.isPropertyDeclaration(declaration) ? declaration.initializer : undefined;
  const assigned = c.usage
    .references(declaration)
    .flatMap(({ parent }, position, all) => (isAssignment(parent) && parent.left === all[position] ? [parent.right] : []));
  return initializer ? [initializer, ...assigned] : assigned;
}

/** `const list = map.get(key) ?? []; list.push(item); map.set(key, list)` leaves the same map in PHP. */
function isPutBack(c: Context, declaration: ts.Declaration, change: ts.Node): boolean {
  return c.usage.references(declaration).some((reference) => {
    const call = reference.parent;
    if (!ts.isCallExpression(call) || !ts.isPropertyAccessExpression(call.expression) || call.expression.name.text !== 'set')
      return false;
    const read = `${call.expression.expression.getText()}.get(${call.arguments[0]?.getText()})`;
    return reference.pos > change.pos && contains(call.parent.parent, change) && declaration.getText().includes(read);
  });
}

function isOwner(c: Context, node: ts.Expression, declaration: ts.Declaration): boolean {
  if (ts.isPropertyAccessExpression(node)) {
    const isHidden = hasModifier(declaration, ts.ModifierFlags.NonPublicAccessibilityModifier) || node.name.text.startsWith('#');
    const isField = isHidden && ts.isPropertyDeclaration(declaration);
    return isField && sourcesOf(c, declaration).every((source) => isFreshOrLocal(c, source));
  }
  if (ts.isBindingElement(declaration) || ts.isParameter(declaration)) return declaration.dotDotDotToken !== undefined;
  if (!ts.isVariableDeclaration(declaration) || ts.isForOfStatement(declaration.parent.parent)) return false;
  if (isModuleLevel(declaration) && hasModifier(declaration, ts.ModifierFlags.Export)) return false;
  const isOwn = (source: ts.Expression): boolean =>
    isFresh(c, source) || isTakenOver(c, source) || (isAssignment(source.parent) && isFreshOrLocal(c, source));
  return sourcesOf(c, declaration).every(isOwn);
}

/** Reports a change to a collection that JavaScript would show somewhere PHP would not. */
export function checkOwner(c: Context, wrapped: ts.Expression): void {
  const node = unwrap(wrapped);
  const declaration = ts.isIdentifier(node) || ts.isPropertyAccessExpression(node) ? c.types.declarationOf(node) : undefined;
  if (declaration && (isAmbient(declaration) || isPutBack(c, declaration, node))) return;
  if (!declaration || !isOwner(c, node, declaration)) {
    c.report(node, 'notOwner');
  } else if (!c.checkedOwners.has(declaration)) {
    c.checkedOwners.add(declaration);
    checkNotShared(c, declaration);
  }
}

export function checkUnchangedInLoop(c: Context, collection: ts.Expression, loop: ts.ForOfStatement): void {
  const declaration = c.types.declarationOf(unwrap(collection));
  if (!declaration || isAmbient(declaration)) return;
  const current = /\w+/.exec(loop.initializer.getText().replace(/^\w+/, ''))?.[0];
  for (const reference of c.usage.references(declaration)) {
    if (
      !contains(loop.statement, reference) ||
      reference.getText() !== unwrap(collection).getText() ||
      !c.usage.isChange(reference)
    )
      continue;
    // Changing or deleting the entry at hand does not affect the turns to come.
    const access = withWrappers(reference).parent;
    const isKeyed = ts.isCallExpression(access.parent) && /\.(set|delete)$/.test(access.getText());
    const key = ts.isElementAccessExpression(access)
      ? access.argumentExpression
      : isKeyed
        ? access.parent.arguments[0]
        : undefined;
    if (key === undefined || key.getText() !== current) c.report(reference, 'changedWhileIterated');
  }
}
