import { join, relative } from 'node:path';
import ts from 'typescript';
import { projectRoot } from '../scripts/project-root.ts';
import { Context } from './context.ts';
import { CompileError, type Diagnostic } from './diagnostics.ts';
import { link, type PrintedClass } from './link.ts';
import type { ClassDeclaration, Member, PublicFunction } from './php/ast.ts';
import * as php from './php/nodes.ts';
import { printClass } from './php/printer.ts';
import { ownFiles, reachableFrom, readProject, typeErrors } from './program.ts';
import { BUILD_CLASS } from './visitors/identifier.ts';
import { visitModule } from './visitors/module.ts';

export interface CompileOptions {
  /** Absolute paths. These files and what they import are emitted. */
  entries: readonly string[];
  /** Whether to check the rest of src/ too. */
  checkAll?: boolean;
  /** Byte strings for ambient constants that the build fills in. */
  constants?: Readonly<Record<string, string>>;
  /** PHP names for functions of the first entry, beside those given by `@php`. */
  publicNames?: Readonly<Record<string, string>>;
}

export interface Compiled {
  /** Braced namespaces, without an open tag. */
  code: string;
  /** For each entry, the PHP class that holds its functions. */
  entryClasses: string[];
}

function buildConstants(c: Context): ClassDeclaration {
  const members = [...c.usedConstants].sort().map((name): Member => ({
    kind: 'constant',
    name,
    comments: [],
    modifiers: ['public'],
    value: php.string(c.buildConstants[name] ?? ''),
  }));
  return { name: BUILD_CLASS, comments: [], modifier: 'final', parent: null, members };
}

function distinctInOrder(diagnostics: Diagnostic[]): Diagnostic[] {
  const distinct = new Map(diagnostics.map((one) => [`${one.file}:${one.line}:${one.message}`, one]));
  return [...distinct.values()].sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line);
}

/** Throws a CompileError that lists every error found. */
export function compile({ entries, checkAll = false, constants = {}, publicNames = {} }: CompileOptions): Compiled {
  const { options, fileNames } = readProject(join(projectRoot, 'tsconfig.json'));
  const roots = [...fileNames.filter((name) => checkAll || name.endsWith('.d.ts')), ...entries];
  const program = ts.createProgram(roots, { ...options, allowImportingTsExtensions: true });
  const files = ownFiles(program);
  const errors = typeErrors(
    program,
    files.filter((file) => checkAll || !file.isDeclarationFile),
  );
  const sources = files.filter((file) => !file.isDeclarationFile);
  const c = new Context(program.getTypeChecker(), sources, join(projectRoot, 'src'), constants);
  const reachable = reachableFrom(program, entries);
  const classes: PrintedClass[] = [];
  const functions: PublicFunction[] = [];
  const add = (declaration: ClassDeclaration, origin: string): number =>
    classes.push({ name: declaration.name, origin, code: printClass(declaration) });
  // Types cannot be trusted in a file that has type errors.
  for (const file of sources.filter(({ fileName }) => !errors.some((error) => error.file === fileName))) {
    const module = visitModule(c, file);
    if (!reachable.has(file)) continue;
    for (const declaration of module.classes) add(declaration, relative(projectRoot, file.fileName).replaceAll('\\', '/'));
    functions.push(...module.functions);
  }
  if (errors.length + c.diagnostics.length > 0) throw new CompileError(distinctInOrder([...errors, ...c.diagnostics]));
  add(buildConstants(c), 'filled in by the build');
  const entryClasses = entries.map((entry) => {
    const file = program.getSourceFile(entry);
    if (!file) throw new CompileError([{ rule: 'typescript', file: entry, line: 1, message: 'This file does not exist.' }]);
    return c.names.ofModule(file);
  });
  functions.push(
    ...Object.entries(publicNames).map(([name, fixed]) => ({ name: fixed, target: { owner: entryClasses[0] ?? '', name } })),
  );
  return { code: link(classes, functions), entryClasses };
}
