import { command } from '../command.ts';
import { Cron } from '../cron.ts';
import { jobQueries } from '../jobs.ts';
import type { Options } from '../options.ts';
import type { Pair, Report } from '../report.ts';
import { compare } from '../timing.ts';
import { commitCount, expectCommits, type Twins } from '../twins.ts';
import { administrator, WebServer } from '../web-server.ts';

const jobs = [
  { job: 'read', name: 'Read-only request', atMost: 1.02, rounds: 400, commits: false },
  { job: 'transients', name: 'Request that writes only transients', atMost: 1.03, rounds: 300, commits: false },
  { job: 'option', name: 'update_option', atMost: 1.2, rounds: 150, commits: true },
  { job: 'edit', name: 'wp_update_post', atMost: 1.2, rounds: 150, commits: true },
  { job: 'insert', name: 'New post, 10 meta, 3 tags', atMost: 1.25, rounds: 80, commits: true },
  { job: 'bulk', name: 'One UPDATE of 500 posts', atMost: 15, rounds: 9, commits: true, span: 500 },
] as const;

type Job = (typeof jobs)[number];

async function compareJob(server: WebServer, twins: Twins, job: Job, rounds: number, cron?: Cron): Promise<Pair> {
  const query = jobQueries(job.job, twins, 'span' in job ? job.span : 1);
  const before = commitCount(twins.tracked);
  let requests = 0;
  const pair = await compare(rounds, {
    baseline: async (round) => (await server.work(twins.plain, query(round))).milliseconds,
    vpdb: async (round) => (await server.work(twins.tracked, query(round))).milliseconds,
  }, () => {
    requests++;
    // A cron request would disturb the next read more than the drop-in does.
    return job.commits ? cron?.afterRound() : undefined;
  });
  expectCommits(twins.tracked, before, job.commits ? requests : 0);
  return pair;
}

async function extraKilobytes(server: WebServer, twins: Twins): Promise<number> {
  const query = `${jobQueries('read', twins)(0)}&memory=1`;
  const peak = async (site) => Number(/peak memory: (\d+) used/.exec((await server.work(site, query)).text)?.[1]);
  const { baseline, vpdb } = await compare(3, { baseline: () => peak(twins.plain), vpdb: () => peak(twins.tracked) });
  return (vpdb - baseline) / 1024;
}

export async function measureRequests(twins: Twins, options: Options, report: Report): Promise<void> {
  const server = await WebServer.start(twins.tracked);
  const cron = new Cron(server, twins);
  await cron.afterRound();
  for (const job of jobs.filter(({ job }) => options.wants(job))) {
    const pair = await compareJob(server, twins, job, options.rounds(job.rounds), job.job === 'bulk' ? undefined : cron);
    report.ratio(job.name, pair, { atMost: job.atMost });
    if (job.job === 'read') report.figure('  its extra memory', await extraKilobytes(server, twins), 'KB', { atMost: 100 });
  }
  const packing = cron.millisecondsPerCommit();
  if (packing !== null) report.figure('Packing by cron, per commit', packing, 'ms');
}

export async function measureWithoutOpcache(twins: Twins, options: Options, report: Report): Promise<void> {
  const server = await WebServer.start(twins.tracked, { opcache: false });
  for (const job of jobs.filter(({ job }) => job === 'read' || job === 'edit')) {
    report.ratio(`${job.name}, without opcache`, await compareJob(server, twins, job, options.rounds(20)));
  }
}

/** Each round makes an edit on both sites, and takes it back on one through the REST route. */
export async function measureUndo(twins: Twins, options: Options, report: Report): Promise<void> {
  const { plain, tracked } = twins;
  const server = await WebServer.start(tracked);
  const headers = await administrator(tracked);
  const query = jobQueries('edit', twins);
  const before = commitCount(tracked);
  let undone = 0;
  const pair = await compare(options.rounds(30), {
    baseline: async (round) => (await server.work(plain, query(round))).milliseconds,
    async vpdb(round) {
      await server.work(tracked, query(round));
      undone++;
      const undo = { expected: '"post_title"', headers, json: { commits: ['HEAD'] } };
      return (await server.visit(tracked, '/index.php?rest_route=/vpdb/v1/undo', undo)).milliseconds;
    },
  });
  expectCommits(tracked, before, 2 * undone);
  report.ratio('Undo of one edit, against the edit', pair, { atMost: 3 });
}

export async function measureQueryLog({ plain, tracked }: Twins, options: Options, report: Report): Promise<void> {
  const server = await WebServer.start(tracked);
  const frontPage = (site) => async () => (await server.visit(site, '/', { expected: 'wp-block-post-title' })).milliseconds;
  await command(tracked, 'query-log', 'enable');
  const pair = await compare(options.rounds(60), { baseline: frontPage(plain), vpdb: frontPage(tracked) });
  await command(tracked, 'query-log', 'disable');
  if (JSON.parse((await tracked.cli('queries', '--format=json')).stdout).length === 0) throw new Error('No query was logged.');
  report.ratio('Front page with the query log on', pair, { atMost: 1.1 });
}
