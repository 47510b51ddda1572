import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../scripts/project-root.ts';

/** The values of the ambient constants that the build fills in. */
export async function buildConstants(): Promise<Record<string, string>> {
  const { version } = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8')) as { version: string };
  const bundler = join(projectRoot, 'compiler/bundled-definitions.ts');
  const bundled = existsSync(bundler)
    ? ((await import(bundler)) as { bundledConstants(): Record<string, string> }).bundledConstants()
    : {};
  return { VPDB_VERSION: version, ...bundled };
}
