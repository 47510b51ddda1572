import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { capture } from './commands.ts';
import { projectRoot } from './project-root.ts';

const buildInputs = ['src', 'compiler', 'definitions', 'dropin-template', 'package.json'];

/** Folders count too: that is how a deleted file shows. */
function lastChange(path: string): number {
  const stats = statSync(path, { throwIfNoEntry: false });
  const children = stats?.isDirectory() ? readdirSync(path) : [];
  return Math.max(stats?.mtimeMs ?? 0, ...children.map((name) => lastChange(join(path, name))));
}

/** The path of an up-to-date db.php. VPDB_DROP_IN names another file to use as it is. */
export function builtDropIn(): string {
  if (process.env.VPDB_DROP_IN) return resolve(process.env.VPDB_DROP_IN);
  const dropIn = join(projectRoot, 'dist/db.php');
  if (!existsSync(dropIn) || buildInputs.some((input) => lastChange(join(projectRoot, input)) >= lastChange(dropIn))) {
    console.log('Building dist/db.php');
    capture(process.execPath, ['--import', 'tsx', 'compiler/build.ts'], { cwd: projectRoot });
  }
  return dropIn;
}
