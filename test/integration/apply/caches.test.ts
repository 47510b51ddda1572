import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { createSite } from '../../support/site.ts';
import { apply, edit, expectTrueHistory } from './support.ts';

const hasRedis = spawnSync('redis-server', ['--version']).status === 0 && spawnSync('php', ['--ri', 'redis']).status === 0;

/** All of it comes from the cache on a second call. */
const view = `
  $posts = get_posts(['post_status' => 'any', 'orderby' => 'ID']);
  return [
    array_map(fn($post) => [$post->post_title, $post->comment_count, get_post_meta($post->ID, 'colour'),
      wp_list_pluck(get_the_terms($post, 'category') ?: [], 'name')], $posts),
    array_map(fn($id) => get_post($id)->post_status ?? null, range(1, 4)),
    wp_count_posts()->publish,
    wp_list_pluck(get_comments(), 'comment_content'),
    get_comment_meta(1, 'rating'),
    wp_count_comments()->approved,
    array_map(fn($term) => [$term->name, $term->count, get_term_meta($term->term_id, 'icon')],
      array_values(get_terms(['taxonomy' => 'category', 'hide_empty' => false]))),
    get_term_children(1, 'category'),
    [get_user_by('login', 'ann')->display_name ?? null, get_userdata(1)->display_name, get_user_meta(1, 'nickname')],
    [get_option('blogname'), get_option('added'), get_option('lazy')],
    array_key_exists('([0-9]{4})/([^/]+)(?:/([0-9]+))?/?$', $GLOBALS['wp_rewrite']->wp_rewrite_rules() ?: []),
  ];`;

it.runIf(hasRedis)('leaves nothing stale in a Redis object cache, and no stale rewrite rules', async () => {
  const site = await createSite();
  const socket = join(site.folder, 'redis');
  const redis = spawn('redis-server', ['--port', '0', '--unixsocket', socket, '--save', ''], { stdio: 'ignore' });
  onTestFinished(() => void redis.kill());
  await vi.waitUntil(() => existsSync(socket), 10000);
  site.configure({ REDIS_SOCKET: socket });
  site.write('wp-content/object-cache.php', readFileSync(new URL('object-cache.php', import.meta.url)));
  await edit(site, `add_option('lazy', 'old', '', false); update_option('permalink_structure', '/%postname%/');`);
  const before = await site.php(view);
  const { commit } = await edit(
    site,
    `
    wp_cache_set('unrelated', 'kept', 'plugin');
    $child = wp_insert_term('Child', 'category', ['parent' => 1])['term_id'];
    wp_insert_post(['post_title' => 'New', 'post_status' => 'publish', 'post_category' => [$child]]);
    wp_update_post(['ID' => 1, 'post_title' => 'Renamed', 'post_category' => [$child], 'meta_input' => ['colour' => 'red']]);
    wp_delete_post(2, true);
    wp_update_term(1, 'category', ['name' => 'General']);
    update_term_meta(1, 'icon', 'star');
    wp_insert_comment(['comment_post_ID' => 1, 'comment_content' => 'Second']);
    update_comment_meta(1, 'rating', 5);
    wp_create_user('ann', 'secret');
    wp_update_user(['ID' => 1, 'display_name' => 'Boss', 'nickname' => 'boss']);
    update_option('blogname', 'Other');
    update_option('added', 'yes');
    update_option('lazy', 'new');
    $GLOBALS['wp_rewrite']->set_permalink_structure('/%year%/%postname%/');
    flush_rewrite_rules(false);`,
  );
  const after = await site.php(view);
  for (const [index, part] of after.entries()) if (index !== 2) expect(part).not.toEqual(before[index]);
  await apply(site, 'undo', commit);
  expect(await site.php(view)).toEqual(before);
  await apply(site, 'undo', 'HEAD');
  expect(await site.php(view)).toEqual(after);
  expect(await site.php(`return wp_cache_get('unrelated', 'plugin');`)).toBe('kept');
  await expectTrueHistory(site);
});
