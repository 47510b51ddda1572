import { copyFileSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { builtDropIn } from '../../../scripts/drop-in.ts';
import { wordPressCore } from '../../../scripts/wordpress/core.ts';
import { startMariaDb } from './mariadb-server.ts';

/** What all sites of one run share. Workers find it through the environment. */
export function testRun() {
  const folder = process.env.VPDB_TEST_RUN;
  if (folder === undefined) throw new Error('Sites need the integration or browser project, or a call of startTestRun().');
  return {
    sites: join(folder, 'sites'),
    dropIn: join(folder, 'db.php'),
    socket: join(folder, 'mariadb.sock'),
    compiledCode: join(folder, 'opcache'),
    opcacheBlacklist: join(folder, 'opcache-blacklist'),
  };
}

/** Starts the run, unless another project has. */
export default async function startTestRun(): Promise<() => Promise<void>> {
  return process.env.VPDB_TEST_RUN === undefined ? startRun() : async () => {};
}

/** Builds the drop-in and starts MariaDB. Returns the function that ends the run. */
export async function startRun(mariaDbTuning?: string[]): Promise<() => Promise<void>> {
  const dropIn = builtDropIn();
  await wordPressCore();
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'vpdb-')));
  process.env.VPDB_TEST_RUN = folder;
  const run = testRun();
  mkdirSync(run.sites);
  copyFileSync(dropIn, run.dropIn);
  // Of a site's own files only db.php is cached, so the others can never be stale.
  const uncached = [
    'request-',
    'public/wp-config',
    ...['.versionpress', 'db-', 'mu-', 'object-', 'plugins', 'themes'].map((name) => `public/wp-content/${name}`),
  ];
  writeFileSync(run.opcacheBlacklist, uncached.map((start) => `${run.sites}/*/${start}\n`).join(''));
  const stopMariaDb = await startMariaDb(join(folder, 'mariadb'), run.socket, mariaDbTuning);
  return async () => {
    await stopMariaDb();
    delete process.env.VPDB_TEST_RUN;
    if (process.env.VPDB_KEEP_SITES) console.log(`The sites are kept in ${run.sites}`);
    else rmSync(folder, { recursive: true, force: true });
  };
}
