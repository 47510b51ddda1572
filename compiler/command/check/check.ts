import { join, resolve } from 'node:path';
import { bundledFiles } from '../../../src/definitions/bundled';
import { filesOfKind } from '../../../src/definitions/discovery';
import { checkFolder } from '../../../src/definitions/folder-check';
import { entitiesOf } from '../../../src/definitions/part';
import { describeProblem, type Problem } from '../../../src/definitions/problem';
import { readDefinitionFile } from '../../../src/definitions/readers/definition-file';
import { closestName } from '../../../src/definitions/suggestion';
import { listFolder, readFile } from '../../../src/platform/files';
import { installPhpFunctions } from '../../php-in-node.ts';
import { declaredFunctions, PhpSyntaxError } from './declared-functions.ts';

// The drop-in's code holds strings as bytes.
const toBytes = (text: string) => Buffer.from(text).toString('latin1');
const toText = (bytes: string) => Buffer.from(bytes, 'latin1').toString();

/** PHP ignores case and a leading backslash. */
const comparable = (name: string) => name.replace(/^\\/, '').toLowerCase();

function namedFunctions(schema: string | null): string[] {
  return entitiesOf([readDefinitionFile('schema', '', schema)]).flatMap(({ valueReferences, ignoredColumns }) => [
    ...valueReferences.flatMap(({ reference: { target } }) => (target.startsWith('@') ? [target.slice(1)] : [])),
    ...[...ignoredColumns.values()].filter((name) => name !== null),
  ]);
}

function missingFunctions(schemaPath: string, declared: string[]): Problem[] {
  const schema = readFile(schemaPath);
  // The drop-in has the functions that its own definitions name.
  const known = [...declared, ...[...bundledFiles().values()].flatMap((file) => namedFunctions(file))].map(comparable);
  // Without NUL bytes, the names in a UTF-16 file can be found too.
  const lines = (schema ?? '').replaceAll('\0', '').split(/\r\n?|\n/).map((line) => line.replaceAll('\\\\', '\\'));
  return [...new Set(namedFunctions(schema))].filter((name) => !known.includes(comparable(name))).map((name) => {
    const closest = closestName(name.replace(/^\\/, ''), declared);
    const line = lines.findIndex((text) => text.split(/['"\s]/).includes(`@${name}`));
    const advice = closest === null ? 'Define it there.' : `Did you mean "@${closest}"?`;
    return { path: schemaPath, line: Math.max(line, 0) + 1, message: `hooks.php has no function or public static method "${name}". ${advice}` };
  });
}

function hookProblems(given: string): Problem[] {
  const folder = is_dir(`${given}/.versionpress`) ? `${given}/.versionpress` : given;
  try {
    const declared = declaredFunctions(resolve(join(toText(folder), 'hooks.php'))).map(toBytes);
    return filesOfKind(listFolder(folder).map((name) => `${folder}/${name}`), 'schema').flatMap((path) => missingFunctions(path, declared));
  } catch (error) {
    if (!(error instanceof PhpSyntaxError)) throw error;
    return [{ path: toBytes(error.path), line: error.line, message: toBytes(error.message) }];
  }
}

export function check(plugin: string): number {
  installPhpFunctions();
  const folder = toBytes(plugin).replace(/(.)[\\/]+$/, '$1');
  const problems = [...checkFolder(folder), ...hookProblems(folder)];
  for (const problem of problems) console.log(toText(describeProblem(problem)));
  console.log(problems.length === 0 ? 'The definitions are valid.' : `${problems.length} ${problems.length === 1 ? 'problem' : 'problems'}.`);
  return problems.length === 0 ? 0 : 1;
}
