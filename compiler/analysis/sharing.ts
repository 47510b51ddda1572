import ts from 'typescript';
import type { Context } from '../context.ts';
import { declaredName } from './names.ts';
import { contains, enclosingFunction, isAssignment, isModuleLevel, isStandard, isWrapper, operatorOf } from './syntax.ts';
import { scopeOf } from './variables.ts';

const STORING_METHODS = /^(push|unshift|splice|fill|set|with)$/;

/** The outermost expression that may have this very value. */
function carrierOf(node: ts.Node): ts.Node {
  const { parent } = node;
  const passesOn =
    isWrapper(parent) || ts.isConditionalExpression(parent) || (ts.isBinaryExpression(parent) && operatorOf(parent) === '??');
  return passesOn ? carrierOf(parent) : node;
}

function isReturned(reference: ts.Node): boolean {
  const { parent } = carrierOf(reference);
  return ts.isReturnStatement(parent) || ts.isArrowFunction(parent);
}

/** The local variable that is initialized with this value. */
function aliasOf(reference: ts.Node): ts.VariableDeclaration | undefined {
  const { parent } = carrierOf(reference);
  return ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) ? parent : undefined;
}

function keeps(c: Context, holder: ts.Declaration, seen: Set<ts.Node>): boolean {
  if (seen.has(holder)) return false;
  seen.add(holder);
  return (
    ts.isParameterPropertyDeclaration(holder, holder.parent) ||
    c.usage.references(holder).some((reference) => isReturned(reference) || isStored(c, reference, seen))
  );
}

/** Whether something still holds the collection after this statement. */
function isStored(c: Context, reference: ts.Node, seen = new Set<ts.Node>()): boolean {
  const alias = aliasOf(reference);
  if (alias) return keeps(c, alias, seen);
  const carrier = carrierOf(reference);
  const { parent } = carrier;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
    const signature = c.checker.getResolvedSignature(parent);
    if (isStandard(signature?.declaration)) return STORING_METHODS.test(declaredName(signature?.declaration as ts.Declaration));
    const parameter = signature?.parameters[parent.arguments?.indexOf(carrier as ts.Expression) ?? -1]?.valueDeclaration;
    return parameter !== undefined && keeps(c, parameter, seen);
  }
  return (
    (isAssignment(parent) && parent.right === carrier) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isYieldExpression(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isShorthandPropertyAssignment(parent)
  );
}

type Fate = 'changed' | 'replaced' | 'kept';

/** What the rest of the function may do to a variable or field after `start`. */
function fateAfter(c: Context, declaration: ts.Declaration, start: ts.Node): Fate {
  const writes = c.usage.writes(declaration);
  const fateIn = (statements: readonly ts.Node[]): Fate | undefined => {
    for (const statement of statements) {
      const inside = writes.filter((write) => contains(statement, write));
      if (inside.some((write) => c.usage.isChange(write))) return 'changed';
      if (inside.length > 0 && ts.isExpressionStatement(statement)) return 'replaced';
      if (ts.isReturnStatement(statement) || ts.isThrowStatement(statement)) return 'kept';
    }
    return undefined;
  };
  const scope = ts.isVariableDeclaration(declaration) ? scopeOf(declaration) : undefined;
  for (let node = start; node !== scope && !ts.isFunctionLike(node) && !ts.isSourceFile(node); node = node.parent) {
    const { parent } = node;
    if (ts.isReturnStatement(node) || ts.isThrowStatement(node)) return 'kept';
    if (isAssignment(node) && writes.includes(node.left)) return 'replaced';
    const isSequence = ts.isBlock(parent) || ts.isCaseOrDefaultClause(parent);
    const nextTurn = ts.isIterationStatement(node, false)
      ? [node.statement].flatMap((body) => (ts.isBlock(body) ? body.statements : body))
      : [];
    const fate =
      fateIn(nextTurn) === 'changed'
        ? 'changed'
        : fateIn(isSequence ? parent.statements.filter(({ pos }) => pos >= node.end) : []);
    if (fate) return fate;
  }
  return 'kept';
}

/** Whether the closure around `change` has a name that is used after `moment`. */
function runsAfter(c: Context, change: ts.Node, moment: ts.Node): boolean {
  const closure = enclosingFunction(change);
  const named = closure && ts.isVariableDeclaration(closure.parent) ? closure.parent : closure;
  return named !== undefined && c.usage.references(named as ts.Declaration).some(({ pos }) => pos > moment.pos);
}

/** Reports each place where a collection that changes is shared with something that would not see the change in PHP. */
export function checkNotShared(c: Context, declaration: ts.Declaration): void {
  const name = declaredName(declaration);
  const isLongLived = ts.isPropertyDeclaration(declaration) || isModuleLevel(declaration);
  const changesInClosures = c.usage
    .writes(declaration)
    .filter((write) => c.usage.isChange(write) && enclosingFunction(write) !== enclosingFunction(declaration));
  for (const reference of c.usage.references(declaration)) {
    const isHandedOut = isStored(c, reference) || (isLongLived && isReturned(reference));
    if (!isHandedOut && !aliasOf(reference)) continue;
    const fate = fateAfter(c, declaration, reference);
    const mayChangeLater = fate === 'kept' && isHandedOut;
    if (mayChangeLater && isLongLived) c.report(reference, 'changingFieldShared', name);
    else if (fate === 'changed' || (mayChangeLater && changesInClosures.some((change) => runsAfter(c, change, reference)))) {
      c.report(reference, 'changedAfterSharing', name);
    }
  }
}
