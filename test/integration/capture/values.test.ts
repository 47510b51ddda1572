import { describe, expect, it } from 'vitest';
import { numbers } from '../../support/numbers.ts';
import { createSite, engines } from '../../support/site.ts';

const awkward = [
  'a:3:{i:0;d:2;i:1;d:0.333333333333333314829616256247;i:2;d:1.0E+25;}',
  'a:2:{s:6:"] = \\"\n";s:2:"<a";i:5;s:14:"a:1:{i:0;i:1;}";}',
  'a:1:{i:0;s:9:"short";}',
  'O:3:"Foo":2:{s:6:"\0Foo\0a";O:8:"stdClass":0:{}s:1:"b";r:2;}',
  'line\r\nbreak\0nul',
  '<<[site-url]>> <<table-prefix>> <<<serialized>>> <null> 0123456789ABCDEF0123456789ABCDEF',
  'http://site.test http:\\/\\/site.test http://site.tester',
  '',
];
const names = ['a.b', 'a/b', 'con', 'é'.repeat(150), '../up', 'Upper', 'wp_not_prefixed', '[x]', 'k#1'];

describe.each(engines)('on %s', (engine) => {
  it('brings awkward values and names back byte for byte', async () => {
    const site = await createSite({ engine });
    const read = `return [
      $wpdb->get_results("SELECT option_name, HEX(option_value) v FROM wp_options WHERE autoload = 'odd' ORDER BY HEX(option_name)"),
      $wpdb->get_results('SELECT meta_key, HEX(meta_value) v FROM wp_postmeta WHERE post_id = 1 ORDER BY HEX(meta_key)'),
    ];`;
    const stored = await site.php(
      `
      foreach ($args[0] as $index => $name) {
          $value = $args[1][$index % count($args[1])];
          $wpdb->insert('wp_options', ['option_name' => $name, 'option_value' => $value, 'autoload' => 'odd']);
          $wpdb->insert('wp_postmeta', ['post_id' => 1, 'meta_key' => $name, 'meta_value' => $value]);
      }
      ${read}
    `,
      { args: [names, awkward] },
    );
    expect(stored.map((rows) => rows.length)).toEqual([names.length, names.length]);
    expect(site.git('show', '--numstat', '--format=')).not.toMatch(/^-/m);
    await site.php(
      `$wpdb->query("DELETE FROM wp_options WHERE autoload = 'odd'"); $wpdb->query('DELETE FROM wp_postmeta WHERE post_id = 1');`,
    );
    expect(await site.cli('undo', 'HEAD', '--yes')).toMatchObject({ status: 0 });
    expect(await site.php(read)).toEqual(stored);
    site.fsck();
  });
});

it('brings any bytes of a BLOB back', async () => {
  const site = await createSite({ files: { 'wp-content/.versionpress/schema.yml': 'image:\n  id: id\n' } });
  const bytes = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte))
    .toString('hex')
    .toUpperCase();
  await site.php(
    `$wpdb->query('CREATE TABLE wp_image (id int AUTO_INCREMENT PRIMARY KEY, data blob)'); $wpdb->query("INSERT INTO wp_image VALUES (7, X'${bytes}')");`,
  );
  await site.php("$wpdb->query('DELETE FROM wp_image');");
  expect(await site.cli('undo', 'HEAD', '--yes')).toMatchObject({ status: 0 });
  expect(site.sql('SELECT id, HEX(data) data FROM wp_image')).toEqual([{ id: '7', data: bytes }]);
});

it('brings every digit of a FLOAT back, and keeps short ones short', async () => {
  const site = await createSite({ files: { 'wp-content/.versionpress/schema.yml': 'probe:\n  id: id\n' } });
  const values = ['0.1', '1e20', '0', 'NULL', '16777215', '-1.2345678', '3.402823466e38', '1.17549435e-38', '1e-45'];
  const queries = ['CREATE TABLE wp_probe (id int AUTO_INCREMENT PRIMARY KEY, Reading float)'];
  queries.push(`INSERT INTO wp_probe (Reading) VALUES (${values.join('), (')})`);
  await site.php("array_map([$wpdb, 'query'], $args);", { args: queries });
  const files = Object.values(site.files('wp-content/vpdb/probe/')).join();
  for (const text of ['"0.1"', '"1e20"', '"0"', '<null>', '"16777215"']) expect(files).toContain(`Reading = ${text}\n`);
  const read = () => site.sql('SELECT id, Reading + 0e0 AS exact FROM wp_probe ORDER BY id');
  const stored = read();
  for (const sql of ['DELETE FROM wp_probe', 'UPDATE wp_probe SET Reading = 16777214 WHERE id = 5']) {
    await site.php('$wpdb->query($args);', { args: sql });
    expect(await site.cli('undo', 'HEAD', '--yes')).toMatchObject({ status: 0 });
    expect(read()).toEqual(stored);
  }
  expect(await site.cli('verify')).toMatchObject({ status: 0 });
});

