import { rmSync } from 'node:fs';
import { createSite, type Site } from '../../support/site.ts';
import { command } from '../command.ts';
import type { Options } from '../options.ts';
import type { Report } from '../report.ts';
import { median, milliseconds } from '../timing.ts';
import { dump, production, type Twins } from '../twins.ts';

function expectPosts(what: string, found: number, posts: number): void {
  if (found < posts) throw new Error(`${what} holds ${found} of ${posts} posts.`);
}

function forgetHistory(site: Site): void {
  rmSync(site.path('wp-content/vpdb'), { recursive: true });
  site.sql('DROP TABLE wp_vpdb_ids, wp_vpdb_refs, wp_vpdb_state');
}

/** Leaves the site tracked, which all other measures need. */
export async function measureSnapshot({ tracked, posts }: Twins, options: Options, report: Report): Promise<void> {
  tracked.installDropIn();
  const runs = [await command(tracked, 'init')];
  expectPosts('The snapshot', tracked.paths('wp-content/vpdb/posts/').length, posts);
  if (!options.wants('snapshot')) return;
  while (runs.length < options.rounds(posts > 10_000 ? 1 : 3)) {
    forgetHistory(tracked);
    runs.push(await command(tracked, 'init'));
  }
  const dumps: number[] = [];
  while (dumps.length < 3) dumps.push(await milliseconds(() => dump(tracked)));
  const pair = { baseline: median(dumps), vpdb: median(runs.map((run) => run.milliseconds)) };
  report.ratio('First snapshot, against mariadb-dump', pair, { atMost: 10 });
  report.figure('  its memory', Math.max(...runs.map((run) => run.megabytes)), 'MB', { atMost: 64 });
}

export async function measureRestore({ tracked, posts, loadMilliseconds }: Twins, report: Report): Promise<void> {
  const empty = await createSite({ ...production, installed: false });
  const run = await command(empty, 'restore-site', `--from=${tracked.store}`, `--siteurl=${empty.url}`, '--yes');
  expectPosts('The restored site', Number(empty.sql('SELECT COUNT(*) AS posts FROM wp_posts')[0].posts), posts);
  report.ratio('restore-site, against loading the dump', { baseline: loadMilliseconds, vpdb: run.milliseconds }, { atMost: 5 });
  report.figure('  its memory', run.megabytes, 'MB', { atMost: 128 });
}
