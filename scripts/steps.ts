import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from './project-root.ts';

export function announce(step: string): void {
  console.log(`\n==> ${step}`);
}

/** Runs a command with its output shown, and says whether it succeeded. */
export async function succeeds(command: string, args: string[], env: NodeJS.ProcessEnv = {}): Promise<boolean> {
  const [status] = await once(spawn(command, args, { cwd: projectRoot, stdio: 'inherit', env: { ...process.env, ...env } }), 'close');
  return status === 0;
}

/** Runs a command of an npm package. Going through `node` needs no shell on Windows. */
export function toolSucceeds(packageName: string, command: string, args: string[], env?: NodeJS.ProcessEnv): Promise<boolean> {
  const folder = join(projectRoot, 'node_modules', packageName);
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return succeeds(process.execPath, [join(folder, bin[command]), ...args], env);
}
