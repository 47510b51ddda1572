import { fileURLToPath } from 'node:url';
import type { Site } from '../support/site.ts';

export function phpScript(name: string): string {
  return fileURLToPath(new URL(`php/${name}.php`, import.meta.url));
}

/** Runs a command of db.php under `memory_limit=128M`. Its memory is the peak that counts towards that limit. */
export async function command(site: Site, ...args: string[]): Promise<{ milliseconds: number; megabytes: number }> {
  const phpIni = { auto_prepend_file: phpScript('peak-memory'), memory_limit: '128M', disable_functions: '' };
  const start = performance.now();
  const { status, stdout, stderr } = await site.run(['wp-content/db.php', ...args], { phpIni });
  const milliseconds = performance.now() - start;
  const peak = /peak memory: \d+ used, (\d+) allocated/.exec(stdout);
  if (status !== 0 || peak === null) throw new Error(`${args.join(' ')} failed:\n${stdout.slice(-2000)}${stderr.slice(-2000)}`);
  return { milliseconds, megabytes: Number(peak[1]) / 2 ** 20 };
}
