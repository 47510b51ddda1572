import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { FAILSAFE_SCHEMA, loadAll, mergeTag, nullCoreTag } from 'js-yaml';
import { LinkCheck } from '../src/definitions/link-check';
import type { DefinitionPart } from '../src/definitions/part';
import { describeProblem } from '../src/definitions/problem';
import { FILE_KINDS, readDefinitionFile } from '../src/definitions/readers/definition-file';
import { installPhpFunctions } from './php-in-node';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Like the drop-in's reader, this keeps every scalar but null as text. */
const TEXT_SCHEMA = FAILSAFE_SCHEMA.withTags(nullCoreTag, mergeTag);

/** The constants of src/platform/bundled-definitions.d.ts, as byte strings. Throws if any definition has a problem. */
export function bundledConstants(folder = join(ROOT, 'definitions')): Record<string, string> {
  const plugins = existsSync(join(folder, 'plugins')) ? subfolders(join(folder, 'plugins')) : [];
  const owners = ['wordpress', ...plugins.map((slug) => `plugins/${slug}`)];
  const files = owners.flatMap((owner) => readdirSync(join(folder, owner)).sort().map((name) => `${owner}/${name}`));
  checkFiles(folder, files);
  const lines = files.map((file) => {
    const [content = null] = loadAll(readFileSync(join(folder, file), 'utf8'), { schema: TEXT_SCHEMA, filename: join(folder, file) });
    return `${file} ${JSON.stringify(content)}`;
  });
  const definitions = Buffer.from(lines.join('\n')).toString('latin1');
  return { VPDB_BUNDLED_DEFINITIONS: definitions, VPDB_BUNDLED_STAMP: stampOf(definitions) };
}

function subfolders(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isDirectory()).map((entry) => entry.name).sort();
}

/** All bundled plugins must be able to be active together. */
function checkFiles(folder: string, files: readonly string[]): void {
  installPhpFunctions();
  const parts = files.map((file): DefinitionPart => {
    const path = join(folder, file);
    const kind = FILE_KINDS.find((candidate) => file.endsWith(`/${candidate}.yml`));
    if (kind === undefined) throw new Error(`${path}: Only ${FILE_KINDS.map((name) => `${name}.yml`).join(', ')} can be bundled.`);
    return readDefinitionFile(kind, path, readFileSync(path, 'latin1'));
  });
  const links = new LinkCheck(parts, []);
  const unreadable = parts.flatMap((part) => part.problems);
  const problems = unreadable.length > 0 ? unreadable : parts.flatMap((part) => links.problemsOf(part));
  if (problems.length > 0) throw new Error(problems.map(describeProblem).join('\n'));
}

/** The cache holds the readers' output, so a change of their code must end it too. */
function stampOf(definitions: string): string {
  const sources = readdirSync(join(ROOT, 'src/definitions'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `src/definitions/${name.replaceAll('\\', '/')}`);
  const hash = createHash('md5').update(definitions, 'latin1');
  for (const source of [...sources.sort(), 'src/formats/reference-rules.ts']) {
    hash.update(readFileSync(join(ROOT, source), 'latin1').replaceAll('\r\n', '\n'), 'latin1');
  }
  return hash.digest('hex');
}
