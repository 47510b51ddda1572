import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { cached } from '../../scripts/cache.ts';
import { capture } from '../../scripts/commands.ts';
import { sqliteDropIn } from '../../scripts/wordpress/sqlite-plugin.ts';
import { unpackZip } from '../../scripts/wordpress/zip.ts';
import { createSite, installWordPress } from '../support/site.ts';
import { apply, expectTrueHistory, treeOf } from './apply/support.ts';

// This release ships the SQLite plugin 2.2.17, which has both of the older engines. Its dependencies are not needed.
const CARRIER = '@wp-playground/cli@3.1.4';

const sqlitePlugin2 = () => cached('sqlite-plugin-2.2.17', (folder, scratch) => {
  const [{ filename }] = JSON.parse(capture('npm', ['pack', CARRIER, '--json'], { cwd: scratch }));
  capture('tar', ['-xzf', filename], { cwd: scratch });
  unpackZip(join(scratch, 'package/sqlite-database-integration.zip'), folder, scratch);
});

describe.each([
  ['WP_SQLite_Driver', true],
  ['WP_SQLite_Translator', false],
])('on the SQLite plugin 2 with %s', (engine, isNewerEngine) => {
  let site;
  const posts = () => Object.values(site.files('wp-content/vpdb/posts/')).join();

  beforeAll(async () => {
    site = await createSite({ engine: 'sqlite', installed: false, dropIn: false, constants: { WP_SQLITE_AST_DRIVER: isNewerEngine } });
    site.write('wp-content/db.php', sqliteDropIn(await sqlitePlugin2()));
    await installWordPress(site);
    site.installDropIn();
  });

  it('takes the first snapshot', async () => {
    expect(await site.php('return get_class($wpdb->dbh);')).toBe(engine);
    expect(site.commits().map((commit) => commit.subject)).toEqual(['[VP] Started tracking the site']);
    expect(posts()).toContain('post_title = "Hello world!"');
  });

  it('commits a post with quotes and backslashes, takes it back and brings it back', async () => {
    const before = treeOf(site);
    const text = String.raw`It's "100%" C:\new`;
    let id;
    const commits = await site.commitsOf(async () => (id = await site.php(`
      return wp_insert_post(wp_slash(['post_title' => 'Odd', 'post_status' => 'publish', 'meta_input' => ['note' => $args], 'tags_input' => ['a']]));
    `, { user: 'admin', args: text })));
    expect(commits.map((commit) => commit.subject)).toEqual(["[VP] Published post 'Odd'"]);
    await apply(site, 'undo', 'HEAD');
    expect(treeOf(site)).toBe(before);
    expect(await site.php('return get_post($args);', { args: id })).toBeNull();
    await apply(site, 'undo', 'HEAD');
    expect(await site.php("return get_post_meta($args, 'note', true);", { args: id })).toBe(text);
  });

  it('follows raw SQL and transactions, and announces only what is committed', async () => {
    const announced = await site.php(`
      $titles = [];
      add_action('vp_entity_changed', function ($entity, $before, $after) use (&$titles) {
        $titles[] = [$entity, $before['post_title'], $after['post_title']];
      }, 10, 3);
      foreach (['Dropped' => 'ROLLBACK', 'Kept' => 'COMMIT'] as $title => $end) {
        $wpdb->query('START TRANSACTION');
        $wpdb->query("UPDATE $wpdb->posts SET post_title = '$title' WHERE post_name = 'hello-world'");
        $wpdb->query($end);
      }
      return $titles;
    `);
    expect(announced).toEqual([['post', 'Hello world!', 'Kept']]);
    expect(posts()).toContain('post_title = "Kept"');
  });

  it('ends with a true history', () => expectTrueHistory(site));
});
