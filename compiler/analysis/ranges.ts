import ts from 'typescript';
import { enclosingFunction, hasModifier, isAmbient, isAssignment, isModuleLevel, isStandard, isStep } from './syntax.ts';
import { operatorOf, unwrap, walk, withWrappers } from './syntax.ts';
import { Facts } from './facts.ts';
import type { Types } from './types.ts';
import type { Usage } from './usage.ts';

type Test = (node: ts.Expression) => boolean;

const COUNTING_CALLS = /^(charCodeAt|strspn|strcspn|substr_count|crc32|abs)$/;
const SEARCHING_CALLS = /^(indexOf|lastIndexOf|findIndex|findLastIndex|search)$/;
const BIT_OPERATORS = ['&', '|', '^', '<<', '>>'];

function calleeName(node: ts.CallExpression): string {
  const callee = ts.isPropertyAccessExpression(node.expression) ? node.expression.name : node.expression;
  return ts.isIdentifier(callee) ? callee.text : '';
}

/** What a function can give back. Undefined for one that is not ours, or that a subclass could replace. */
function resultsOf(declaration: ts.Declaration): ts.Expression[] | undefined {
  const isFinal =
    ts.isFunctionDeclaration(declaration) ||
    (ts.isMethodDeclaration(declaration) && hasModifier(declaration, ts.ModifierFlags.Private));
  if (!isFinal || !declaration.body || declaration.asteriskToken || declaration.type?.kind !== ts.SyntaxKind.NumberKeyword)
    return undefined;
  const results: ts.Expression[] = [];
  walk(declaration.body, (node) => {
    if (ts.isReturnStatement(node) && node.expression && enclosingFunction(node) === declaration) results.push(node.expression);
  });
  return results;
}

/** Proves facts about numbers, so that the guards for negative offsets and 32-bit overflow can be left out. */
export class Ranges {
  private readonly facts = new Facts();

  constructor(
    private readonly types: Types,
    private readonly usage: Usage,
  ) {}

  valueOf(node: ts.Expression): number | undefined {
    const type = this.types.of(unwrap(node));
    return type.isNumberLiteral() ? type.value : undefined;
  }

