// Most of the tests' time would go to starting PHP and waiting for the disk. The benchmark uses none of this.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { freemem } from 'node:os';
import { basename, join } from 'node:path';
import { cached, cacheKey } from '../../scripts/cache.ts';
import { capture, findCommand } from '../../scripts/commands.ts';

/** Neither db.php nor WordPress needs these. */
const spareExtensions = [
  'calendar', 'curl', 'exif', 'ffi', 'ftp', 'gd', 'gettext', 'imagick', 'intl', 'pdo_mysql', 'readline', 'shmop', 'soap', 'sockets',
  'sysvmsg', 'sysvsem', 'sysvshm', 'xsl',
];
const loadsSpare = new RegExp(`^\\s*extension\\s*=\\s*"?(\\S*/)?(${spareExtensions.join('|')})(\\.so)?"?\\s*$`, 'gm');

/** A copy of this machine's additional ini files, so whatever it has built in or names differently stays as it is. */
function leanIniFolder(): Promise<string> {
  const paths = capture('php', ['-r', 'echo php_ini_scanned_files();']).split(',').map((path) => path.trim()).filter(Boolean);
  const files = paths.map((path) => [basename(path), readFileSync(path, 'utf8').replace(loadsSpare, '')] as const);
  return cached(`php-ini-${cacheKey(files)}`, (folder) => files.forEach(([name, text]) => writeFileSync(join(folder, name), text)));
}

/** In containers it is often small, or mounted without the right to execute. */
function suitsTests(memoryDisk: string): boolean {
  let probe: string | undefined;
  try {
    const { bavail, bsize } = statfsSync(memoryDisk);
    probe = mkdtempSync(join(memoryDisk, 'vpdb-probe-'));
    writeFileSync(join(probe, 'run'), '#!/bin/sh\n', { mode: 0o700 });
    return Math.min(bavail * bsize, freemem() / 2) > 2 ** 31 && spawnSync(join(probe, 'run')).status === 0;
  } catch {
    return false;
  } finally {
    if (probe !== undefined) rmSync(probe, { recursive: true });
  }
}

/** Sets the environment that vitest's workers, and all that they start, inherit. */
export async function enableQuickStart(): Promise<void> {
  if (process.env.TMPDIR === undefined && suitsTests('/dev/shm')) process.env.TMPDIR = '/dev/shm';
  if (findCommand('php')) process.env.VPDB_LEAN_PHP_INI = await leanIniFolder();
  // Loading WordPress takes a fifth of the page faults.
  process.env.USE_ZEND_ALLOC_HUGE_PAGES ??= '1';
}

export function isQuickStart(): boolean {
  return process.env.VPDB_LEAN_PHP_INI !== undefined;
}

/** The variables that make PHP leave out the spare extensions. */
export function leanPhp(): NodeJS.ProcessEnv {
  return isQuickStart() ? { PHP_INI_SCAN_DIR: process.env.VPDB_LEAN_PHP_INI } : {};
}
