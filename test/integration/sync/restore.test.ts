import { beforeAll, describe, expect, it } from 'vitest';
import { numbers } from '../../support/numbers.ts';
import { createSite } from '../../support/site.ts';
import { copyOf, isRefused, succeeds, treeOf } from './support.ts';

const plugin = {
  'wp-content/plugins/stock/stock.php': '<?php // Plugin Name: Stock',
  'wp-content/plugins/stock/.versionpress/schema.yml': 'stock:\n  id: id\n  references:\n    post_id: post\n',
};
const STOCK = `
  require_once ABSPATH . 'wp-admin/includes/plugin.php';
  activate_plugin('stock/stock.php');
  $wpdb->query("CREATE TABLE {$wpdb->prefix}stock (id bigint unsigned NOT NULL AUTO_INCREMENT, post_id bigint NOT NULL, amount int NOT NULL, PRIMARY KEY (id))");`;
const stock = (site) => site.sql(`SELECT post_title, post_content, amount FROM ${site.prefix}stock JOIN ${site.prefix}posts p ON p.ID = post_id`);
const canLogIn = (site, login, password) => site.php('return !is_wp_error(wp_authenticate(...$args));', { args: [login, password] });
const chair = (site) => [{ post_title: 'Chair', post_content: `${site.url}/chairs`, amount: '7' }];

let source;
beforeAll(async () => {
  source = await createSite({ url: 'https://source.test', files: plugin });
  await source.php(STOCK);
  await source.php(`
    wp_insert_user(['user_login' => 'ann', 'user_pass' => 'hers', 'role' => 'editor']);
    $id = wp_insert_post(['import_id' => 500, 'post_title' => 'Chair', 'post_status' => 'publish', 'post_content' => home_url('/chairs')]);
    $wpdb->insert("{$wpdb->prefix}stock", ['post_id' => $id, 'amount' => 7]);
    wp_insert_attachment(['post_title' => 'Manual', 'post_mime_type' => 'text/plain'], wp_upload_bits('manual.txt', null, 'Sit down.')['file']);
  `);
});

describe('restore-site into an empty database', () => {
  let site;
  const restore = (...options) => site.cli('restore-site', `--from=${source.store}`, ...options);

  it('needs an address, a confirmation and the definitions, and creates nothing until then', async () => {
    site = await createSite({ installed: false, url: 'http://copy.test/shop', prefix: 'copy_' });
    expect(await restore('--yes')).toMatchObject({ status: 2, stderr: expect.stringContaining('--siteurl') });
    expect((await restore('--yes', `--siteurl=${site.url}`)).stderr).toContain('install that plugin');
    for (const [path, text] of Object.entries(plugin)) site.write(path, text);
    expect((await restore('--dry-run', `--siteurl=${site.url}`)).stdout).toContain('This would build');
    expect((await restore(`--siteurl=${site.url}`)).status).toBe(1);
    expect(site.sql('SHOW TABLES')).toEqual([]);
  });

  it('builds the site with its plugin tables, uploads and history, and gives a link to get in', async () => {
    const output = await succeeds(site, 'restore-site', `--from=${source.store}`, `--siteurl=${site.url}/`, '--yes');
    expect(site.head()).toBe(source.head());
    expect(stock(site)).toEqual(chair(site));
    expect(site.read(source.paths('wp-content/uploads/')[0])).toBe('Sit down.');
    const [, key] = /http:\/\/copy\.test\/shop\/wp-login\.php\?action=rp&key=(\w+)&login=admin/.exec(output);
    expect(await site.php("return user_can(check_password_reset_key($args, 'admin'), 'manage_options');", { args: key })).toBe(true);
    expect(await canLogIn(site, 'admin', 'password')).toBe(false);
    await succeeds(site, 'verify');
    expect(site.errorLog()).toBe('');
  });

  it("brings a lost database back from the site's own store", async () => {
    const head = site.head();
    site.sql(...site.sql('SHOW TABLES').map((row) => `DROP TABLE ${Object.values(row)[0]}`));
    await succeeds(site, 'restore-site', `--from=${site.store}`, `--siteurl=${site.url}`, '--yes');
    expect(site.head()).toBe(head);
    expect(stock(site)).toEqual(chair(site));
    await succeeds(site, 'verify');
    site.fsck();
  });

  it('works on SQLite', async () => {
    const lite = await copyOf(source, { engine: 'sqlite', files: plugin });
    expect(stock(lite)).toEqual(chair(lite));
    await succeeds(lite, 'verify');
  });
});

