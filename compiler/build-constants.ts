import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../scripts/project-root.ts';
import { bundledConstants } from './bundled-definitions.ts';

/** The values of the ambient constants that the build fills in. */
export function buildConstants(): Record<string, string> {
  const { version } = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8')) as { version: string };
  return { VPDB_VERSION: version, ...bundledConstants() };
}
