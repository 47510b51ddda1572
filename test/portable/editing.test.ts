import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import type { HttpClient } from '../../scripts/wordpress/http-client.ts';
import { environments, type ServedSite } from './environments.ts';

const HISTORY = 'wp-admin/tools.php?page=vpdb';

describe.each(environments)('on $name', ({ php, hasCommandLine, open }) => {
  let site: ServedSite;
  let admin: HttpClient;

  beforeAll(async () => {
    site = await open();
    await site.visitor.get('');
    admin = await site.visitor.visitor().logIn();
  });

  async function send(method: string, route: string, data?: object) {
    const { status, json } = await admin.rest(method, `/wp/v2/${route}`, data);
    expect(status, json.message).toBeLessThan(300);
    return json;
  }

  test('the site runs on that PHP, and logs what E_ALL covers', async () => {
    const probe = join(site.root, 'probe.php');
    writeFileSync(probe, `<?php require 'wp-load.php'; trigger_error('Probe', E_USER_DEPRECATED); echo PHP_VERSION, ' ', error_reporting() & E_ALL ^ E_ALL;`);
    expect((await site.visitor.get('probe.php')).text).toMatch(new RegExp(`^${php}\\.\\S+ 0$`));
    expect(site.log.read()).toMatch(/PHP Deprecated: +Probe in \S+ on line 1/);
    rmSync(probe);
  });

  test('the first snapshot takes itself, without password hashes', () => {
    expect(Object.values(site.files('wp-content/vpdb/posts/')).join()).toContain('post_title = "Hello world!"');
    const users = Object.values(site.files('wp-content/vpdb/users/')).join();
    expect(users).toContain('user_login = "admin"');
    expect(site.allObjects()).not.toMatch(/\$P\$|\$2y\$/);
  });

  test('publishing a post with a tag is one commit by its author', async () => {
    const tag = await send('POST', 'tags', { name: 'Crème' });
    const commits = await site.commitsOf(() => send('POST', 'posts', { title: 'Café 🥐', status: 'publish', tags: [tag.id] }));
    expect(commits).toMatchObject([{ subject: "[VP] Published post 'Café 🥐'", author: 'admin' }]);
    expect(commits[0]?.actions.join()).toMatch(/post\/\w+\/\w{32}/);
  });

  test('an edit in wp-admin shows in git log -p as the line that changed', async () => {
    const { id } = await send('POST', 'posts', { title: 'Hours', status: 'publish', content: 'Bread\nWe open at 8.\nCake' });
    const { text: screen } = await admin.get(`wp-admin/post.php?post=${id}&action=edit`);
    const [, nonce = ''] = /name="_wpnonce" value="(\w+)"/.exec(screen) ?? [];
    const before = site.head();
    const form = { action: 'editpost', _wpnonce: nonce, post_ID: id, post_title: 'Hours', content: 'Bread\nWe open at 7.\nCake' };
    expect((await admin.post('wp-admin/post.php', form)).status).toBe(302);
    expect(site.commits(before)).toMatchObject([{ subject: expect.stringContaining("post 'Hours'") }]);
    expect(site.git('log', '-p', `${before}..HEAD`)).toContain('\n-We open at 8.\n+We open at 7.\n');
  });

  test('deleting a post removes its file', async () => {
    const { id } = await send('POST', 'posts', { title: 'Short-lived', status: 'publish' });
    const [path] = Object.entries(site.files('wp-content/vpdb/posts/')).find(([, text]) => text.includes('Short-lived')) ?? [];
    expect(await site.commitsOf(() => send('DELETE', `posts/${id}?force=true`))).toMatchObject([{ files: expect.arrayContaining([path]) }]);
    expect(site.paths()).not.toContain(path);
  });

  test('a setting is one commit of one file', async () => {
    const [commit, ...others] = await site.commitsOf(() => send('POST', 'settings', { description: 'Fresh daily' }));
    expect(others).toEqual([]);
    expect(commit?.files.map((path) => site.file(path))).toEqual([expect.stringContaining('option_value = "Fresh daily"')]);
  });

  /** Sends a page's form, as its button would. */
  async function submit(page: string, fields: Record<string, string> = {}): Promise<void> {
    const { text } = await admin.get(page);
    const [, nonce = ''] = /class="wrap vpdb"[^]*?name="_wpnonce" value="(\w+)"/.exec(text) ?? [];
    expect((await admin.post(page, { ...fields, _wpnonce: nonce })).status).toBe(303);
  }

  test('the History page finds a change, shows it and undoes it', async () => {
    const { id } = await send('POST', 'posts', { title: 'Prices', status: 'publish', content: 'Rye costs 3.' });
    await send('POST', `posts/${id}`, { content: 'Rye costs 4.' });
    const change = site.head();
    const { text: list } = await admin.get(`${HISTORY}&s=Prices`);
    expect(list.match(/class="row-title"/g)).toHaveLength(2);
    expect(list).toContain(`commit=${change}`);
    expect((await admin.get(`${HISTORY}&commit=${change}`)).text).toMatch(/<del>3\.?<\/del>[^]*<ins>4\.?<\/ins>/);
    const commits = await site.commitsOf(() => submit(`${HISTORY}&action=undo&commits[]=${change}`));
    expect(commits).toMatchObject([{ author: 'admin', actions: expect.arrayContaining([`versionpress/undo/${change}`]) }]);
    expect((await send('GET', `posts/${id}?context=edit`)).content.raw).toBe('Rye costs 3.');
  });

  test('the REST API shows a deletion, and undoes it to the byte', async () => {
    const { id } = await send('POST', 'tags', { name: 'Brioche', description: 'Süß' });
    const before = site.files('wp-content/vpdb/term');
    await send('DELETE', `tags/${id}?force=true`);
    const deletion = site.head();
    expect((await admin.rest('GET', `/vpdb/v1/commits/${deletion}`)).json.changes)
      .toContainEqual(expect.objectContaining({ kind: 'delete', entity: 'term' }));
    const undone = await admin.rest('POST', '/vpdb/v1/undo', { commits: [deletion] });
    expect(undone).toMatchObject({ status: 200, json: { commit: site.head() } });
    expect(await send('GET', 'tags?search=Brioche')).toMatchObject([{ name: 'Brioche', description: 'Süß' }]);
    expect(site.files('wp-content/vpdb/term')).toEqual(before);
    expect((await admin.rest('GET', '/vpdb/v1/status')).json).toMatchObject({ state: 'tracking', head: site.head(), fault: null });
  });

  test('the query log keeps a failing query encrypted, and shows it with its backtrace', async () => {
    const tab = `${HISTORY}&tab=queries`;
    const probe = join(site.root, 'failing.php');
    writeFileSync(probe, `<?php require 'wp-load.php'; $wpdb->suppress_errors(); $wpdb->query('SELECT 42 FROM no_such_table');`);
    await submit(tab, { log: 'enable', sample: '100%', expires: '1h' });
    await site.visitor.get('failing.php');
    await submit(tab, { log: 'disable' });
    rmSync(probe);
    expect(readFileSync(join(site.store, '.vpdb/query-log/current.log'), 'latin1')).toMatch(/^(\n*vpdb-queries 1 \S+ [\w+/=]+)+\n*$/);
    const { text } = await admin.get(`${tab}&view=failing`);
    const [, link = ''] = /href="([^"]+)"[^>]*>(?:<code>)?SELECT \?integer\? FROM no_such_table/.exec(text) ?? [];
    expect((await admin.get(link.replace(/&(amp|#038);/g, '&'))).text).toMatch(/SELECT 42 FROM no_such_table[^]*failing\.php:1/);
  });

  test('reading makes no commit', async () => {
    const commits = await site.commitsOf(async () => {
      for (const page of ['', '?s=hello']) expect((await site.visitor.get(page)).text).toContain('Hello world!');
      await send('GET', 'posts');
    });
    expect(commits).toEqual([]);
  });

  test('no file of the store is at an address that can be guessed', async () => {
    const secret = basename(site.store);
    const files = readdirSync(site.store, { recursive: true, encoding: 'utf8' });
    const samples = [/^\.git\/HEAD$/, /^\.git\/objects\/\w\w\/\w+$|\.pack$/, /\.ini$/].map((kind) => files.find((path) => kind.test(path)));
    expect(samples).not.toContain(undefined);
    for (const path of samples) {
      expect((await site.visitor.get(`wp-content/vpdb/${path}`)).status, path).not.toBe(200);
    }
    const beside = readdirSync(join(site.store, '..')).filter((name) => name !== secret).map((name) => join(site.store, '..', name));
    for (const path of ['', 'wp-content/vpdb/', ...beside.map((file) => relative(site.root, file))]) {
      expect((await site.visitor.get(path)).text, path).not.toContain(secret);
    }
    expect((await site.visitor.get('wp-content/db.php')).text).toBe('');
  });

  if (hasCommandLine) {
    test('the command line lists the commits, and finds that HEAD matches the database', async () => {
      const log = await site.cli?.('log', '--format=json');
      // To PHP in WebAssembly stderr is a terminal, so it may show progress.
      expect(log).toMatchObject({ status: 0, stderr: expect.stringMatching(/^(\r?Indexing commits[^]*)?$/) });
      expect(JSON.stringify(JSON.parse(log?.stdout ?? '')[0])).toContain(site.head().slice(0, 7));
      const verified = await site.cli?.('verify');
      expect(verified?.status, `${verified?.stdout}${verified?.stderr}`).toBe(0);
    });
  }

  test('git finds no fault in the store, and the drop-in has logged none', () => {
    site.fsck();
    expect(site.log.read()).not.toMatch(/\] (vpdb:|PHP Fatal)/);
  });
});
