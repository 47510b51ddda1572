import { describe, expect, it } from 'vitest';
import { createSite } from '../../support/site.ts';
import { apply, edit, expectTrueHistory, treeOf } from './support.ts';

/** The saving filter is asked for every meta row that is checked, written or recorded, so it can strike at any stage. */
const killer = `<?php
  $GLOBALS['calls'] = 0;
  function count_down($value) {
      if (++$GLOBALS['calls'] === (int) getenv('KILL_AT')) posix_kill(getmypid(), 9);
      return $value;
  }
  add_filter('vp_entity_should_be_saved_postmeta', 'count_down');
  add_action('vp_after_synchronization_post', fn() => fwrite(STDERR, "calls: {$GLOBALS['calls']}"));
  add_action('clean_post_cache', fn() => getenv('KILL_AT') === 'cleaning' && posix_kill(getmypid(), 9));`;

const tables = ['posts', 'postmeta', 'terms', 'term_taxonomy', 'term_relationships', 'comments', 'options'];

const contents = (site) =>
  site.sql(`
    SELECT ID AS a, post_title AS b, comment_count AS c FROM wp_posts WHERE post_type <> 'revision'
    UNION ALL SELECT post_id, meta_key, meta_value FROM wp_postmeta
    UNION ALL SELECT object_id, 'link', term_taxonomy_id FROM wp_term_relationships
    UNION ALL SELECT term_taxonomy_id, taxonomy, count FROM wp_term_taxonomy
    UNION ALL SELECT comment_ID, 'comment', comment_post_ID FROM wp_comments
    ORDER BY a, b, c`);

describe.each(['InnoDB', 'MyISAM'])('a rollback of %s tables', (storage) => {
  it('is all or nothing wherever it is killed', async () => {
    const site = await createSite({ snapshot: false, files: { 'wp-content/mu-plugins/killer.php': killer } });
    site.sql(...tables.map((table) => `ALTER TABLE wp_${table} ENGINE=${storage}`));
    await site.php('');
    const fill = (name) => `
      define('WP_IMPORTING', true);
      for ($i = 0; $i < 8; $i++) {
        $id = wp_insert_post(['post_title' => "${name} $i", 'post_status' => 'publish', 'tags_input' => ["${name}"],
          'meta_input' => ['a' => $i, 'b' => '${name}']]);
        wp_insert_comment(['comment_post_ID' => $id]);
      }`;
    const states = [];
    for (const code of [
      fill('old'),
      `foreach (get_posts(['numberposts' => -1]) as $i => $post) $i % 2 ? wp_delete_post($post->ID, true) : update_post_meta($post->ID, 'a', 'x');
       ${fill('new')}`,
    ]) {
      states.push({ commit: (await edit(site, code)).commit, tree: treeOf(site), contents: contents(site) });
    }
    const calls = [];
    for (const state of states) calls.push(Number(/calls: (\d+)/.exec(await apply(site, 'rollback', state.commit))[1]));
    let current = 1;
    const outcomes = new Set();
    for (const [round, share] of [0.08, 0.55, 0.62, 0.7, 0.78, 0.86, 0.99, null].entries()) {
      const wanted = 1 - current;
      const env = { KILL_AT: share === null ? 'cleaning' : `${Math.ceil(calls[wanted] * share)}` };
      const head = site.head();
      const killed = await site.start(['wp-content/db.php', 'rollback', states[wanted].commit, '--yes'], { env }).endInput()
        .exited;
      expect(killed.signal, killed.stderr).toBe('SIGKILL');
      const left = JSON.stringify(contents(site));
      const isWhole = states.some((state) => JSON.stringify(state.contents) === left);
      // Any next request finishes it, whether it writes or not.
      await site.php(round % 2 === 0 ? '' : `add_option('brief', 1); delete_option('brief');`);
      const commits = site.commits(head);
      expect(commits.map((commit) => commit.actions)).toEqual(
        commits.length === 0 ? [] : [[`versionpress/rollback/${states[wanted].commit}`]],
      );
      if (commits.length === 1) current = wanted;
      expect([treeOf(site), contents(site)]).toEqual([states[current].tree, states[current].contents]);
      outcomes.add(!isWhole ? 'resumed' : commits.length === 0 ? 'nothing' : 'all');
    }
    expect([...outcomes].sort()).toEqual(storage === 'InnoDB' ? ['all', 'nothing'] : ['all', 'nothing', 'resumed']);
    await expectTrueHistory(site);
  }, 120000);
});
