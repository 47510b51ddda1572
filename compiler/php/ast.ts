/** The part of PHP's grammar that the compiler emits. Names are fully qualified, without the leading backslash. */
export type Expression =
  | { kind: 'literal'; code: string }
  | { kind: 'string'; bytes: string }
  | { kind: 'interpolation'; parts: Expression[] }
  | { kind: 'variable'; name: string }
  | { kind: 'className'; name: string }
  | { kind: 'globalName'; name: string }
  | { kind: 'array'; items: ArrayItem[] }
  | { kind: 'spread'; value: Expression }
  | { kind: 'index'; target: Expression; key: Expression | null }
  | { kind: 'property'; target: Expression; name: string | Expression }
  | { kind: 'classConstant'; owner: Expression; name: string }
  | { kind: 'staticProperty'; owner: Expression; name: string }
  | { kind: 'call'; callee: Expression; args: Expression[] }
  | { kind: 'methodCall'; target: Expression; name: string; args: Expression[] }
  | { kind: 'staticCall'; owner: Expression; name: string; args: Expression[] }
  | { kind: 'new'; owner: Expression; args: Expression[] }
  | { kind: 'prefix'; operator: string; operand: Expression }
  | { kind: 'postfix'; operator: string; operand: Expression }
  | { kind: 'keyword'; keyword: string; operand: Expression }
  | { kind: 'binary'; operator: string; left: Expression; right: Expression }
  | { kind: 'ternary'; test: Expression; then: Expression; otherwise: Expression }
  | { kind: 'closure'; parameters: Parameter[]; captures: Capture[]; body: Statement[] }
  | { kind: 'arrow'; parameters: Parameter[]; result: Expression };

export interface ArrayItem {
  key?: Expression;
  value: Expression;
}
export interface Capture {
  name: string;
  byReference: boolean;
}
export interface TypeDeclaration {
  name: Expression;
  nullable: boolean;
}
export interface Parameter {
  name: string;
  type?: TypeDeclaration | undefined;
  initial?: Expression | undefined;
  variadic?: boolean;
}
export interface SwitchCase {
  test: Expression | null;
  body: Statement[];
}

export type Statement =
  | { kind: 'comment'; text: string }
  | { kind: 'expression'; value: Expression }
  | { kind: 'command'; keyword: 'return' | 'throw' | 'echo' | 'static' | 'break' | 'continue'; value: Expression | null }
  | { kind: 'if'; test: Expression; then: Statement[]; otherwise: Statement[] }
  | { kind: 'while' | 'do'; test: Expression; body: Statement[] }
  | { kind: 'for'; start: Expression[]; test: Expression | null; step: Expression[]; body: Statement[] }
  | { kind: 'foreach'; source: Expression; key: Expression | null; value: Expression; body: Statement[] }
  | { kind: 'switch'; subject: Expression; cases: SwitchCase[] }
  | { kind: 'try'; body: Statement[]; handler: { variable: Expression; body: Statement[] } | null; cleanup: Statement[] | null };

export interface Callable {
  parameters: Parameter[];
  returns: TypeDeclaration | undefined;
  body: Statement[] | null;
}

export type Member = { name: string; comments: string[]; modifiers: string[] } & (
  | { kind: 'constant'; value: Expression }
  | { kind: 'property'; type: TypeDeclaration | undefined; value: Expression | undefined }
  | ({ kind: 'method' } & Callable)
);

export interface ClassDeclaration {
  name: string;
  comments: string[];
  modifier: 'final' | 'abstract' | null;
  parent: string | null;
  members: Member[];
}

/** A function with a fixed PHP name, which hands its arguments to a module's function. */
export interface PublicFunction {
  name: string;
  target: { owner: string; name: string };
}
