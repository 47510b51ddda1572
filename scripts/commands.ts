import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Servers live in sbin, which an ordinary user's PATH leaves out. */
export function findCommand(...names: string[]): string | undefined {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

/** Runs a command and returns what it printed, or throws with that. */
export function capture(command: string, args: string[], options: SpawnSyncOptions = {}): string {
  const { error, status, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8', maxBuffer: 2 ** 29, ...options });
  if (status !== 0) {
    throw new Error(`${[command, ...args].join(' ')} failed: ${`${stderr ?? ''}${stdout ?? ''}`.trim() || error?.message}`);
  }
  return String(stdout ?? '');
}