it('brings a 10 MB option back', async () => {
  const site = await createSite();
  await site.php("add_option('zz_big', str_repeat('0123456789', 1000000), '', false);");
  await site.php("update_option('zz_big', 'small');");
  expect(await site.cli('undo', 'HEAD', '--yes')).toMatchObject({ status: 0 });
  expect(await site.php("return get_option('zz_big') === str_repeat('0123456789', 1000000);")).toBe(true);
});

describe('where memory_limit is fixed at 128M', () => {
  const phpIni = { disable_functions: 'ini_set' };
  // WordPress calls ini_set() unasked, so a stand-in that refuses takes its place.
  const options = { phpIni, before: 'function ini_set() { return false; }' };

  it.each([
    ['are big before', 'menu_order = 1', 60_000],
    ['become big', "post_content = REPEAT('x', 60000)", 1],
  ])('survives a listener where the rows of one statement %s', async (_, change, length) => {
    const site = await createSite();
    site.sql(`INSERT INTO wp_posts (post_title, post_content, post_status)
      SELECT 'Big', REPEAT('x', ${length}), 'auto-draft' FROM ${numbers(1, 2200)}`);
    const announced = await site.php(
      `add_action('vp_entity_changed', function ($entity, $before, $after) use (&$titles) {
          $titles[] = $after['post_title'];
      }, 10, 3);
      $wpdb->query("UPDATE wp_posts SET ${change} WHERE post_title = 'Big' OR ID = 1");
      $wpdb->query("UPDATE wp_posts SET post_title = 'Next' WHERE ID = 2");
      return $titles;`,
      options,
    );
    expect(announced).toEqual(['Next']);
    expect(site.errorLog().match(/vpdb: .*/g)).toEqual([expect.stringContaining('wp_posts do not fit in memory')]);
    expect(await site.cli('verify')).toMatchObject({ status: 0 });
  });

  it('announces the changes to a table whose spam alone would not fit in memory', async () => {
    const site = await createSite();
    site.sql(`INSERT INTO wp_comments (comment_author, comment_content, comment_approved)
      SELECT seq, seq, 'spam' FROM ${numbers(1, 15000)}`);
    const announced = await site.php(
      `add_action('vp_entity_changed', function ($entity, $before, $after) use (&$karma) {
          $karma[] = [$before['comment_karma'], $after['comment_karma']];
      }, 10, 3);
      $wpdb->query('/*!50000 UPDATE wp_comments SET comment_karma = 4 WHERE comment_ID = 1 */');
      return $karma;`,
      options,
    );
    expect([announced, site.errorLog()]).toEqual([[['0', '4']], '']);
  });

  it('commits many big rows of one statement', async () => {
    const site = await createSite();
    await site.php(
      `$wpdb->query("INSERT INTO wp_posts (post_content) SELECT REPEAT('text ', 200000) FROM ${numbers(1, 150)}");`,
      options,
    );
    expect(site.paths('wp-content/vpdb/posts/').length).toBeGreaterThan(150);
    expect(await site.cli('verify')).toMatchObject({ status: 0 });
    expect(site.errorLog()).toBe('');
  });

  it('names a row that cannot fit, commits the others, and takes it in once it can', async () => {
    const site = await createSite();
    await site.php(
      `
      $wpdb->query("INSERT INTO wp_options (option_name, option_value, autoload) VALUES ('zz_huge', REPEAT('x', 25000000), 'off')");
      add_option('zz_small', 1);
    `,
      options,
    );
    expect(site.paths('wp-content/vpdb/options/zz/')).toEqual(['wp-content/vpdb/options/zz/zz_small.ini']);
    expect((await site.cli('status')).stdout).toContain('wp_options zz_huge');
    expect(await site.cli('verify', '--fix')).toMatchObject({ status: 0 });
    expect(site.paths('wp-content/vpdb/options/zz/')).toHaveLength(2);
  });
});