  readonly isNonNegative: Test = (wrapped) => {
    const node = unwrap(wrapped);
    const value = this.valueOf(node);
    if (value !== undefined) return value >= 0;
    if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].every(this.isNonNegative);
    if (isStep(node)) return node.operator === ts.SyntaxKind.PlusPlusToken && this.isNonNegative(node.operand);
    if (ts.isCallExpression(node)) return this.returnsNonNegative(node);
    if (ts.isBinaryExpression(node)) {
      const operator = operatorOf(node).replace(/=$/, '');
      if (operator === '') return this.isNonNegative(node.right);
      if (operator === '&') return [node.left, node.right].some((side) => this.isInt32(side) && this.isNonNegative(side));
      if (operator === '+' && (this.valueOf(node.right) ?? 0) > 0) return this.isOffsetOrMissing(node.left);
      return operator === '>>>' || (['+', '*', '%'].includes(operator) && [node.left, node.right].every(this.isNonNegative));
    }
    if (ts.isPropertyAccessExpression(node) && this.types.isOnly(node.expression, 'string', 'list', 'map', 'set')) return true;
    return this.alwaysHolds(node, this.isNonNegative);
  };

  /** At least -1, as a search gives. */
  private readonly isOffsetOrMissing: Test = (wrapped) => {
    const node = unwrap(wrapped);
    if (this.valueOf(node) === -1) return true;
    if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].every(this.isOffsetOrMissing);
    if (isStep(node)) return node.operator === ts.SyntaxKind.PlusPlusToken && this.isOffsetOrMissing(node.operand);
    if (ts.isBinaryExpression(node) && operatorOf(node) === '=') return this.isOffsetOrMissing(node.right);
    if (ts.isBinaryExpression(node) && /^\+=?$/.test(operatorOf(node)))
      return this.isNonNegative(node.right) && this.isOffsetOrMissing(node.left);
    const isSearch =
      ts.isCallExpression(node) &&
      SEARCHING_CALLS.test(calleeName(node)) &&
      isStandard(this.types.declarationOf(node.expression));
    return isSearch || this.alwaysHolds(node, this.isOffsetOrMissing) || this.isNonNegative(node);
  };

  readonly isInt32: Test = (wrapped) => {
    const node = unwrap(wrapped);
    const value = this.valueOf(node);
    if (value !== undefined) return value === (value | 0);
    if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].every(this.isInt32);
    if (ts.isPrefixUnaryExpression(node)) return node.operator === ts.SyntaxKind.TildeToken;
    if (ts.isCallExpression(node)) return calleeName(node) === 'charCodeAt';
    if (ts.isBinaryExpression(node)) {
      return operatorOf(node) === '=' ? this.isInt32(node.right) : BIT_OPERATORS.includes(operatorOf(node).replace(/=$/, ''));
    }
    // PHP's own flags all fit.
    const declaration = ts.isIdentifier(node) ? this.types.declarationOf(node) : undefined;
    if (declaration && isAmbient(declaration)) return !node.getText().startsWith('PHP_INT');
    return this.alwaysHolds(node, this.isInt32);
  };

  private returnsNonNegative(call: ts.CallExpression): boolean {
    const declaration = this.types.declarationOf(call.expression);
    if (!declaration || ts.isOptionalChain(call)) return false;
    if (!isAmbient(declaration))
      return this.facts.prove(this.isNonNegative, declaration, () => resultsOf(declaration)?.every(this.isNonNegative) ?? false);
    const name = calleeName(call);
    if (name === 'max') return call.arguments.some(this.isNonNegative);
    return name === 'min' ? call.arguments.every(this.isNonNegative) : COUNTING_CALLS.test(name);
  }

  /** Whether every value that a variable or private field is ever given passes the test. */
  private alwaysHolds(reference: ts.Expression, test: Test): boolean {
    const declaration =
      ts.isIdentifier(reference) || ts.isPropertyAccessExpression(reference) ? this.types.declarationOf(reference) : undefined;
    if (!declaration || ts.isFunctionLike(declaration) || ts.isOptionalChain(reference)) return false;
    const keepsIt = (write: ts.Expression): boolean => {
      const change = withWrappers(write).parent;
      return (isAssignment(change) || isStep(change)) && test(change as ts.Expression);
    };
    return this.facts.prove(
      test,
      declaration,
      () => (this.firstValues(declaration)?.every(test) ?? false) && this.usage.writes(declaration).every(keepsIt),
    );
  }

  private firstValues(declaration: ts.Declaration): ts.Expression[] | undefined {
    const isPrivateField = ts.isPropertyDeclaration(declaration) && hasModifier(declaration, ts.ModifierFlags.Private);
    if (isPrivateField || ts.isVariableDeclaration(declaration)) return declaration.initializer && [declaration.initializer];
    if (!ts.isParameter(declaration) || declaration.initializer) return undefined;
    const owner = declaration.parent;
    const isHidden = ts.isMethodDeclaration(owner)
      ? hasModifier(owner, ts.ModifierFlags.Private)
      : ts.isFunctionDeclaration(owner) &&
        isModuleLevel(owner) &&
        !hasModifier(owner, ts.ModifierFlags.Export) &&
        ts.getJSDocTags(owner).length === 0;
    if (!isHidden) return undefined;
    const values = this.usage.references(owner).map(({ parent: call }, position, all) => {
      const isDirect = ts.isCallExpression(call) && call.expression === all[position] && !call.arguments.some(ts.isSpreadElement);
      return isDirect ? call.arguments[owner.parameters.indexOf(declaration)] : undefined;
    });
    return values.every((value) => value !== undefined) ? values : undefined;
  }
}
