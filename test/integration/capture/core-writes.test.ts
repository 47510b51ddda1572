import { expect, it } from 'vitest';
import { createSite, engines } from '../../support/site.ts';

const everydayWork = `
  $user = wp_insert_user(['user_login' => 'eve', 'user_pass' => 'x', 'role' => 'editor']);
  $category = wp_insert_term('News', 'category')['term_id'];
  $child = wp_insert_term('Local', 'category', ['parent' => $category])['term_id'];
  $post = wp_insert_post(['post_title' => 'A', 'post_status' => 'publish', 'post_author' => $user, 'post_category' => [$child]]);
  register_taxonomy('ordered', 'post', ['sort' => true]);
  wp_set_object_terms($post, ['x', 'y'], 'ordered');
  wp_update_post(['ID' => $post, 'post_content' => 'B', 'post_name' => 'renamed']);
  $file = wp_insert_attachment(['post_title' => 'File', 'post_mime_type' => 'image/png'], false, $post);
  set_post_thumbnail($post, $file);
  stick_post($post);
  $comment = wp_insert_comment(['comment_post_ID' => $post, 'comment_content' => 'C', 'user_id' => $user]);
  wp_insert_comment(['comment_post_ID' => $post, 'comment_content' => 'D', 'comment_parent' => $comment]);
  wp_spam_comment($comment);
  wp_unspam_comment($comment);
  wp_trash_post($post);
  wp_untrash_post($post);
  wp_update_nav_menu_item(wp_create_nav_menu('Main'), 0, ['menu-item-type' => 'taxonomy', 'menu-item-object' => 'category', 'menu-item-object-id' => $child]);
  wp_set_link_cats(wp_insert_link(['link_name' => 'L', 'link_url' => 'http://example.com']), [wp_insert_term('Blogs', 'link_category')['term_id']]);
  set_transient('old', 1, -10);
  delete_expired_transients(true);
  require_once ABSPATH . 'wp-admin/includes/class-wp-upgrader.php';
  WP_Upgrader::create_lock('work');
  WP_Upgrader::release_lock('work');
  if (function_exists('wp_set_options_autoload')) wp_set_options_autoload(['blogname', 'blogdescription'], false);
  _wp_batch_update_comment_type();
  wp_set_password('y', $user);
`;
const clearingUp = `
  wp_delete_comment(2, true);
  wp_delete_term(get_cat_ID('News'), 'category');
  delete_post_meta_by_key('_wp_old_slug');
  wp_delete_attachment(get_posts(['post_type' => 'attachment'])[0]->ID, true);
  wp_delete_user(username_exists('eve'), 1);
  wp_delete_post(1, true);
  wp_delete_auto_drafts();
`;

it.each(engines)("never has to reconcile WordPress's own statements on %s", async (engine) => {
  const site = await createSite({ engine });
  for (const work of [everydayWork, clearingUp]) {
    expect(await site.commitsOf(() => site.php(work, { admin: true, user: 'admin' }))).toHaveLength(1);
    expect(await site.cli('verify')).toMatchObject({ status: 0 });
  }
  expect(site.sql("SELECT value FROM wp_vpdb_state WHERE name = 'reconciled'")).toEqual([]);
  expect(site.errorLog()).not.toContain('vpdb:');
});
