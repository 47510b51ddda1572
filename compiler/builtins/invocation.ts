import ts from 'typescript';
import type { Context } from '../context.ts';
import { refuse } from '../diagnostics.ts';
import type { Expression, Statement } from '../php/ast.ts';
import { packArguments } from '../visitors/arguments.ts';
import { changeable } from '../visitors/assignment.ts';
import { listOrGenerator } from '../visitors/iteration.ts';

export type Builtins = Readonly<Record<string, (call: Invocation) => Expression>>;
/** Shorter forms for calls whose result is not used. */
export type Effects = Readonly<Record<string, (call: Invocation) => Statement[] | undefined>>;

/** One call of a standard function or method. */
export class Invocation {
  readonly count: number;
  readonly name: string;
  readonly receiver: ts.Expression;

  constructor(
    readonly c: Context,
    readonly node: ts.CallExpression,
  ) {
    const callee = node.expression;
    this.count = node.arguments.length;
    this.name = (ts.isPropertyAccessExpression(callee) ? callee.name : callee).getText();
    this.receiver = ts.isPropertyAccessExpression(callee) ? callee.expression : callee;
  }

  self(): Expression {
    return this.c.types.mayBe(this.receiver, 'match') ? listOrGenerator(this.c, this.receiver) : this.c.expression(this.receiver);
  }

  /** The receiver, to be changed in place. */
  owner(): Expression {
    return changeable(this.c, this.receiver);
  }

  argumentNode(position: number): ts.Expression {
    return this.node.arguments[position] ?? this.unsupported();
  }

  argument(position: number): Expression {
    return this.c.expression(this.argumentNode(position));
  }

  arguments(from = 0): Expression[] {
    return packArguments(this.node.arguments.slice(from).map((argument) => this.c.expression(argument)));
  }

  /** Refuses the forms with further arguments, which PHP's function would ignore or read differently. */
  atMost(count: number): this {
    return this.count > count ? this.unsupported() : this;
  }

  /** How many parameters the callback at `position` declares. */
  arity(position: number, most: number): number {
    const node = this.argumentNode(position);
    const arity = Math.max(
      0,
      ...this.c.types
        .of(node)
        .getCallSignatures()
        .map(({ parameters }) => parameters.length),
    );
    return arity > most ? refuse(node, 'callbackParameters', this.name) : arity;
  }

  resultType(position: number): ts.Type {
    return this.c.types.of(this.argumentNode(position)).getCallSignatures()[0]?.getReturnType() ?? this.unsupported();
  }

  /** The value of a string argument that is known at compile time. */
  text(position: number): string | undefined {
    const type = this.c.types.of(this.argumentNode(position));
    return type.isStringLiteral() ? type.value : undefined;
  }

  /** Whether a string argument is one of some texts known at compile time, none of them empty. */
  isNeverEmpty(position: number): boolean {
    const { types } = this.c;
    return types.members(types.of(this.argumentNode(position))).every((type) => type.isStringLiteral() && type.value !== '');
  }

  unsupported(): never {
    return refuse(this.node, 'unsupportedBuiltin', `This form of ${this.name}()`);
  }
}
