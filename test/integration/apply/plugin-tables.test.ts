import { beforeAll, describe, expect, it } from 'vitest';
import { createSite, engines } from '../../support/site.ts';
import { apply, edit, expectTrueHistory, refused, treeOf, valueOf } from './support.ts';

const schema = `
order:
  table: orders
  id: id
  references:
    id: post
  ignored-columns:
    - total: '@shop_fix_totals'
  clean-cache:
    - order: id
line:
  table: lines
  id: line_id
  parent-reference: order_id
  references:
    order_id: order
option:
  secrets:
    paths:
      option_name@option_value:
        - shop_settings["key"]
`;

const plugin = `<?php
/* Plugin Name: Shop */
function shop_note($text) {
    file_put_contents(WP_CONTENT_DIR . '/notes', "$text\\n", FILE_APPEND);
}
function shop_fix_totals(VersionPress\\Database\\Database $database) {
    $database->query("UPDATE {$database->prefix}orders SET total = (SELECT COALESCE(SUM(price), 0) FROM wp_lines WHERE order_id = wp_orders.id)");
    shop_note('computed');
}
function clean_order_cache($id) {
    shop_note("cleaned $id");
}
foreach (['before', 'after'] as $moment) {
    foreach (['order', 'line'] as $entity) add_action("vp_{$moment}_synchronization_$entity", fn() => shop_note("$moment $entity"));
}`;

const install = `
  $wpdb->query('CREATE TABLE wp_orders (id bigint unsigned NOT NULL, code varchar(20) NOT NULL, note text, scan blob, total int NOT NULL DEFAULT 0,
    PRIMARY KEY (id), UNIQUE KEY code (code))');
  $wpdb->query('CREATE TABLE wp_lines (line_id bigint unsigned NOT NULL AUTO_INCREMENT, order_id bigint unsigned NOT NULL, price int NOT NULL,
    PRIMARY KEY (line_id), KEY order_id (order_id))');
  activate_plugin('shop/shop.php');`;

const order = (code) => `
  $id = wp_insert_post(['post_title' => 'Placeholder', 'post_type' => 'shop_order']);
  $wpdb->query("INSERT INTO wp_orders (id, code, scan, total) VALUES ($id, '${code}', X'00FF275C80', 7)");
  foreach ([3, 4] as $price) $wpdb->insert('wp_lines', ['order_id' => $id, 'price' => $price]);
  return $id;`;

const removal = (id) => `
  $wpdb->query('DELETE FROM wp_lines WHERE order_id = ${id}');
  $wpdb->query('DELETE FROM wp_orders WHERE id = ${id}');
  wp_delete_post(${id}, true);`;

const files = { 'wp-content/plugins/shop/shop.php': plugin, 'wp-content/plugins/shop/.versionpress/schema.yml': schema };

