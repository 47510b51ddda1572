import { spawnSync } from 'node:child_process';
import { copyFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { capture } from '../../scripts/commands.ts';
import { projectRoot } from '../../scripts/project-root.ts';
import { testRun } from '../support/site/test-run.ts';
import { folderWith } from './folders.ts';

function buildCommand(): string {
  const folder = folderWith();
  const script = join(folder, 'dist/vpdb.js');
  capture(process.execPath, ['--import', 'tsx', 'compiler/command/build.ts', script], { cwd: projectRoot });
  copyFileSync(testRun().dropIn, join(folder, 'dist/db.php'));
  copyFileSync(join(projectRoot, 'package.json'), join(folder, 'package.json'));
  symlinkSync(join(projectRoot, 'node_modules'), join(folder, 'node_modules'));
  return script;
}

export const commandScript = buildCommand();

/** Runs the bundled command, without a terminal. */
export function vpdb(...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [commandScript, ...args], { encoding: 'utf8' });
  return { status, stdout, stderr };
}
