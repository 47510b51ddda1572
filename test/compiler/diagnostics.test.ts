import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compile } from '../../compiler/compile.ts';
import { messages } from '../../compiler/diagnostics.ts';
import { projectRoot } from '../../scripts/project-root.ts';

const PARAMETERS =
  'n: number, text: string, list: number[], map: Map<string, number[]>, record: { size: number; items: number[] }';
const inFunction = (body) => `export function f(${PARAMETERS}): unknown { ${body}; return 0; }`;
const inClass = (members) => `export class A { private items: number[] = []; add(): void { this.items.push(1); } ${members} }`;

const refused = {
  unsupportedSyntax: [
    inFunction('for (const key in record) text += key'),
    inFunction('delete (record as { size?: number }).size'),
    inFunction('throw text'),
    inFunction('const pair = (n++, n)'),
    inFunction('const object = { method(): void {} }'),
    inFunction('const [first] = new Set([1])'),
    'export async function f(): Promise<void> {}',
  ],
  unsupportedBuiltin: [
    'JSON.stringify(n)', 'const { message } = new Error()',
    'text.localeCompare(text)',
    'new Date()',
    'Number(text)',
    'n = Infinity',
    'list.includes(1, 2)',
  ].map(inFunction),
  topLevelStatement: ['export function f(): void {} f();'],
  foreignImport: ["import * as shapes from '../../test/compiler/constructs/imported/shapes'; export type S = shapes.Shape;"],
  nameClash: ['export function toUrl(): void {} export function toURL(): void {}'],
  varDeclaration: [inFunction('var old = 1')],
  nonAsciiLiteral: ["text = 'é'", "text = '\\u20ac'", '/é/.test(text)'].map(inFunction),
  utf8Argument: [inFunction('utf8(text)')],
  fraction: ['n = n / 2', 'n /= 2', 'n = 0.5', 'n = Math.sqrt(n)', 'n = Math.floor((n / 2) % 3)'].map(inFunction),
  notBoolean: ['if (text) n++', 'n = n || 1', 'const empty = !list', 'list.filter((item) => item)', 'while (n) n--'].map(
    inFunction,
  ),
  looseEquality: [inFunction('const same = n == 1')],
  identityOfValue: ['const same = list === record.items', '[record].includes(record)'].map(inFunction),
  nullOrUndefined: [
    'export function f(value: string | null | undefined): boolean { return value === null; }',
    'export function f({ name = "" }: { name?: string | null }): unknown { return name; }',
  ],
  operandTypes: [inFunction('n = +text'), 'export function f(a: string | number, b: string | number): boolean { return a < b; }'],
  notText: ['text = `${list}`', 'text += record', '[true].join()'].map(inFunction),
  mixedRepresentation: [
    'export function f(value: string | number[]): number { return value.length; }',
    'export function f(value: { a: 1 } | number[]): boolean { return Array.isArray(value); }',
  ],
  wrongRepresentation: [
    'class A { size = 1; } export const f = (): { size: number } => new A();',
    'class A { size = 1; } export const f = (all: A[]): { size: number }[] => all;',
    'class A { size = 1; } export const f = (): A => ({ size: 2 });',
    'class A { size = 1; } class B { size = 2; } export const f = (): A => new B();',
    'interface Runs { run(): number } export const f = (): Runs => ({ run: () => 1 });',
    'export const f = (items: Set<string> | string[]): Iterable<string> => items;',
  ],
  keyType: ['new Map<boolean, number>().get(true)', "new Set(['a', 1])", 'new Set<object>().has(record)'].map(inFunction),
  notOwner: [
    ...[
      'list.push(1)',
      'list[0] = 1',
      'list.sort((a, b) => a - b)',
      'record.items.pop()',
      "map.get('a')?.push(1)",
      'map.clear()',
      'const alias = list; alias.push(1)',
      'for (const items of map.values()) items.push(1)',
      'const { items } = record; items.push(1)',
      'const same = (all: number[]): number[] => all; const alias = same(list); alias.push(1)',
    ].map(inFunction),
    'export class A { constructor(private items: number[]) {} add(): void { this.items.push(1); } }',
    'export class A { items: number[] = []; add(): void { this.items.push(1); } }',
  ],
  changedAfterSharing: [
    'const own = [1]; const holder = { own }; own.push(2)',
    'const own = [1]; const alias = own; own.push(2); n = alias.length',
    'const own = [1]; const all: number[][] = []; while (n-- > 0) { own.push(n); all.push(own); }',
    'const own = [1]; const add = (): number => own.push(2); const holder = [own]; add()',
    'const own = [1]; const wrap = (items: number[]) => ({ items }); const holder = wrap(own); own.push(2)',
  ].map(inFunction),
  changingFieldShared: [
    inClass('all(): readonly number[] { return this.items; }'),
    inClass('view(): unknown { return { items: this.items }; }'),
  ],
  changedWhileIterated: [inFunction('const queue = [1]; for (const item of queue) if (item < 5) queue.push(item + 1)')],
  recordChanged: ['record.size = 1', 'record.size++'].map(inFunction),
  unboundMethod: [inClass('later(): () => void { return this.add; }')],
  accessor: [inClass('get size(): number { return 1; }')],
  staticInitializer: [inClass('static shared = new A();'), 'let started = Date.now(); export const f = (): number => started++;'],
  callbackParameters: [inFunction('list.map((item, i, all) => item + i + all.length)')],
  sortWithoutComparator: [inFunction('list.toSorted()')],
  statefulPattern: [inFunction('/a/g.test(text)')],
  unknownFlags: ["export const f = (pattern: RegExp): string => 'a'.replace(pattern, '');"],
  unsupportedPattern: ['/a/u.test(text)', '/a/y.exec(text)', '/\\u0041/.test(text)'].map(inFunction),
  replacementPattern: [inFunction("text.replace(/a/, '$`')")],
  undefinedForPhp: ['declare function pause(seconds?: number): void; export const f = (n?: number): void => pause(n);'],
  typescript: [inFunction('n = text')],
};

