import { join } from 'node:path';
import { capture } from '../../scripts/commands.ts';
import { createSite, type Site } from '../support/site.ts';
import { clientOptions } from '../support/site/mariadb-server.ts';
import { testRun } from '../support/site/test-run.ts';
import { milliseconds } from './timing.ts';

/** Two sites with the same rows. `tracked` gets the drop-in with its first snapshot. */
export interface Twins {
  posts: number;
  plain: Site;
  tracked: Site;
  /** How long the plain site took to load the other's dump. */
  loadMilliseconds: number;
}

/** The generated posts have the IDs from here on. */
export const firstPost = 101;
export const production = { constants: { WP_DEBUG: false } };

/** Posts of 1 KB, each with 10 meta rows (one of them serialized) and a category that it shares with 99 others. */
function contentStatements(posts: number): string[] {
  const ids = `seq_${firstPost}_to_${firstPost + posts - 1}`;
  const categories = `seq_101_to_${101 + Math.floor((posts - 1) / 100)}`;
  const date = "'2020-01-01' + INTERVAL seq MINUTE";
  const paragraph = (salt: number) => `'<!-- wp:paragraph -->\\n<p>Batch ', MD5(seq * ${salt}), ' left the "north" workshop in week ',
    seq % 52, '. Its oak was dried for two summers, planed by the morning shift and oiled twice before it went to the shop. ',
    'Ask for number ', CRC32(seq * ${salt}), ' at the counter.</p>\\n<!-- /wp:paragraph -->\\n\\n'`;
  return [
    `INSERT INTO wp_posts (ID, post_author, post_date, post_date_gmt, post_modified, post_modified_gmt, post_title, post_name, guid,
       post_content, post_excerpt, to_ping, pinged, post_content_filtered)
     SELECT seq, 1, ${date}, ${date}, ${date}, ${date}, CONCAT('Post ', seq), CONCAT('post-', seq), CONCAT('http://site.test/?p=', seq),
       CONCAT(${[3, 5, 7, 11].map(paragraph).join()}), '', '', '', '' FROM ${ids}`,
    `INSERT INTO wp_postmeta (post_id, meta_key, meta_value)
     SELECT seq DIV 10, CONCAT('field_', seq % 10),
       IF(seq % 10, CONCAT('Value ', CRC32(seq)), CONCAT('a:2:{s:5:"width";i:', seq, ';s:4:"code";s:32:"', MD5(seq), '";}'))
     FROM seq_${firstPost * 10}_to_${(firstPost + posts) * 10 - 1}`,
    `INSERT INTO wp_terms (term_id, name, slug) SELECT seq, CONCAT('Category ', seq), CONCAT('category-', seq) FROM ${categories}`,
    `INSERT INTO wp_term_taxonomy (term_taxonomy_id, term_id, taxonomy, description, count)
     SELECT seq, seq, 'category', '', 100 FROM ${categories}`,
    `INSERT INTO wp_term_relationships (object_id, term_taxonomy_id) SELECT seq, 101 + (seq - ${firstPost}) DIV 100 FROM ${ids}`,
  ];
}

function dumpFile(site: Site): string {
  return join(site.folder, 'dump.sql');
}

/** Dumps WordPress's own tables to a file, with the usual options. */
export function dump(site: Site): void {
  const name = site.database.constants.DB_NAME;
  const ours = ['ids', 'refs', 'state'].map((table) => `--ignore-table=${name}.wp_vpdb_${table}`);
  capture('mariadb-dump', [...clientOptions(testRun().socket), ...ours, `--result-file=${dumpFile(site)}`, name]);
}

export async function createTwins(posts: number): Promise<Twins> {
  const tracked = await createSite({ ...production, dropIn: false });
  const plain = await createSite({ ...production, dropIn: false, installed: false });
  tracked.sql(...contentStatements(posts));
  dump(tracked);
  const load = [...clientOptions(testRun().socket), `--execute=source ${dumpFile(tracked)}`, plain.database.constants.DB_NAME];
  const loadMilliseconds = await milliseconds(() => capture('mariadb', load));
  for (const site of [plain, tracked]) site.sql('ANALYZE TABLE wp_posts, wp_postmeta, wp_term_relationships, wp_term_taxonomy');
  return { posts, plain, tracked, loadMilliseconds };
}

export function commitCount(site: Site): number {
  return Number(site.git('rev-list', '--count', 'HEAD'));
}

/** A ratio means nothing if the work was not recorded. */
export function expectCommits(site: Site, before: number, expected: number): void {
  const made = commitCount(site) - before;
  if (made !== expected) throw new Error(`Expected ${expected} commits, and found ${made}.\n${site.errorLog()}`);
}

export function setLedger(site: Site, name: string, value: string | number): void {
  site.sql(`REPLACE INTO wp_vpdb_state (name, value) VALUES ('${name}', '${value}')`);
}
