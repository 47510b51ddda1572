import ts from 'typescript';
import type { Context } from '../context.ts';
import { contains, hasModifier, isAmbient, isAssignment, isStandard, operatorOf, unwrap, withWrappers } from './syntax.ts';

const ELEMENT_READERS = /^(get|at|find|findLast)$/;
const RECEIVER_RETURNERS = /^(sort|reverse|fill)$/;

/** Whether nothing else can hold this value. */
export function isFresh(c: Context, wrapped: ts.Expression): boolean {
  const node = unwrap(wrapped);
  if (ts.isConditionalExpression(node)) return isFresh(c, node.whenTrue) && isFresh(c, node.whenFalse);
  if (ts.isBinaryExpression(node)) return operatorOf(node) === '??' && isFresh(c, node.left) && isFresh(c, node.right);
  if (!ts.isCallExpression(node))
    return ts.isArrayLiteralExpression(node) || ts.isNewExpression(node) || c.types.presentKinds(node).length === 0;
  const callee = node.expression;
  if (!ts.isPropertyAccessExpression(callee) || !isStandard(c.types.declarationOf(callee))) return true;
  return RECEIVER_RETURNERS.test(callee.name.text) ? isFresh(c, callee.expression) : !ELEMENT_READERS.test(callee.name.text);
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
  if (isAmbient(declaration)) return true;
  if (ts.isPropertyAccessExpression(node)) {
    const isField = ts.isPropertyDeclaration(declaration) || ts.isParameter(declaration);
    return (
      isField &&
      (contains(declaration.parent, node) ||
        node.expression.kind === ts.SyntaxKind.ThisKeyword ||
        hasModifier(declaration, ts.ModifierFlags.Private))
    );
  }
  if (ts.isBindingElement(declaration) || ts.isParameter(declaration)) return declaration.dotDotDotToken !== undefined;
  if (!ts.isVariableDeclaration(declaration) || ts.isForOfStatement(declaration.parent.parent)) return false;
  if (declaration.getSourceFile() !== node.getSourceFile()) return false;
  return sourcesOf(c, declaration).every((source) => isFresh(c, source)) || isPutBack(c, declaration, node);
}

/** Reports a change to a collection that JavaScript would show somewhere PHP would not. */
export function checkOwner(c: Context, wrapped: ts.Expression): void {
  const node = unwrap(wrapped);
  const declaration = ts.isIdentifier(node) || ts.isPropertyAccessExpression(node) ? c.types.declarationOf(node) : undefined;
  if (!declaration || !isOwner(c, node, declaration)) c.report(node, 'notOwner');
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