describe.each(engines)("a plugin's tables on %s", (engine) => {
  let site;
  let uninstalled;
  const orders = () => site.sql('SELECT id, code, note, HEX(scan) AS scan, total FROM wp_orders ORDER BY code');
  beforeAll(async () => {
    site = await createSite({ engine, files });
    uninstalled = site.head();
    await edit(site, install);
  });

  it("gives an order its post's ID, computes its columns, cleans its cache and fires the actions", async () => {
    const { result: id } = await edit(site, order('A'));
    const { commit } = await edit(site, removal(id));
    await edit(site, `wp_insert_post(['post_title' => 'Newcomer', 'import_id' => ${id}]);`);
    await apply(site, 'undo', commit);
    const moved = valueOf(site, "SELECT ID FROM wp_posts WHERE post_type = 'shop_order'");
    expect(moved).not.toBe(`${id}`);
    expect(orders()).toEqual([{ id: moved, code: 'A', note: null, scan: '00FF275C80', total: '7' }]);
    expect(site.read('wp-content/notes')).toBe(
      `before order\nbefore line\ncomputed\ncleaned ${moved}\nafter order\nafter line\n`,
    );
  });

  it('refuses a row whose unique key another has taken', async () => {
    const { result: id } = await edit(site, order('B'));
    const { commit } = await edit(site, removal(id));
    await edit(site, order('B'));
    expect(await refused(site, 'undo', commit)).toContain('Another row of wp_orders is in the way');
    expect(site.sql(`SELECT * FROM wp_posts WHERE ID = ${id}`)).toEqual([]);
  });

  it('keeps a secret inside a value that it changes', async () => {
    await edit(site, `update_option('shop_settings', ['mode' => 'test', 'key' => 'old key']);`);
    const { commit } = await edit(site, `update_option('shop_settings', ['mode' => 'live', 'key' => 'new key']);`);
    await apply(site, 'undo', commit);
    expect(await site.php(`return get_option('shop_settings');`)).toEqual({ mode: 'test', key: 'new key' });
  });

  it('creates a table that has been dropped', async () => {
    const before = [orders(), site.sql('SELECT order_id, price FROM wp_lines ORDER BY order_id, line_id')];
    const { commit } = await edit(site, `$wpdb->query('DROP TABLE wp_orders'); $wpdb->query('DROP TABLE wp_lines');`);
    expect(await apply(site, 'undo', commit)).toMatch(/New tables: wp_lines, wp_orders/);
    expect([orders(), site.sql('SELECT order_id, price FROM wp_lines ORDER BY order_id, line_id')]).toEqual(before);
  });

  it('rolls back the rows of a plugin that the rollback activates again', async () => {
    const [active, before] = [site.head(), orders()];
    await edit(site, `$wpdb->query("UPDATE wp_orders SET note = 'later'");`);
    await edit(site, `deactivate_plugins('shop/shop.php');`);
    await apply(site, 'rollback', active);
    await site.php('');
    expect([orders(), treeOf(site)]).toEqual([before, treeOf(site, active)]);
  });

  it('keeps the rows across a change of columns, and from before the table was tracked', async () => {
    const narrow = site.head();
    await edit(
      site,
      `
      $wpdb->query("ALTER TABLE wp_orders ADD COLUMN colour varchar(9) NOT NULL DEFAULT 'red'");
      $wpdb->query('ALTER TABLE wp_orders DROP COLUMN note');
      $wpdb->query("UPDATE wp_orders SET code = LOWER(code), colour = 'blue'");`,
    );
    expect(await apply(site, 'rollback', narrow)).toContain('wp_orders.note is not written');
    const rows = () => site.sql('SELECT code, colour FROM wp_orders ORDER BY code');
    const expected = ['A', 'B'].map((code) => ({ code, colour: 'blue' }));
    expect(rows()).toEqual(expected);
    expect(await apply(site, 'rollback', uninstalled)).toContain('wp_orders keeps its rows');
    expect(rows()).toEqual(expected);
    expect(valueOf(site, 'SELECT COUNT(*) FROM wp_lines')).toBe('4');
    await expectTrueHistory(site);
  });
});

it('commits what a trigger writes during an undo', async () => {
  const site = await createSite();
  await edit(
    site,
    `
    add_option('renames', '0');
    $wpdb->query("CREATE TRIGGER counter AFTER UPDATE ON wp_terms FOR EACH ROW
      UPDATE wp_options SET option_value = option_value + 1 WHERE option_name = 'renames'");`,
  );
  const { commit } = await edit(site, `$wpdb->update('wp_terms', ['name' => 'Renamed'], ['term_id' => 1]);`);
  await edit(site, `update_option('renames', '10');`);
  await apply(site, 'undo', commit, '--ours');
  expect(site.file('wp-content/vpdb/options/re/renames.ini')).toContain('"11"');
  await expectTrueHistory(site);
});

it('puts MyISAM rows back when a write fails halfway', async () => {
  const site = await createSite({ files });
  await edit(site, `${install} $wpdb->query('ALTER TABLE wp_orders ENGINE=MyISAM');`);
  const first = await edit(site, order('A'));
  const second = await edit(site, `(function () use ($wpdb) { ${order('B')} })(); ${removal(first.result)}`);
  await edit(site, order('A'));
  const state = () => [
    site.sql('SELECT id, code FROM wp_orders ORDER BY id'),
    site.sql("SELECT ID FROM wp_posts WHERE post_type = 'shop_order'"),
  ];
  const before = state();
  expect(await refused(site, 'undo', second.commit)).toContain('is in the way');
  expect(state()).toEqual(before);
  await expectTrueHistory(site);
});
