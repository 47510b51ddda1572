import { beforeAll, describe, expect, it } from 'vitest';
import { createSite } from '../support/site.ts';
import { installationSteps } from '../support/site/install-wordpress.ts';
import { networkConstants } from '../support/site/wp-config.ts';

const FILES = 'wp-content/vpdb';
const onSite = (slug) => ({ server: { REQUEST_URI: `/${slug}/` } });
const addSite = (slug) =>
  `wp_insert_site(['domain' => 'site.test', 'path' => '/${slug}/', 'title' => '${slug}', 'user_id' => 1]);`;
const tickets = {
  'wp-content/plugins/tickets/tickets.php': '<?php /* Plugin Name: Tickets */',
  'wp-content/plugins/tickets/.versionpress/schema.yml':
    'ticket:\n  table: tickets\n  id: id\n  references:\n    post_id: post\n',
};
const createTickets =
  '$wpdb->query("CREATE TABLE {$wpdb->prefix}tickets (id bigint AUTO_INCREMENT PRIMARY KEY, post_id bigint, note text)");';

async function expectAgreement(site) {
  const { stdout, stderr } = await site.cli('verify');
  expect(stdout + stderr).toMatch(/^The database and history agree/);
  expect(site.errorLog()).not.toContain('vpdb');
}

