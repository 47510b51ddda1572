import { appendFileSync, existsSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { createSite } from '../support/site.ts';

const shop = `<?php /* Plugin Name: Shop */
function shop_find($ids, $secret = '') {
  global $wpdb;
  return $wpdb->get_col("SELECT ID FROM $wpdb->posts WHERE ID IN ($ids) AND post_name <> 'needle'");
}
function shop_save() {
  global $wpdb;
  $wpdb->update($wpdb->posts, ['menu_order' => random_int(1, 1000000)], ['ID' => 1]);
}
function shop_run($sql) {
  global $wpdb;
  $wpdb->suppress_errors();
  $wpdb->query($sql);
}`;
const FIND = 'SELECT ID FROM wp_posts WHERE ID IN (?integer?) AND post_name <> ?string?';

let site;
const cli = async (...args) => {
  const exit = await site.cli(...args);
  expect(exit.status, exit.stderr).toBe(0);
  return exit;
};
const rows = async (...args) => JSON.parse((await cli('queries', '--format=json', ...args)).stdout);
const shopRows = (...args) => rows('--component=plugin:shop', ...args);
const logFile = (name = 'current.log') => join(site.store, '.vpdb/query-log', name);

beforeAll(async () => {
  site = await createSite({
    files: { 'linked/shop.php': shop, 'wp-content/mu-plugins/rules.php': '<?php function rules() { get_option("rule"); }' },
  });
  symlinkSync(site.path('linked'), site.path('wp-content/plugins/shop'));
  await site.php("activate_plugin('shop/shop.php');", { admin: true });
});

it('is off by default, and writes nothing', async () => {
  expect(await rows()).toEqual([]);
  expect((await cli('queries')).stdout).toContain('The query log is off');
  expect(existsSync(join(site.store, '.vpdb/query-log'))).toBe(false);
});

it.each(['--sample=0', '--sample=10', '--sample=101%', '--sample=.', '--expires=5', '--expires=366d'])(
  'refuses %s',
  async (option) => {
    expect(await site.cli('query-log', 'enable', option)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(option.split('=')[0]),
    });
  },
);

