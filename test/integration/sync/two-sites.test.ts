import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { createSite } from '../../support/site.ts';
import { copyOf, succeeds, treeOf } from './support.ts';

const script = fileURLToPath(new URL('random-edits.php', import.meta.url));
const seeds = (process.env.VPDB_SYNC_SEEDS ?? '1').split(',').map(Number);
const ROUNDS = 4;

const editAtRandom = (site, seed) =>
  site.php('(fn() => require $args["script"])();', { args: { script, seed, count: 15 }, admin: true, user: 'admin' });

/** Path => the text and links of every public page, with paths in place of this site's address and IDs. */
async function pages(site) {
  const { paths, pathById } = await site.php(`
    $pathById = [];
    foreach (get_posts(['post_type' => ['post', 'page'], 'numberposts' => -1]) as $post) $pathById[$post->ID] = wp_make_link_relative(get_permalink($post));
    $terms = array_map(fn($term) => wp_make_link_relative(get_term_link($term)), get_terms(['taxonomy' => ['category', 'post_tag']]));
    return ['paths' => array_merge(['/'], $terms, $pathById), 'pathById' => $pathById];
  `);
  const visitor = await site.serve({ user: null });
  const rendered = {};
  for (const path of paths) {
    const { status, text } = await visitor.get(path);
    expect(status, path).toBe(200);
    rendered[path] = text.slice(text.indexOf('<body'))
      .replace(/<(script|style)[^]*?<\/\1>/g, '')
      .replace(/<a [^>]*?href="([^"#]*)[^>]*>/g, (_, href) => ` ${href.replace(site.url, '')} `)
      .replace(/<[^>]*>/g, '')
      .replace(/\/\?p=(\d+)/g, (_, id) => pathById[id])
      .replace(/replytocom=\d+/g, '')
      .replace(/\s+/g, ' ');
  }
  return rendered;
}

describe.each(seeds)('two sites that are edited at random and synced both ways (seed %i)', (seed) => {
  it('end with the same tree and render the same pages', async () => {
    const live = await createSite({ url: 'http://live.test' });
    await live.php(`$GLOBALS['wp_rewrite']->set_permalink_structure('/index.php/%postname%/'); delete_option('rewrite_rules');`);
    const staging = await copyOf(live, { url: 'http://staging.test', prefix: 'stg_' });
    staging.sql(...['posts', 'terms', 'users'].map((table) => `ALTER TABLE stg_${table} AUTO_INCREMENT = 9`));
    for (let round = 0; round < ROUNDS; round++) {
      await Promise.all([editAtRandom(live, seed * 100 + round), editAtRandom(staging, seed * 100 + 50 + round)]);
      const [first, second] = round % 2 === 0 ? [live, staging] : [staging, live];
      await succeeds(first, 'pull', `--from=${second.store}`, '--yes', round < 2 ? '--ours' : '--theirs');
      if (round % 3 === 0) {
        await succeeds(first, 'push', `--to=${second.store}`);
        await succeeds(second, 'apply-changes', '--yes');
      } else {
        await succeeds(second, 'pull', `--from=${first.store}`, '--yes');
      }
      expect(treeOf(staging), `round ${round}`).toBe(treeOf(live));
    }
    await Promise.all([succeeds(live, 'verify'), succeeds(staging, 'verify')]);
    const [onLive, onStaging] = await Promise.all([pages(live), pages(staging)]);
    expect(Object.keys(onLive).length).toBeGreaterThan(10);
    expect(onStaging).toEqual(onLive);
  }, 240_000);
});