const accepted = [
  inFunction(
    'let own: number[] = []; const all: number[][] = []; while (n-- > 0) { own.push(n); if (n % 2 === 0) { all.push(own); own = []; } }',
  ),
  inFunction('const all: number[][] = []; while (n-- > 0) { const own: number[] = []; own.push(n); all.push(own); }'),
  inFunction('const own = [1]; const count = (items: number[]): number => items.length; count(own); own.push(2)'),
  inFunction('const own = new Map(map); for (const [key] of own) own.delete(key)'),
  inClass('take(): number[] { const taken = this.items; this.items = []; return taken; }'),
  inClass('first(): number { const items = this.items; return items[0] ?? 0; }'),
  'export function f(value: string | null | undefined): boolean { return value === null || value === undefined; }',
];

/** Compiles each snippet as line 2 of a file of its own, all in one program. */
function compileAll(snippets) {
  mkdirSync(join(projectRoot, '.cache'), { recursive: true });
  const folder = mkdtempSync(join(projectRoot, '.cache/snippets-'));
  const entries = snippets.map((_, position) => join(folder, `snippet${position}.ts`));
  entries.forEach((entry, position) => writeFileSync(entry, `export {};\n${snippets[position]}\n`));
  try {
    compile({ entries });
    throw new Error('Nothing was refused');
  } catch (error) {
    if (!error.diagnostics) throw error;
    return {
      error,
      diagnosticsOf: (snippet) => error.diagnostics.filter(({ file }) => file === entries[snippets.indexOf(snippet)]),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const { error, diagnosticsOf } = compileAll([...Object.values(refused).flat(), ...accepted]);

describe.each(Object.entries(refused))('%s', (rule, snippets) => {
  test.each(snippets)('%s', (snippet) => {
    expect(diagnosticsOf(snippet).map((found) => [found.rule, found.line])).toContainEqual([rule, 2]);
  });
});

test.each(accepted)('accepts %s', (snippet) => {
  expect(diagnosticsOf(snippet)).toEqual([]);
});

test('every diagnostic has a test', () => {
  expect(Object.keys(refused)).toEqual(expect.arrayContaining(Object.keys(messages)));
});

test('an error gives file, line and advice', () => {
  expect(error.message).toMatch(/snippet\d+\.ts:2: == and != convert differently in PHP\. Use === or !==\./);
});
