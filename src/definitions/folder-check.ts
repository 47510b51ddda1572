import { listFolder, readFile } from '../platform/files';
import { bundledFiles, bundledPath } from './bundled';
import { filesOfKind } from './discovery';
import { LinkCheck } from './link-check';
import type { DefinitionPart } from './part';
import type { Problem } from './problem';
import { FILE_KINDS, readDefinitionFile } from './readers/definition-file';
import { closestName } from './suggestion';

/** Checks a folder of definitions, or the plugin or theme that has one, against WordPress and the bundled plugins. */
export function checkFolder(path: string): readonly Problem[] {
  const given = path.replace(/(.)\/+$/, '$1');
  if (!is_dir(given)) return [{ path: given, line: 1, message: 'This is not a folder. Name a plugin, or its .versionpress folder.' }];
  const folder = is_dir(`${given}/.versionpress`) ? `${given}/.versionpress` : given;
  const paths = listFolder(folder).map((name) => `${folder}/${name}`);
  const parts: DefinitionPart[] = [];
  for (const kind of FILE_KINDS) {
    for (const file of filesOfKind(paths, kind)) {
      parts.push(readDefinitionFile(kind, file, is_file(file) ? readFile(file) : null));
    }
  }
  const core: DefinitionPart[] = [];
  const plugins: DefinitionPart[] = [];
  for (const [name, bytes] of bundledFiles()) {
    if (name === 'wordpress/schema.yml') core.push(readDefinitionFile('schema', bundledPath(name), bytes));
    else if (name.endsWith('/schema.yml')) plugins.push(readDefinitionFile('schema', bundledPath(name), bytes));
  }
  const problems = [...namingProblems(paths)];
  for (const part of parts) {
    for (const problem of part.problems) problems.push(problem);
  }
  // What a broken file declares is unknown, so names are checked once every file reads.
  if (problems.length > 0) return problems;
  if (parts.length === 0 && !paths.includes(`${folder}/hooks.php`)) {
    return [{ path: folder, line: 1, message: 'No definitions are here. Add .versionpress/schema.yml to the plugin.' }];
  }
  const links = new LinkCheck([...core, ...parts], plugins);
  for (const part of parts) {
    for (const problem of links.problemsOf(part)) problems.push(problem);
  }
  return problems;
}

/** Files that were meant as definitions and would be passed over. */
export function namingProblems(paths: readonly string[]): readonly Problem[] {
  const problems: Problem[] = [];
  const expected = FILE_KINDS.map((kind) => `${kind}.yml`);
  for (const path of paths) {
    const name = basename(path).toLowerCase().replace(/\.yaml/, '.yml');
    if (expected.includes(name)) {
      const twins = paths.filter((other) => other.toLowerCase().replace(/\.yaml$/, '.yml') === `${dirname(path).toLowerCase()}/${name}`);
      const first = twins[0] ?? path;
      if (first !== path) problems.push({ path, line: 1, message: `${basename(first)} is read instead of this file. Join the two.` });
    } else if (/^[^.].*\.yml(?:\.txt)?$/.test(name)) {
      const closest = closestName(name.replace(/\.txt$/, ''), expected);
      if (closest !== null) problems.push({ path, line: 1, message: `No file of this name is read. Did you mean "${closest}"?` });
    }
  }
  return problems;
}