describe('on a network', () => {
  let site;
  const text = (folder) => Object.values(site.files(`${FILES}/${folder}/`)).join('\n');
  /** Gives the first commit of a request, after which the database and history must agree. */
  const step = async (code, options = {}) => {
    const commits = await site.commitsOf(() => site.php(code, { user: 'admin', admin: true, ...options }));
    await expectAgreement(site);
    return commits.at(-1);
  };
  beforeAll(async () => {
    site = await createSite({ multisite: true, files: tickets });
  });

  it("tracks the network's own tables", async () => {
    const commit = await step("update_site_option('site_name', 'Renamed'); update_site_meta(1, 'colour', 'red');");
    expect(commit.files.map((path) => site.file(path)).join()).toMatch(/colour#1 = "red"[^]*"Renamed"/);
  });

  it('takes in a new site whole, with its own URL as a marker', async () => {
    expect((await step(addSite('shop'))).subject).toBe("[VP] Created site 'site.test/shop/'");
    await step(addSite('news'));
    expect(text('sites/2/posts')).toContain('post_title = "Hello world!"');
    expect(text('sites/2/posts')).toContain('<<[site-url]>>/');
    expect(text('sites/2')).not.toContain('site.test/shop');
    expect(site.paths(`${FILES}/sites/3/options/`).length).toBeGreaterThan(50);
  });

  it('follows switch_to_blog(), and keeps rows with the same ID apart', async () => {
    const commit = await step(`
      foreach ([1, 2, 3] as $id) {
        switch_to_blog($id);
        wp_update_post(['ID' => 1, 'post_title' => "First of $id", 'post_content' => home_url('/page')]);
        update_option('sticky_posts', [1]);
        restore_current_blog();
      }
    `);
    const vpids = ['', 'sites/2/', 'sites/3/'].map((folder, index) => {
      const post = Object.values(site.files(`${FILES}/${folder}posts/`)).find(
        (file) => file.includes(`First of ${index + 1}`) && !file.includes('"revision"'),
      );
      const vpid = post.slice(1, 33);
      expect(post).toContain('post_content = "<<[site-url]>>/page"');
      expect(site.file(`${FILES}/${folder}options/st/sticky_posts.ini`)).toContain(vpid);
      return vpid;
    });
    expect(new Set(vpids).size).toBe(3);
    expect(commit.author).toBe('admin');
  });

  it("tracks a user's role on each site", async () => {
    await step("add_user_to_blog(2, wpmu_create_user('ann', 'password', 'ann@example.com'), 'editor');");
    expect(text('users')).toMatch(/2_capabilities#1\["editor"]/);
  });

  it('tracks the tables of a plugin that one site has activated, or the network', async () => {
    await step(
      `activate_plugin('tickets/tickets.php'); ${createTickets}
      $wpdb->insert("{$wpdb->prefix}tickets", ['post_id' => 1, 'note' => 'first']);`,
      onSite('shop'),
    );
    await step("$wpdb->insert('wp_2_tickets', ['post_id' => 2, 'note' => 'from the main site']);");
    expect(text('sites/2/tickets').match(/^vp_post_id = "\w{32}"$/gm)).toHaveLength(2);
    await step(
      `deactivate_plugins('tickets/tickets.php'); activate_plugin('tickets/tickets.php', '', true);
      switch_to_blog(3); ${createTickets} $wpdb->insert('wp_3_tickets', ['note' => 'news']);`,
      onSite('shop'),
    );
    expect(text('sites/3/tickets')).toContain('"news"');
  });

  it('limits the log, an undo and a rollback to one site', async () => {
    const titles = () => site.php("return array_map(fn($id) => get_blog_option($id, 'blogdescription'), [1, 2, 3]);");
    const retitle = (title, ids) => step(`foreach ([${ids}] as $id) update_blog_option($id, 'blogdescription', '${title}');`);
    const log = async (...args) => JSON.parse((await site.cli('log', '--format=json', ...args)).stdout);
    const run = async (...args) => {
      expect(await site.cli(...args, '--yes')).toMatchObject({ status: 0, stderr: '' });
      await expectAgreement(site);
      return titles();
    };
    const first = await retitle('one', [1, 2, 3]);
    const second = await retitle('two', [1, 2, 3]);
    const third = await retitle('three', [3]);
    expect(JSON.stringify((await log('site:3'))[0])).toContain(third.hash);
    expect(JSON.stringify((await log('site:2'))[0])).toContain(second.hash);
    expect(JSON.stringify((await log('--site=1'))[0])).toContain(second.hash);
    expect(await run('undo', second.hash, '--site=2')).toEqual(['two', 'one', 'three']);
    await step("switch_to_blog(3); wp_delete_post(1, true); update_site_option('site_name', 'Later');");
    expect(await run('rollback', first.hash, '--site=3')).toEqual(['two', 'one', 'one']);
    expect(await run('rollback', first.hash, '--site=1')).toEqual(['one', 'one', 'one']);
    expect(await site.php("return [get_blog_post(3, 1)->post_content, get_site_option('site_name')];")).toEqual([
      'http://site.test/news/page',
      'Later',
    ]);
  });

  it('follows a site that moves to another address', async () => {
    await step(`update_blog_details(3, ['path' => '/press/']);
      foreach (['home', 'siteurl'] as $name) update_blog_option(3, $name, 'http://site.test/press');`);
    expect(text('sites/3/posts')).toContain('post_content = "http://site.test/news/page"');
  });

  it('drops the files of a deleted site, and brings the site back with an undo', async () => {
    const commit = await step('wp_delete_site(3);');
    expect(site.paths(`${FILES}/sites/3/`).filter((path) => !path.includes('tickets'))).toEqual([]);
    expect(await site.cli('undo', commit.hash, '--yes')).toMatchObject({ status: 0, stderr: '' });
    await expectAgreement(site);
    expect(
      await site.php("return [get_the_title(1), home_url(), current_user_can('edit_posts'), is_user_member_of_blog()];", {
        user: 'admin',
        ...onSite('press'),
      }),
    ).toEqual(['First of 3', 'http://site.test/press', true, true]);
    site.fsck();
  });
});

it('goes on with the same history when a single site becomes a network', async () => {
  const site = await createSite();
  const posts = site.paths(`${FILES}/posts/`);
  const constants = networkConstants(site.url);
  await site.php(installationSteps.network, { args: constants, before: "define('WP_INSTALLING_NETWORK', true);" });
  await expectAgreement(site);
  site.configure(constants);
  await site.php('');
  await expectAgreement(site);
  await site.php(addSite('shop'));
  await expectAgreement(site);
  expect(site.paths(`${FILES}/posts/`)).toEqual(posts);
  expect(site.paths(`${FILES}/blogs/`)).toHaveLength(2);
  expect(site.paths(`${FILES}/sites/2/posts/`)).not.toEqual([]);
});
