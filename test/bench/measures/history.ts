import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { capture } from '../../../scripts/commands.ts';
import type { Site } from '../../support/site.ts';
import { command, phpScript } from '../command.ts';
import type { Options } from '../options.ts';
import type { Report } from '../report.ts';
import { compare } from '../timing.ts';
import { createTwins, expectCommits, setLedger, type Twins } from '../twins.ts';
import { administrator, WebServer } from '../web-server.ts';

const HISTORY = '/wp-admin/tools.php?page=vpdb';

function folderSize(folder: string): { files: number; megabytes: number } {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((path) => statSync(join(folder, path)))
    .filter((stats) => stats.isFile());
  return { files: files.length, megabytes: files.reduce((sum, { size }) => sum + size, 0) / 2 ** 20 };
}

/** The packing of `git gc`, with -f: Git would otherwise take over the packs that it finds, and look for few deltas. */
function megabytesAfterGitGc(site: Site): number {
  const copy = join(site.folder, 'for-git-gc');
  capture('git', ['clone', '--quiet', '--bare', join(site.store, '.git'), copy]);
  capture('git', ['-C', copy, 'repack', '-a', '-d', '-f', '--no-write-bitmap-index', '--quiet']);
  return folderSize(copy).megabytes;
}

async function measurePages({ plain, tracked }: Twins, vpid: string, options: Options, report: Report): Promise<void> {
  const server = await WebServer.start(tracked);
  const page = async (site: Site, target: string, expected: string) => {
    const headers = await administrator(site);
    return async () => (await server.visit(site, target, { expected, headers })).milliseconds;
  };
  const baseline = await page(plain, '/wp-admin/edit.php', 'row-title');
  const pages = [
    { name: 'History page, against the Posts list', search: '', atMost: 1.5 },
    { name: 'Search for a word', search: 'walnut', atMost: 3 },
    { name: 'Search by author, action and wildcard', search: 'author:ann action:post/update waln*', atMost: 3 },
    { name: "One entity's history", search: `vpid:${vpid}`, atMost: 3 },
  ];
  for (const { name, search, atMost } of pages) {
    const vpdb = await page(tracked, `${HISTORY}&s=${encodeURIComponent(search)}`, ', walnut ');
    report.ratio(name, await compare(options.rounds(30), { baseline, vpdb }), { atMost });
  }
}

/** The commits are made by db.php's own Git code in one process, not by requests. The tables stay as they were. */
export async function measureHistory(options: Options, report: Report): Promise<void> {
  const twins = await createTwins(1000);
  const { tracked } = twins;
  tracked.installDropIn();
  await command(tracked, 'init');
  const made = await tracked.run([phpScript('make-commits'), tracked.path('wp-content/db.php'), tracked.store, `${options.commits}`]);
  expectCommits(tracked, 1, options.commits);
  setLedger(tracked, 'commit', tracked.head());

  report.section(`${options.commits.toLocaleString('en')} commits`);
  const baseline = options.wants('store') ? megabytesAfterGitGc(tracked) : null;
  const gc = await command(tracked, 'gc');
  if (baseline !== null) {
    const { files, megabytes } = folderSize(join(tracked.store, '.git'));
    report.ratio('Store after gc, against git gc', { baseline, vpdb: megabytes }, { atMost: 1.5 }, 'MB');
    report.figure('  files in .git', files, '', { atMost: 999 });
    report.figure('  time of gc, with the search index', gc.milliseconds, 'ms');
    report.figure('  memory of gc', gc.megabytes, 'MB', { atMost: 128 });
  }
  if (options.wants('history')) await measurePages(twins, made.stdout, options, report);
}
