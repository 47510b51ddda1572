import { relative } from 'node:path';
import type ts from 'typescript';

/** Everything that the compiler refuses, with what to write instead. */
export const messages = {
  unsupportedSyntax: (what: string) => `${what} has no PHP equivalent. Write it with the constructs in docs/typescript-subset.md.`,
  unsupportedBuiltin: (what: string) => `${what} is not compiled. Use a loop, or declare PHP's own function in src/platform/.`,
  topLevelStatement: () => 'A module runs nothing when it loads. Move this into a function.',
  foreignImport: () => 'Only TypeScript files of the project can be imported, by name. Write `import { name } from \'./file\'`.',
  nameClash: (name: string) => `PHP ignores case, and already has something named ${name} here. Rename one of them.`,
  varDeclaration: () => '`var` ignores blocks. Use `const` or `let`.',
  nonAsciiLiteral: () => 'Strings are bytes. Write \\xNN escapes, or wrap the literal in utf8().',
  utf8Argument: () => 'utf8() takes a literal. Wrap each literal part on its own.',
  fraction: () => 'Numbers are integers. Put this inside Math.floor(), ceil(), round() or trunc(), or before .toFixed().',
  notBoolean: (type: string) => `PHP and JavaScript disagree on what is true, and this is ${type}. Compare it explicitly.`,
  looseEquality: () => '== and != convert differently in PHP. Use === or !==.',
  identityOfValue: () => 'Arrays, records, Maps and Sets have no identity in PHP. Compare their fields, or use a class.',
  nullOrUndefined: () => 'PHP cannot tell null from undefined here. Test for the one that the type holds, or use `?? null` first.',
  operandTypes: (operator: string) => `${operator} needs two numbers or two strings. Narrow or convert the operands first.`,
  notText: (type: string) => `${type} turns into different text in PHP. Narrow it to a string, number or boolean.`,
  mixedRepresentation: (type: string) => `${type} is stored in more than one way in PHP. Narrow it first.`,
  wrongRepresentation: (from: string, to: string) =>
    `${from} is stored differently from ${to} in PHP. Give records an interface without methods, and instances one that their class implements.`,
  keyType: () => 'The keys of a Map or Set are all strings or all numbers. Use a string or a number that stands for the value.',
  notOwner: () => 'PHP would change a copy. Change a collection only through a local variable with a fresh value, or a private field.',
  changedAfterSharing: (name: string) => `${name} was stored elsewhere, and PHP stored a copy. Finish changing it first, or store a copy.`,
  changingFieldShared: (name: string) => `${name} changes later, and PHP would hand out a copy. Copy it here: [...list], new Map(map).`,
  changedWhileIterated: () => 'PHP loops over a copy and would miss this change. Loop over a copy, or use `while` with an index.',
  recordChanged: () => 'A record never changes. Make a new one with { ...record, field }, or use a class.',
  unboundMethod: () => 'A method is not a value. Wrap the call in an arrow function.',
  accessor: () => 'Getters and setters are not compiled. Write a method.',
  staticInitializer: () => 'PHP needs a constant here. Start with null and fill it in a method, or use a module constant.',
  callbackParameters: (method: string) => `This callback takes more parameters than ${method}() passes in PHP. Use a for-of loop.`,
  sortWithoutComparator: () => 'Without a comparator, JavaScript sorts even numbers as text. Pass one: (a, b) => a - b.',
  statefulPattern: () => 'The g and y flags make this pattern keep a position, which PHP does not. Drop the flag, or use matchAll().',
  unknownFlags: () => 'The flags of this pattern are not known here. Use a literal or a constant, or call replaceAll().',
  unsupportedPattern: (what: string) => `${what} means something else to PCRE. Match bytes, with the flags g, i, m and s only.`,
  replacementPattern: () => 'A `$` in this replacement is expanded differently in PHP. Pass a function that returns the text.',
  undefinedForPhp: () => 'PHP would get null here instead of no argument. Give a value with `??`, or leave the argument out.',
} satisfies Record<string, (...details: string[]) => string>;

export type Rule = keyof typeof messages;
export type Details<R extends Rule> = Parameters<(typeof messages)[R]>;

export interface Diagnostic {
  rule: Rule | 'typescript';
  file: string;
  line: number;
  message: string;
}

export function diagnosticAt<R extends Rule>(node: ts.Node, rule: R, ...details: Details<R>): Diagnostic {
  const file = node.getSourceFile();
  const message = (messages[rule] as (...details: string[]) => string)(...details);
  return { rule, file: file.fileName, line: file.getLineAndCharacterOfPosition(node.getStart()).line + 1, message };
}

export class CompileError extends Error {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(({ file, line, message }) => `${relative('.', file)}:${line}: ${message}`).join('\n'));
  }
}

/** Gives up on the current statement. The compiler notes the error and goes on with the next. */
export function refuse<R extends Rule>(node: ts.Node, rule: R, ...details: Details<R>): never {
  throw new CompileError([diagnosticAt(node, rule, ...details)]);
}
