import type ts from 'typescript';
import { Names } from './analysis/names.ts';
import { Ranges } from './analysis/ranges.ts';
import { Types } from './analysis/types.ts';
import { Usage } from './analysis/usage.ts';
import { Variables } from './analysis/variables.ts';
import { CompileError, type Details, type Diagnostic, diagnosticAt, type Rule } from './diagnostics.ts';
import type { Expression, Statement } from './php/ast.ts';
import * as php from './php/nodes.ts';
import { visitCondition, visitEffect, visitExpression } from './visitors/expression.ts';
import { visitStatement } from './visitors/statement.ts';

/** What every visitor needs: the analyses, the list of errors, and the way back into the other visitors. */
export class Context {
  readonly types: Types;
  readonly names: Names;
  readonly usage: Usage;
  readonly variables: Variables;
  readonly ranges: Ranges;
  readonly diagnostics: Diagnostic[] = [];
  /** Nodes whose value is at hand already, such as the checked receiver of `?.`. */
  readonly substitutes = new Map<ts.Node, Expression>();
  readonly moduleValues = new Map<ts.Node, Expression>();
  readonly checkedOwners = new Set<ts.Declaration>();
  /** The build's constants that the code has used. */
  readonly usedConstants = new Set<string>();

  constructor(
    readonly checker: ts.TypeChecker,
    files: readonly ts.SourceFile[],
    root: string,
    readonly buildConstants: Readonly<Record<string, string>>,
  ) {
    this.types = new Types(checker, files);
    this.names = new Names(root, files);
    this.usage = new Usage(checker, this.types);
    this.variables = new Variables(this.types, this.usage);
    this.ranges = new Ranges(this.types, this.usage);
  }

  expression(node: ts.Expression): Expression {
    return this.substitutes.get(node) ?? this.recovering(() => visitExpression(this, node), php.variable('refused'));
  }

  condition(node: ts.Expression): Expression {
    return visitCondition(this, node);
  }

  /** An expression whose value is not used. */
  effect(node: ts.Expression): Statement[] {
    return visitEffect(this, node);
  }

  statement(node: ts.Statement): Statement[] {
    return this.recovering(() => visitStatement(this, node), []);
  }

  temporary(node: ts.Node, hint: string): Expression {
    return php.variable(this.variables.temporary(node, hint));
  }

  /** For a value that is needed twice: the expression to evaluate first, and the one to use from then on. */
  reusable(node: ts.Node, value: Expression, hint = 'value'): [Expression, Expression] {
    if (php.isRepeatable(value)) return [value, value];
    const temporary = this.temporary(node, hint);
    return [php.assign(temporary, value), temporary];
  }

  report<R extends Rule>(node: ts.Node, rule: R, ...details: Details<R>): void {
    this.diagnostics.push(diagnosticAt(node, rule, ...details));
  }

  recovering<T>(compile: () => T, fallback: T): T {
    try {
      return compile();
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      this.diagnostics.push(...error.diagnostics);
      return fallback;
    }
  }
}
