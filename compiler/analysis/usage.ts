import ts from 'typescript';
import { isAssignmentTarget, walk, withWrappers } from './syntax.ts';
import { COLLECTIONS, type Types } from './types.ts';

const CHANGING_METHODS = new Set([
  'push',
  'pop',
  'shift',
  'unshift',
  'splice',
  'sort',
  'reverse',
  'fill',
  'set',
  'add',
  'delete',
  'clear',
]);

export function isOutParameter(parameter: ts.Declaration | undefined): boolean {
  const type = parameter && ts.isParameter(parameter) ? parameter.type : undefined;
  return type !== undefined && ts.isTypeReferenceNode(type) && type.typeName.getText() === 'Out';
}

/** Where each variable, field and function is used in the file that declares it, and how. */
export class Usage {
  private readonly files = new Map<ts.SourceFile, Map<ts.Declaration, ts.Expression[]>>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly types: Types,
  ) {}

  /** Identifiers for a variable; whole property accesses for a field. */
  references(declaration: ts.Declaration): readonly ts.Expression[] {
    const file = declaration.getSourceFile();
    const index = this.files.get(file) ?? this.index(file);
    this.files.set(file, index);
    return index.get(declaration) ?? [];
  }

  isReassignment(reference: ts.Expression): boolean {
    return isAssignmentTarget(reference) || this.isFilledByCall(reference);
  }

  /** Whether a collection is changed in place here. */
  isChange(reference: ts.Expression): boolean {
    const outer = withWrappers(reference);
    const access = outer.parent;
    if (!(ts.isPropertyAccessExpression(access) || ts.isElementAccessExpression(access)) || access.expression !== outer)
      return false;
    const changes =
      isAssignmentTarget(access) || (ts.isPropertyAccessExpression(access) && CHANGING_METHODS.has(access.name.text));
    return changes && this.types.mayBe(outer, ...COLLECTIONS);
  }

  writes(declaration: ts.Declaration): ts.Expression[] {
    return this.references(declaration).filter((reference) => this.isReassignment(reference) || this.isChange(reference));
  }

  private isFilledByCall(reference: ts.Expression): boolean {
    const call = reference.parent;
    if (!ts.isCallExpression(call) || call.expression === reference) return false;
    return isOutParameter(
      this.checker.getResolvedSignature(call)?.parameters[call.arguments.indexOf(reference)]?.valueDeclaration,
    );
  }

  private index(file: ts.SourceFile): Map<ts.Declaration, ts.Expression[]> {
    const index = new Map<ts.Declaration, ts.Expression[]>();
    walk(file, (node) => {
      if (!ts.isMemberName(node) || ts.isTypeQueryNode(node.parent) || ts.isTypeReferenceNode(node.parent)) return;
      const declaration = this.types.declarationOf(node);
      if (declaration?.getSourceFile() !== file || ts.getNameOfDeclaration(declaration) === node) return;
      const references = index.get(declaration) ?? [];
      references.push(
        ts.isPropertyAccessExpression(node.parent) && node.parent.name === node ? node.parent : (node as ts.Identifier),
      );
      index.set(declaration, references);
    });
    return index;
  }
}
