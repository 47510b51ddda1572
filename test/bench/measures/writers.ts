import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { findPhpFpm } from '../../../scripts/system-packages.ts';
import type { Site } from '../../support/site.ts';
import { PhpProcess } from '../../support/site/php-process.ts';
import { phpOptions } from '../../support/site/php-settings.ts';
import { phpScript } from '../command.ts';
import { fastCgi } from '../fastcgi.ts';
import { jobQueries } from '../jobs.ts';
import type { Options } from '../options.ts';
import type { Report } from '../report.ts';
import { compare, milliseconds } from '../timing.ts';
import { commitCount, expectCommits, type Twins } from '../twins.ts';
import { sharedOpcache } from '../web-server.ts';

const WRITERS = 8;
const REQUESTS_PER_BURST = 80;

/** Gives the socket of a pool with a worker for each writer. */
async function startFpm(program: string, owner: Site): Promise<string> {
  const [socket, log, config] = ['fpm.sock', 'fpm.log', 'fpm.conf'].map((name) => join(owner.folder, name));
  const pool = `listen = ${socket}\nuser = ${userInfo().username}\npm = static\npm.max_children = ${WRITERS}\n`;
  writeFileSync(config, `[global]\nerror_log = ${log}\n[bench]\n${pool}`);
  const args = ['--nodaemonize', '--force-stderr', '--allow-to-run-as-root', '--fpm-config', config];
  await new PhpProcess([...args, ...phpOptions(owner.log.path, sharedOpcache)], owner.root, {}, program).printed(/ready to handle/);
  return socket;
}

async function edit(socket: string, site: Site, query: string): Promise<void> {
  const answer = await fastCgi(socket, {
    SCRIPT_FILENAME: phpScript('router'),
    REQUEST_METHOD: 'GET',
    REQUEST_URI: `/work?${query}`,
    QUERY_STRING: query,
    HTTP_HOST: new URL(site.url).host,
    HTTP_X_ROOT: site.root,
  });
  if (!answer.includes('work done')) throw new Error(`An edit failed under PHP-FPM:\n${answer}\n${site.errorLog()}`);
}

/** Workers commit after their response. Each removes its journal when it has. */
async function untilCommitted(site: Site): Promise<void> {
  const journals = join(site.store, '.vpdb/journal');
  for (const start = Date.now(); existsSync(journals) && readdirSync(journals).length > 0; await sleep(1)) {
    if (Date.now() - start > 30_000) throw new Error(`Some edits were never committed.\n${site.errorLog()}`);
  }
}

export async function measureWriters(twins: Twins, options: Options, report: Report): Promise<void> {
  const program = findPhpFpm();
  if (program === undefined) throw new Error('The measure "writers" needs PHP-FPM: install it, or leave the measure out with --only.');
  const { plain, tracked } = twins;
  const socket = await startFpm(program, tracked);
  const query = jobQueries('edit', twins);
  const burst = (site: Site) => async (round: number) => {
    const waiting = Array.from({ length: REQUESTS_PER_BURST }, (_, index) => query(round * REQUESTS_PER_BURST + index));
    const writer = async () => {
      for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) await edit(socket, site, next);
    };
    const before = site === tracked ? commitCount(site) : 0;
    const elapsed = await milliseconds(async () => {
      await Promise.all(Array.from({ length: WRITERS }, writer));
      if (site === tracked) await untilCommitted(site);
    });
    if (site === tracked) expectCommits(site, before, REQUESTS_PER_BURST);
    return (1000 * REQUESTS_PER_BURST) / elapsed;
  };
  const pair = await compare(options.rounds(5), { baseline: burst(plain), vpdb: burst(tracked) });
  report.ratio(`${WRITERS} writers under PHP-FPM`, pair, { atLeast: 0.8 }, '/s');
}
