import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { createSite } from '../support/site.ts';
import { hasVersionPressSamples, versionPressSamples } from '../support/versionpress-samples.ts';

describe('definitions on a site', () => {
  let site;
  const commitsOf = (code) => site.commitsOf(() => site.php(code, { admin: true }));
  const subjectsOf = async (code) => (await commitsOf(code)).map((commit) => commit.subject);
  const verify = async () => expect(await site.cli('verify')).toMatchObject({ status: 0 });

  beforeAll(async () => {
    site = await createSite();
  });

  it('runs the hooks.php of every kind of owner, in order', async () => {
    const theme = await site.php("return get_stylesheet();");
    const places = ['.versionpress/plugins/a', 'mu-plugins/b/.versionpress', 'mu-plugins/.versionpress', `.versionpress/themes/${theme}`, '.versionpress/wordpress', '.versionpress'];
    const losers = ['plugins/a/.versionpress', 'plugins/inactive/.versionpress'];
    for (const place of [...places, ...losers]) site.write(`wp-content/${place}/hooks.php`, `\ufeff<?php $GLOBALS['ran'][] = '${place}'; ?>\n\n`);
    site.write('wp-content/plugins/a/a.php', '<?php /* Plugin Name: A */');
    await site.php("activate_plugin('a/a.php');", { admin: true });
    expect(await site.php("return $GLOBALS['ran'];")).toEqual(places);
    expect((await (await site.serve({ user: null })).get('/?feed=rss2')).text).toMatch(/^<\?xml/);
  });

  it('commits a write that an output handler makes', async () => {
    expect(await subjectsOf(`
      remove_action('shutdown', 'wp_ob_end_flush_all', 1);
      ob_start(function ($page) { update_option('cached_at', 1); return $page; });
    `)).toEqual(["[VP] Created option 'cached_at'"]);
  });

  it.each([
    ['does not parse', '<?php\n\nadd_filter(;', 3],
    ['throws', "<?php\nthrow new Exception('no');", 2],
  ])('goes on, and names the line, when a hooks.php %s', async (name, code, line) => {
    site.write('wp-content/.versionpress/hooks.php', code);
    expect(await subjectsOf(`update_option('blogname', '${name}');`)).toEqual(["[VP] Updated option 'blogname'"]);
    const { status, stdout, stderr } = await site.cli('definitions', 'check');
    expect(status).toBe(1);
    expect(stdout + stderr).toContain(`hooks.php:${line}: The file failed to run`);
  });

  it('holds commits back while the hooks.php that hides rows is broken', async () => {
    const hiding = "<?php add_filter('vp_entity_should_be_saved_option', fn($saved, $row) => $saved && $row['option_name'] !== 'diary', 10, 2);";
    site.write('wp-content/.versionpress/hooks.php', `${hiding} (`);
    expect(await commitsOf("update_option('diary', 'private words'); update_option('blogname', 'Waiting');")).toEqual([]);
    site.write('wp-content/.versionpress/hooks.php', hiding);
    await site.php('');
    expect(site.file('wp-content/vpdb/options/bl/blogname.ini')).toContain('Waiting');
    expect(site.allObjects()).not.toContain('private words');
  });

  it('reads spam as spam, though the row leaves history', async () => {
    const [spam] = await commitsOf('wp_spam_comment(1);');
    expect(spam.subject).toBe("[VP] Marked comment by A WordPress Commenter on 'Hello world!' as spam");
    const [cleared] = await commitsOf('wp_unspam_comment(1);');
    expect(cleared.actions[0]).toBe(spam.actions[0].replace('comment/spam/', 'comment/unspam/'));
    expect((await commitsOf('wp_delete_comment(1, true);'))[0].actions[0]).toMatch(/^comment\/delete\//);
  });

  it("finds the IDs in core's blocks, in posts and widgets", async () => {
    const content = `<!-- wp:image {"id":2} --><img class="wp-image-2" width="2"/><!-- /wp:image -->
      <!-- wp:navigation-link {"id":1,"kind":"taxonomy"} /--><!-- wp:navigation-link {"id":1,"kind":"post-type"} /-->
      <!-- wp:query {"queryId":1,"query":{"perPage":2,"author":"1"}} /-->`;
    await site.php("wp_insert_post(['post_title' => 'Blocks', 'post_content' => $args]); update_option('widget_block', [2 => ['content' => $args]]);", { args: content, user: 'admin' });
    const files = Object.values(site.files('wp-content/vpdb/'));
    const vpidOf = (text) => files.find((file) => file.includes(text)).slice(1, 33);
    const expected = ['"Sample Page"', '"Sample Page"', 'slug = "uncategorized"', '"Hello world!"', 'user_login = "admin"'].map(vpidOf);
    for (const marker of ['post_title = "Blocks"', '[widget_block]']) {
      expect(/wp:image.*wp:query.*?-->/s.exec(files.find((file) => file.includes(marker)))[0].match(/[0-9A-F]{32}/g)).toEqual(expected);
    }
  });

  it('delays what visitors rewrite all the time, but no edit by a user or a command', async () => {
    site.write('wp-content/mu-plugins/counter.php', `<?php add_action('init', function () {
      if (!isset($_GET['count'])) return;
      update_option('hits', get_option('hits') + 1);
      update_post_meta(1, 'hits', get_option('hits'));
      exit;
    });`);
    const [visitor, admin] = [await site.serve({ user: null }), await site.serve()];
    const visits = (client, count) => site.commitsOf(async () => {
      for (let visit = 0; visit < count; visit++) await client.get('/?count');
    });
    expect(await visits(visitor, 13)).toHaveLength(10);
    expect((await site.cli('status')).stdout).toContain('hits');
    expect(await visits(admin, 2)).toHaveLength(2);
    expect(await subjectsOf("update_option('hits', 100);")).toEqual(["[VP] Updated option 'hits'"]);
    expect(await visits(visitor, 1)).toEqual([]);
    await verify();
  });

  it.runIf(hasVersionPressSamples)("takes VersionPress's and Pods' definitions as they are", async () => {
    rmSync(site.path('wp-content/.versionpress'), { recursive: true });
    for (const [from, to] of [['core-definitions', '.versionpress/wordpress'], ['pods-definitions', 'plugins/a/.versionpress']]) {
      for (const name of readdirSync(join(versionPressSamples, from))) site.write(`wp-content/${to}/${name}`, readFileSync(join(versionPressSamples, from, name)));
    }
    site.sql(`CREATE TABLE wp_podsrel (id int AUTO_INCREMENT PRIMARY KEY, pod_id int, field_id int, item_id int,
      related_pod_id int, related_field_id int, related_item_id int, weight int)`);
    expect(await site.cli('definitions', 'check')).toMatchObject({ status: 0 });
    await site.php("update_post_meta(1, '_pods_author', [2]);");
    expect(await subjectsOf("$wpdb->insert('wp_podsrel', ['item_id' => 1, 'related_item_id' => 2]);")).toEqual(['[VP] Created Pods relationship']);
    await site.php(`wp_update_nav_menu_item(wp_create_nav_menu('Top'), 0, [
      'menu-item-type' => 'post_type', 'menu-item-object' => 'page', 'menu-item-object-id' => 2, 'menu-item-status' => 'publish',
    ]);`);
    const files = Object.values(site.files('wp-content/vpdb/'));
    const page = files.find((file) => file.includes('"Sample Page"')).slice(1, 33);
    for (const key of ['vp_related_item_id', '_pods_author#1\\[0]', '_menu_item_object_id#1']) expect(files.join()).toMatch(new RegExp(`${key} = "?${page}`));
    expect(await subjectsOf("wp_insert_post(['post_title' => 'Old', 'post_status' => 'publish']);")).toEqual(["[VP] Published post 'Old'"]);
    await verify();
  });
});