describe('switched on', () => {
  beforeAll(() => cli('query-log', 'enable'));
  beforeEach(() => cli('query-log', 'clear'));

  it('groups by fingerprint and area, and by component', async () => {
    await site.php("shop_find('1'); shop_find('1, 2, 3'); shop_find('1'); rules();");
    await site.php("shop_find('2');", { before: "define('WP_ADMIN', true);" });
    const found = (await shopRows()).toSorted((first, second) => second.count - first.count);
    expect(found).toMatchObject([
      { fingerprint: FIND, count: 3, rows: 5, repeats: 1, area: 'front', component: 'plugin:shop', caller: 'shop_find' },
      { fingerprint: FIND, count: 1, rows: 1, repeats: 0, area: 'admin' },
    ]);
    expect(found.map((row) => row.hash)).toEqual(
      await site.php('return [substr(md5($args), 0, 16), substr(md5(true . $args), 0, 16)];', { args: FIND }),
    );
    expect(found[0].mean_us).toBe(Math.round(found[0].total_us / 3));
    expect(found[0].p95_us).toBe(found[0].max_us);
    const counts = Object.fromEntries((await rows('--by=component')).map((row) => [row.component, row.count]));
    expect(counts).toMatchObject({ 'plugin:shop': 4, 'mu-plugin:rules': 1, core: expect.any(Number) });
  });

  it('counts the queries that wpdb counts, and none of its own', async () => {
    const count = await site.php("shop_save(); remove_all_actions('shutdown'); return $wpdb->num_queries;");
    const found = await rows();
    expect(found.reduce((sum, row) => sum + row.count, 0)).toBe(count);
    expect(JSON.stringify(found)).not.toContain('vpdb_');
  });

  it('picks out slow, failing and repeated queries', async () => {
    await site.php("shop_run('SELECT SLEEP(0.06)'); shop_run('SELECT * FROM missing'); shop_find('1'); shop_find('1');");
    expect((await shopRows('--only=slow')).map((row) => row.fingerprint)).toContainEqual(expect.stringContaining('SLEEP'));
    expect(await shopRows('--only=failing')).toMatchObject([
      { errors: 1, error: expect.stringContaining("missing' doesn't exist") },
    ]);
    expect(await shopRows('--only=repeated')).toMatchObject([{ fingerprint: FIND }]);
    expect((await cli('queries', '--component=plugin:shop')).stdout).toMatch(
      /^HASH +COUNT +TOTAL MS.*\n\w{16} +1 +\d+\.\d\d .*#+\.* +front +plugin:shop/,
    );
  });

  it('keeps a backtrace without arguments or frames of vpdb', async () => {
    await site.php("add_action('saving', 'shop_save'); do_action('saving', 'an argument');");
    const update = (await shopRows()).find((row) => row.fingerprint.startsWith('UPDATE'));
    const [sample] = await rows(update.hash.slice(0, 8));
    expect(sample).toMatchObject({
      sql: expect.stringMatching(/^UPDATE `wp_posts` SET `menu_order` = '?\d+/),
      rows: 1,
      caller: 'shop_save',
    });
    expect(sample.backtrace.slice(0, 3)).toEqual([
      { function: 'wpdb->query', file: 'wp-includes/class-wpdb.php', line: expect.any(Number) },
      { function: 'wpdb->update', file: 'linked/shop.php', line: 8 },
      { function: 'shop_save', file: 'wp-includes/class-wp-hook.php', line: expect.any(Number) },
    ]);
    expect(JSON.stringify(sample)).not.toMatch(/an argument|Vpdb|\/db\.php/);
    expect((await cli('queries', update.hash)).stdout).toMatch(
      /Caller: +shop_save \(plugin:shop\)[^]*wpdb->update +linked\/shop.php +8/,
    );
  });

  it('is unreadable without the key, notices a changed byte, and stays out of Git', async () => {
    expect(
      await site.commitsOf(async () => {
        for (const id of [1, 2]) await site.php(`shop_find('${id}');`);
      }),
    ).toEqual([]);
    const [, first, second] = readFileSync(logFile(), 'latin1').split('\n');
    expect(first).toMatch(/^vpdb-queries 1 xchacha20-poly1305 [\w+/=]+$/);
    expect(site.allObjects()).not.toMatch(/needle|vpdb-queries/);
    site.configure({ VP_QUERY_LOG_KEY: 'another' });
    expect(await cli('queries', '--format=json')).toMatchObject({ stdout: '[]\n', stderr: expect.stringContaining('2 records') });
    site.configure({ VP_QUERY_LOG_KEY: null });
    writeFileSync(
      logFile(),
      `\n${first.slice(0, 200)}${first[200] === 'A' ? 'B' : 'A'}${first.slice(201)}\n${second}\n${second.slice(0, 300)}`,
    );
    await site.php("shop_find('3');");
    expect(await shopRows()).toMatchObject([{ count: 2 }]);
    appendFileSync(logFile(), '\nvpdb-queries 2 later AAAA');
    expect(await site.cli('queries')).toMatchObject({ status: 1, stderr: expect.stringContaining('has format 2') });
  });

  it("works with OpenSSL, with WordPress's own sodium, and without salts", async () => {
    const phpIni = { disable_functions: 'sodium_crypto_aead_xchacha20poly1305_ietf_encrypt' };
    site.configure({ AUTH_KEY: 'put your unique phrase here', AUTH_SALT: 'put your unique phrase here' });
    await site.php("shop_find('1');", { phpIni });
    await site.php(
      `
      require_once ABSPATH . WPINC . '/sodium_compat/autoload.php';
      require_once ABSPATH . WPINC . '/sodium_compat/lib/php72compat.php';
      ParagonIE_Sodium_Compat::$disableFallbackForUnitTests = true;
      shop_find('1');
    `,
      { phpIni },
    );
    expect(readFileSync(logFile(), 'latin1').match(/(?<=^vpdb-queries 1 )\S+/gm)).toEqual(['aes-256-gcm', 'xchacha20-poly1305']);
    expect(await shopRows()).toMatchObject([{ count: 2 }]);
    const [{ value }] = site.sql("SELECT value FROM wp_vpdb_state WHERE name = 'query-log-secret'");
    expect(site.allObjects()).not.toContain(value);
    site.configure({ AUTH_KEY: 'test value of AUTH_KEY', AUTH_SALT: 'test value of AUTH_SALT' });
  });

  it('stays under its cap, and keeps the newest requests', async () => {
    site.configure({ VP_QUERY_LOG_SIZE: 65536 });
    for (const count of [5, 5, 5, 5, 200]) {
      await site.php(
        `for ($i = 0; $i < ${count}; $i++) shop_run("SELECT '" . base64_encode(random_bytes(2500)) . "' AS n${count}");`,
      );
    }
    const sizes = readdirSync(logFile('')).map((name) => statSync(logFile(name)).size);
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(65536);
    expect((await cli('queries', '--component=plugin:shop')).stdout).toMatch(/AS n200[^]*besides \d+ that did not fit/);
    site.configure({ VP_QUERY_LOG_SIZE: null });
  });

  it('logs only the sampled share, and stops when it expires or is disabled', async () => {
    expect((await cli('query-log', 'enable', '--sample=0.0001%', '--expires=2h')).stdout).toContain('on for 0.0001% of requests');
    await site.php("shop_find('1');");
    await cli('query-log', 'enable', '--expires=1s');
    await site.php("shop_find('1');", { before: 'sleep(1);' });
    await cli('query-log', 'enable', '--sample=1');
    await cli('query-log', 'disable');
    await site.php("shop_find('1');");
    expect(await rows()).toEqual([]);
    expect(site.errorLog()).toBe('');
  });
});
