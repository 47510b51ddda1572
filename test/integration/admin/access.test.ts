import { rmSync } from 'node:fs';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { createSite } from '../../support/site.ts';

const HISTORY = 'wp-admin/tools.php?page=vpdb';
const SCHEMA = 'wp-content/.versionpress/wordpress/schema.yml';
const nonceIn = (page) => /name="_wpnonce" value="(\w+)"/.exec(page.text)[1];

describe('access to history', () => {
  let site, admin, change, pages, routes;
  const blogName = () => site.sql("SELECT option_value FROM wp_options WHERE option_name = 'blogname'")[0].option_value;

  beforeAll(async () => {
    site = await createSite();
    await site.php(`
      foreach (['subscriber', 'editor'] as $role) wp_insert_user(['user_login' => $role, 'user_pass' => 'password', 'role' => $role]);
    `);
    await site.php("update_option('blogname', 'Renamed');");
    change = site.head();
    admin = await site.serve();
    pages = [
      '',
      '&tab=status',
      `&commit=${change}`,
      `&action=undo&commits[]=${change}`,
      `&action=rollback&commit=${change}~1`,
    ].map((query) => HISTORY + query);
    routes = [
      ['GET', '/commits'],
      ['GET', `/commits/${change}`],
      ['GET', '/status'],
      ['POST', '/undo', { commits: [change] }],
      ['POST', '/rollback', { commit: `${change}~1` }],
    ];
  });

  it.each([
    ['visitor', 302, 401],
    ['subscriber', 403, 403],
    ['editor', 403, 403],
  ])('is closed to any %s', async (role, pageStatus, status) => {
    const client = role === 'visitor' ? admin.visitor() : await admin.visitor().logIn(role);
    const form = { _wpnonce: nonceIn(await admin.get(pages[3])) };
    for (const page of pages) expect((await client.get(page)).status, page).toBe(pageStatus);
    expect((await client.post(pages[3], form)).status).toBe(pageStatus);
    for (const [method, route, data] of routes) {
      expect(await client.rest(method, `/vpdb/v1${route}`, data)).toMatchObject({ status, json: { code: 'rest_forbidden' } });
    }
    expect(blogName()).toBe('Renamed');
  });

  it('shows notices, links and the menu entry only to those who have it', async () => {
    site.write(SCHEMA, 'coupon:\n  id: id\n  referenses: 1\n');
    onTestFinished(() => rmSync(site.path(SCHEMA)));
    const editor = await admin.visitor().logIn('editor');
    const list = await editor.get('wp-admin/edit.php');
    expect(list.text).toContain('Hello world!');
    expect(list.text).not.toMatch(/page=vpdb|vpdb-notice/);
    const { text } = await admin.get('wp-admin/edit.php');
    for (const part of [
      `<code>${SCHEMA}:3`,
      'History cannot record changes',
      'page=vpdb&amp;entity=post&amp;id=1',
      "href='tools.php?page=vpdb'",
    ])
      expect(text).toContain(part);
  });

  it('changes nothing without POST and the nonce of that very change', async () => {
    const nonce = nonceIn(await admin.get(pages[3]));
    expect((await admin.get(`${pages[3]}&_wpnonce=${nonce}`)).status).toBe(200);
    expect((await admin.post(pages[3], {})).status).toBe(403);
    expect((await admin.post(pages[4], { _wpnonce: nonce })).status).toBe(403);
    expect((await admin.post('index.php?rest_route=/vpdb/v1/undo', { 'commits[]': change })).status).toBe(401);
    expect(blogName()).toBe('Renamed');
    expect((await admin.post(pages[3], { _wpnonce: nonce })).status).toBe(303);
    expect(blogName()).not.toBe('Renamed');
  });

  it('follows the filter of the capability', async () => {
    site.write('wp-content/mu-plugins/editors.php', "<?php add_filter('vp_history_capability', fn() => 'edit_others_posts');");
    const editor = await admin.visitor().logIn('editor');
    expect((await editor.get(HISTORY)).text).toContain('row-title');
    expect((await editor.rest('GET', '/vpdb/v1/commits')).status).toBe(200);
  });
});

describe('history on a network', () => {
  let site, admin, first, second;
  const NETWORK = 'wp-admin/network/settings.php?page=vpdb';
  const names = () =>
    ['wp_options', 'wp_2_options'].map(
      (table) => site.sql(`SELECT option_value FROM ${table} WHERE option_name = 'blogname'`)[0].option_value,
    );

  beforeAll(async () => {
    site = await createSite({ multisite: true });
    await site.php(`
      $owner = wp_insert_user(['user_login' => 'owner', 'user_pass' => 'password', 'role' => 'administrator']);
      wp_insert_site(['domain' => 'second.test', 'path' => '/', 'user_id' => $owner, 'title' => 'Second']);
      update_option('blogname', 'First');
    `);
    await site.php("update_option('blogname', 'First, renamed');");
    first = site.head();
    await site.php("update_blog_option(2, 'blogname', 'Second, renamed');");
    second = site.head();
    admin = await site.serve();
  });

  it("is closed to a site's administrator", async () => {
    const owner = await admin.visitor().logIn('owner');
    expect((await owner.get('wp-admin/options-general.php')).status).toBe(200);
    for (const page of [HISTORY, NETWORK]) expect((await owner.get(page)).status).toBe(403);
    expect((await owner.rest('GET', '/vpdb/v1/commits')).status).toBe(403);
  });

  it("lists one site's changes in its dashboard, and all in the network's", async () => {
    const listed = async (page) => {
      const { text } = await admin.get(page);
      return [first, second].map((hash) => text.includes(`commit=${hash}`));
    };
    expect(await listed(HISTORY)).toEqual([true, false]);
    expect(await listed(NETWORK)).toEqual([true, true]);
    expect((await admin.get(NETWORK)).text).toContain('site-info.php?id=2">second.test</a>');
    expect(await listed(`${NETWORK}&s=site:2`)).toEqual([false, true]);
    expect((await admin.get(`${NETWORK}&commit=${second}`)).text).toContain('http://second.test/wp-admin/options-general.php');
    expect((await admin.get('wp-admin/tools.php?page=vpdb&entity=user&id=1')).headers.location).toContain(`${NETWORK}&s=vpid`);
  });

  it("rolls back one site from its dashboard or API, and all from the network's", async () => {
    const preview = await admin.rest('POST', '/vpdb/v1/rollback', { commit: `${first}~1`, dry_run: true });
    expect(new Set(preview.json.changes.map((change) => change.site))).toEqual(new Set([1]));
    for (const [page, expected] of [
      [HISTORY, ['First', 'Second, renamed']],
      [NETWORK, ['First', 'Second']],
    ]) {
      const url = `${page}&action=rollback&commit=${first}~1`;
      await admin.post(url, { _wpnonce: nonceIn(await admin.get(url)) });
      expect(names()).toEqual(expected);
    }
  });
});
