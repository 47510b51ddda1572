import { beforeAll, expect, it } from 'vitest';
import { createSite } from '../support/site.ts';

let site;
let menu;
beforeAll(async () => {
  site = await createSite({ engine: 'sqlite' });
  menu = await site.php("return wp_create_nav_menu('Main');");
});

async function subjectOf(code) {
  const commits = await site.commitsOf(() => site.php(code, { user: 'admin', args: menu }));
  expect(commits).toHaveLength(1);
  return commits[0].subject.replace('[VP] ', '');
}

const addItem = (type, object, id, title = '') => `wp_update_nav_menu_item($args, 0, ['menu-item-status' => 'publish',
  'menu-item-type' => '${type}', 'menu-item-object' => '${object}', 'menu-item-object-id' => ${id}, 'menu-item-title' => '${title}']);`;
const lastItem = "max(get_objects_in_term($args, 'nav_menu'))";

it('names a menu item as the menu shows it', async () => {
  expect(await subjectOf(addItem('post_type', 'page', 2))).toBe("Created menu item 'Sample Page'");
  expect(await subjectOf(`wp_update_post(['ID' => ${lastItem}, 'menu_order' => 7]);`)).toBe("Updated menu item 'Sample Page'");
  expect(await subjectOf(`update_post_meta(${lastItem}, '_menu_item_target', '_blank');`))
    .toBe("Changed '_menu_item_target' of menu item 'Sample Page'");
  expect(await subjectOf(addItem('taxonomy', 'category', 1))).toBe("Created menu item 'Uncategorized'");
  expect(await subjectOf(`wp_delete_post(${lastItem});`)).toBe("Deleted menu item 'Uncategorized'");
  expect(await subjectOf(addItem('post_type', 'post', 1, 'Start here'))).toBe("Created menu item 'Start here'");
  expect(await subjectOf(addItem('custom', 'custom', 0))).toBe('Created menu item (no title)');
});

it('names the page or the menu that takes its menu items along', async () => {
  expect(await subjectOf('wp_delete_post(2, true);')).toBe("Deleted page 'Sample Page'");
  expect(site.commits()[0].message).toContain('VP-Post-Title: Sample Page\nVP-Post-Type: nav_menu_item');
  expect(await subjectOf('wp_delete_nav_menu($args);')).toBe("Deleted menu 'Main'");
});

it.each([
  ["wp_insert_post(['post_content' => 'Later']);", 'Drafted post (no title)'],
  ["wp_insert_comment(['comment_post_ID' => 1, 'comment_content' => 'Hi']);", "Added comment by Anonymous on 'Hello world!'"],
  ["wp_insert_term('R&D', 'post_tag');", "Created tag 'R&D'"],
  ["wp_get_current_user()->add_role('editor');", "Changed 'capabilities' of user 'admin'"],
  ["wp_update_custom_css_post('a {}');", "Created style sheet 'twentytwentythree'"],
])('words %s', async (code, subject) => {
  expect(await subjectOf(code)).toBe(subject);
});
