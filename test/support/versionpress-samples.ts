import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../../scripts/project-root.ts';

/** VersionPress's own files, which the repository does not hold. The tests that read them run only where they are. */
export const versionPressSamples = join(projectRoot, '../shared/versionpress');
export const hasVersionPressSamples = existsSync(versionPressSamples);

if (!hasVersionPressSamples) console.warn(`Skipping the tests on VersionPress's own files: ${versionPressSamples} is absent.`);
