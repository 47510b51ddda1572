import ts from 'typescript';
import type { Capture } from '../php/ast.ts';
import { declaredName } from './names.ts';
import { contains, enclosingFunction, isModuleLevel, walk, withWrappers } from './syntax.ts';
import type { Types } from './types.ts';
import type { Usage } from './usage.ts';

export const SUPERGLOBALS = new Set(['GLOBALS', '_SERVER', '_GET', '_POST', '_FILES', '_COOKIE', '_SESSION', '_REQUEST', '_ENV']);

/** `scope` is where the name is in use. */
interface Slot {
  name: string;
  scope: ts.Node;
}

export function isLocal(node: ts.Declaration | undefined): node is ts.Declaration {
  if (!node) return false;
  return (
    ts.isParameter(node) ||
    ts.isBindingElement(node) ||
    ((ts.isVariableDeclaration(node) || ts.isFunctionDeclaration(node)) &&
      !isModuleLevel(node) &&
      !node.getSourceFile().isDeclarationFile)
  );
}

export function scopeOf(node: ts.Node): ts.Node {
  return (
    ts.findAncestor(
      node.parent,
      (ancestor) =>
        ts.isBlock(ancestor) ||
        ts.isFunctionLike(ancestor) ||
        ts.isCaseBlock(ancestor) ||
        ts.isCatchClause(ancestor) ||
        ts.isIterationStatement(ancestor, false),
    ) ?? rootOf(node)
  );
}

/** The method, function or constant of a module in which a node lies. Field initializers count as part of the constructor. */
function rootOf(node: ts.Node): ts.Node {
  const root = ts.findAncestor(node, ({ parent }) => !parent || ts.isSourceFile(parent) || ts.isClassLike(parent)) ?? node;
  return ts.isPropertyDeclaration(root) || ts.isConstructorDeclaration(root) ? root.parent : root;
}

/** Maps JavaScript's block scopes and closures onto PHP's, where a variable belongs to its whole function. */
export class Variables {
  private readonly names = new Map<ts.Node, string>();
  private readonly slots = new Map<ts.Node, Slot[]>();

  constructor(
    private readonly types: Types,
    private readonly usage: Usage,
  ) {}

  nameOf(declaration: ts.Declaration): string {
    const name =
      this.names.get(declaration) ??
      this.reserve(declaredName(declaration), this.isShared(declaration) ? rootOf(declaration) : scopeOf(declaration));
    this.names.set(declaration, name);
    return name;
  }

  /** A name that nothing else uses in the block around `node`. */
  temporary(node: ts.Node, hint: string): string {
    return this.reserve(hint, ts.isParameter(node) ? node.parent : scopeOf(node), true);
  }

  captures(closure: ts.Node): Capture[] {
    const free = new Set<ts.Declaration>();
    walk(closure, (node) => {
      if (!ts.isIdentifier(node) || ts.isTypeQueryNode(node.parent)) return;
      if (ts.isPropertyAccessExpression(node.parent) && node.parent.name === node) return;
      if (ts.isBindingElement(node.parent) && node.parent.propertyName === node) return;
      const declaration = this.types.declarationOf(node);
      if (!isLocal(declaration) || ts.getNameOfDeclaration(declaration) === node) return;
      if (declaration === closure || !contains(closure, declaration)) free.add(declaration);
    });
    return [...free].map((declaration) => ({
      name: this.nameOf(declaration),
      byReference: this.needsReference(declaration, closure),
    }));
  }

  /** Whether some closure holds it by reference. */
  isShared(declaration: ts.Declaration): boolean {
    const home = enclosingFunction(declaration);
    return this.usage.references(declaration).some((reference) => {
      if (!ts.isIdentifier(reference)) return false;
      for (let closure = enclosingFunction(reference); closure && closure !== home; closure = enclosingFunction(closure)) {
        if (this.needsReference(declaration, closure)) return true;
      }
      return false;
    });
  }

  private needsReference(declaration: ts.Declaration, closure: ts.Node): boolean {
    // Function declarations move to the top of their block, ahead of the variables that they use.
    const hoisted = ts.findAncestor(closure, (node) => ts.isFunctionDeclaration(node) && node.parent === scopeOf(declaration));
    if (hoisted || (!ts.isFunctionDeclaration(declaration) && closure.pos < declaration.end)) return true;
    const scope = scopeOf(declaration);
    const writes = this.usage
      .writes(declaration)
      .filter((write) => ts.isIdentifier(write) && !(ts.isForStatement(scope) && !contains(scope.statement, write)));
    const home = enclosingFunction(declaration);
    if (writes.some((write) => enclosingFunction(write) !== home)) return true;
    return writes.length > 0 && !(enclosingFunction(closure) === home && this.runsAtOnce(closure));
  }

  private runsAtOnce(closure: ts.Node): boolean {
    const call = withWrappers(closure).parent;
    if (!ts.isCallExpression(call) || !ts.isPropertyAccessExpression(call.expression)) return false;
    return (
      this.types.isOnly(call.expression.expression, 'list', 'string') &&
      !/^(push|unshift|splice|fill|concat|with)$/.test(call.expression.name.text)
    );
  }

  private reserve(base: string, scope: ts.Node, temporary = false): string {
    const root = rootOf(scope);
    const slots = this.slots.get(root) ?? [];
    const isTaken = (name: string): boolean =>
      name === 'this' ||
      SUPERGLOBALS.has(name) ||
      slots.some((slot) => slot.name === name && (contains(slot.scope, scope) || contains(scope, slot.scope)));
    const stem = temporary ? `_${base}` : base;
    let name = stem;
    for (let suffix = 2; isTaken(name); suffix++) name = `${stem}${suffix}`;
    this.slots.set(root, [...slots, { name, scope }]);
    return name;
  }
}