describe('a site whose files are parsed once and then kept in a temporary file', () => {
  const posts = (site) => site.sql(`SELECT post_title, post_content, meta_value FROM wp_posts JOIN wp_postmeta ON post_id = ID
    WHERE meta_key = 'size' ORDER BY post_title`);
  let large;
  beforeAll(async () => {
    large = await createSite();
    await large.php(`
      $wpdb->query("INSERT INTO wp_posts (ID, post_title, post_content)
        SELECT seq, seq, REPEAT(LEFT(SHA2(seq, 256), 32), seq) FROM ${numbers(100, 450)}");
      $wpdb->query("INSERT INTO wp_postmeta (post_id, meta_key, meta_value)
        SELECT seq, 'size', CONCAT('i:', seq, ';') FROM ${numbers(100, 450)}");`);
  });

  it.each([['is restored', ''], ['is restored where PHP can make none', 'tmpfile']])('%s', async (_, disabled) => {
    const site = await createSite({ installed: false, phpIni: { disable_functions: disabled } });
    await succeeds(site, 'restore-site', `--from=${large.store}`, `--siteurl=${site.url}`, '--yes');
    expect(posts(site)).toHaveLength(351);
    expect(posts(site)).toEqual(posts(large));
    expect(site.head()).toBe(large.head());
  });
});

describe('restore-site over an installed WordPress', () => {
  it('replaces its rows and address, keeps passwords by login, and can be rolled back', async () => {
    const site = await createSite({ url: 'http://other.test', files: plugin });
    await site.php(`wp_set_password('local', 1); wp_insert_post(['post_title' => 'Local only']);`);
    const before = site.head();
    const local = () => site.sql("SELECT ID FROM wp_posts WHERE post_title = 'Local only'");
    const output = await succeeds(site, 'restore-site', `--from=${source.store}`, '--siteurl=http://moved.test', '--yes');
    expect(output).toContain('need a password reset: ann');
    expect(output).toContain('Log in at http://moved.test/wp-login.php as admin');
    expect(treeOf(site)).toBe(treeOf(source));
    expect([stock(site), local()]).toEqual([chair({ url: 'http://moved.test' }), []]);
    expect([await canLogIn(site, 'admin', 'local'), await canLogIn(site, 'ann', 'hers')]).toEqual([true, false]);
    await succeeds(site, 'verify');
    await succeeds(site, 'rollback', before, '--yes');
    expect(local()).toHaveLength(1);
    expect(await canLogIn(site, 'admin', 'local')).toBe(true);
  });
});

describe('a plugin that only the other side has activated', () => {
  it('comes with its table in a pull', async () => {
    const live = await createSite({ files: plugin });
    const staging = await copyOf(live, { files: plugin });
    await staging.php(STOCK);
    await staging.php(`$wpdb->insert('wp_stock', ['post_id' => get_page_by_path('sample-page')->ID, 'amount' => 3]);`);
    await succeeds(live, 'pull', `--from=${staging.store}`, '--yes');
    expect(stock(live)).toMatchObject([{ post_title: 'Sample Page', amount: '3' }]);
    expect(treeOf(live)).toBe(treeOf(staging));
    await succeeds(live, 'verify');
  });
});

describe('a network', () => {
  it('is restored over another at its own address, and merged back with a new site', async () => {
    const addSite = `
      $id = wp_insert_site(['domain' => DOMAIN_CURRENT_SITE, 'path' => "/$args/", 'title' => $args]);
      switch_to_blog($id);
      wp_insert_post(['post_title' => 'Link', 'post_status' => 'publish', 'post_content' => home_url('/x')]);`;
    const links = (site) => site.php(`return array_map(function ($blog) {
      switch_to_blog($blog->id);
      return $blog->domain . $blog->path . ' ' . get_posts(['title' => 'Link'])[0]->post_content;
    }, get_sites(['offset' => 1]));`);
    const live = await createSite({ multisite: true });
    const staging = await createSite({ multisite: true, url: 'http://staging.test' });
    await live.php(addSite, { args: 'two' });
    expect(await isRefused(source, 'pull', `--from=${live.store}`, '--yes')).toContain('is of a network');
    await succeeds(staging, 'restore-site', `--from=${live.store}`, '--yes');
    expect(await links(staging)).toEqual(['staging.test/two/ http://staging.test/two/x']);
    await staging.php(addSite, { args: 'three' });
    await succeeds(live, 'pull', `--from=${staging.store}`, '--yes');
    expect(await links(live)).toEqual(['site.test/two/ http://site.test/two/x', 'site.test/three/ http://site.test/three/x']);
    await Promise.all([succeeds(live, 'verify'), succeeds(staging, 'verify')]);
  });
});
