import { readFileSync } from 'node:fs';
import type { PublicFunction } from './php/ast.ts';
import { RUNTIME_CLASS } from './php/nodes.ts';
import { splitName } from './php/printer.ts';
import { quoteBytes } from './php/strings.ts';

export interface PrintedClass {
  name: string;
  /** The file that it was compiled from. */
  origin: string;
  code: string;
}

const DECLARER = 'declareVpdbClass';

const AUTOLOADER = `// A class is declared when it is first used, so a request pays only for the code that it runs.
namespace {
if (\\function_exists('Vpdb\\${DECLARER}')) {
\treturn;
}
\\spl_autoload_register(static function (string $class): void {
\t$declare = \\substr($class, 0, (int) \\strrpos($class, '\\\\')) . '\\${DECLARER}';
\tif (\\function_exists($declare)) {
\t\t$declare($class);
\t}
});
}`;

function inNamespace(namespace: string, code: string): string {
  return `namespace ${namespace && `${namespace} `}{\n${code}\n}`;
}

/** PHP declares a function inside `if` only when it gets there, so that including the file again does no harm. */
function unlessDeclared(name: string, code: string): string {
  return inNamespace(splitName(name).namespace, `if (!\\function_exists(${quoteBytes(name)})) {\n${code}\n}`);
}

function declarer(namespace: string, classes: PrintedClass[]): string {
  const cases = classes.map(({ name, origin, code }) => `case ${splitName(name).local}::class: // ${origin}\n${code}\nbreak;\n`);
  const code = `function ${DECLARER}(string $class): void {\nswitch ($class) {\n\n${cases.join('\n')}\n}\n}`;
  return unlessDeclared(namespace ? `${namespace}\\${DECLARER}` : DECLARER, code);
}

function forwarder({ name, target }: PublicFunction): string {
  const call = `\\${target.owner}::${target.name}(...$arguments)`;
  return unlessDeclared(name, `\tfunction ${splitName(name).local}(...$arguments) {\n\t\treturn ${call};\n\t}`);
}

/** Lays the compiled code out as braced namespaces, ready to follow an open tag. */
export function link(classes: PrintedClass[], functions: PublicFunction[]): string {
  const runtime = readFileSync(new URL('runtime.php', import.meta.url), 'utf8')
    .replace('<?php', '')
    .trim();
  const all = [{ name: RUNTIME_CLASS, origin: 'compiler/runtime.php', code: runtime }, ...classes];
  const namespaceOf = ({ name }: PrintedClass): string => splitName(name).namespace;
  const declarers = [...new Set(all.map(namespaceOf))].map((namespace) =>
    declarer(
      namespace,
      all.filter((one) => namespaceOf(one) === namespace),
    ),
  );
  return `${[AUTOLOADER, ...declarers, ...functions.map(forwarder)].join('\n\n')}\n`;
}
