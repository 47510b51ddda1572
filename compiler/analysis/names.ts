import { relative } from 'node:path';
import ts from 'typescript';
import { isAmbient, isStandard } from './syntax.ts';

const RESERVED = new Set(
  `abstract and array as bool break callable case catch class clone const continue declare default die do echo
  else elseif empty enddeclare endfor endforeach endif endswitch endwhile enum eval exit extends false final finally float fn for
  foreach function global goto if implements include instanceof insteadof int interface isset iterable list match mixed namespace
  never new null numeric object or parent print private protected public readonly require resource return self static string switch
  throw trait true try unset use var void while xor yield`.split(/\s+/),
);

export const STANDARD_ERRORS = new Map([
  ['Error', 'Exception'],
  ['RangeError', 'RangeException'],
  ['TypeError', 'TypeError'],
]);

const unreserved = (name: string): string => (RESERVED.has(name.toLowerCase()) ? `${name}_` : name);
const pascalCase = (name: string): string => name.replace(/(?:[^a-zA-Z\d]+|^)(.?)/g, (_, first: string) => first.toUpperCase());

/** The name in a `@php` comment. */
export function fixedName(node: ts.Node): string | undefined {
  const tag = ts.getJSDocTags(node).find(({ tagName }) => tagName.text === 'php');
  return /[\w\\]+/.exec(ts.getTextOfJSDocComment(tag?.comment) ?? '')?.[0].replace(/^\\/, '');
}

export function declaredName(node: ts.Declaration): string {
  const name = ts.getNameOfDeclaration(node);
  return name && 'text' in name ? name.text.replace('#', '').replaceAll('$', '_') : 'default';
}

/** The name of a function, constant or class that PHP or WordPress provides. */
export function ambientName(node: ts.Declaration): string {
  return fixedName(node) ?? declaredName(node);
}

/** PHP names for classes and modules: a folder is a namespace, and a module's functions and constants share one class. */
export class Names {
  private readonly assigned = new Map<ts.Node, string>();
  private readonly taken = new Set(['vpdb\\runtime']);

  constructor(
    private readonly root: string,
    files: readonly ts.SourceFile[],
  ) {
    const classes = files.flatMap((file) => file.statements.filter(ts.isClassDeclaration)).filter((node) => !isAmbient(node));
    for (const node of classes) {
      const { namespace, module } = this.locate(node.getSourceFile());
      const name = declaredName(node);
      this.claim(node, fixedName(node) ?? `${namespace}\\${unreserved(name)}`, `${namespace}\\${module}${name}`);
    }
    for (const file of files) {
      const { namespace, module } = this.locate(file);
      this.claim(file, `${namespace}\\${module}Module`, `${namespace}\\${module}Functions`);
    }
  }

  ofClass(node: ts.Declaration): string {
    return (
      this.assigned.get(node) ?? (isStandard(node) ? STANDARD_ERRORS.get(declaredName(node)) : undefined) ?? ambientName(node)
    );
  }

  ofModule(node: ts.Node): string {
    return this.assigned.get(node.getSourceFile()) ?? 'Vpdb\\Module';
  }

  private locate(file: ts.SourceFile): { namespace: string; module: string } {
    const parts = relative(this.root, file.fileName)
      .replace(/\.ts$/, '')
      .split(/[\\/]/)
      .map(pascalCase)
      .filter(Boolean)
      .map((part) => part.replace(/^\d/, '_$&'));
    return { namespace: ['Vpdb', ...parts.slice(0, -1).map(unreserved)].join('\\'), module: parts.at(-1) ?? '' };
  }

  private claim(node: ts.Node, preferred: string, fallback: string): void {
    let name = this.taken.has(preferred.toLowerCase()) ? fallback : preferred;
    while (this.taken.has(name.toLowerCase())) name += '_';
    this.taken.add(name.toLowerCase());
    this.assigned.set(node, name);
  }
}
