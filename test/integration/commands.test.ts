import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { numbers } from '../support/numbers.ts';
import { importCommits } from '../support/generated-history.ts';
import { createSite, engines } from '../support/site.ts';

const BLOGNAME = 'wp-content/vpdb/options/bl/blogname.ini';

describe.each(engines)('on %s', (engine) => {
  let site;
  const json = async (...args) => JSON.parse((await site.cli(...args, '--format=json')).stdout);

  beforeAll(async () => {
    site = await createSite({ engine, snapshot: false });
  });

  it('takes the first snapshot with init, once', async () => {
    expect(await site.cli('init')).toMatchObject({ status: 0, stdout: expect.stringContaining(`Store: ${site.store}`) });
    expect(await site.wp('vp', 'init')).toMatchObject({ status: 0, stdout: expect.stringContaining('already tracked') });
    expect(site.commits()).toHaveLength(1);
  });

  it('lists what has changed past wpdb, and changes nothing', async () => {
    expect(await site.cli('verify')).toMatchObject({ status: 0 });
    site.sql(
      "UPDATE wp_options SET option_value = 'Behind' WHERE option_name = 'blogname'",
      "INSERT INTO wp_terms (term_id, name, slug) VALUES (70, 'New', 'new')",
      'DELETE FROM wp_comments',
    );
    const ledger = () => [site.sql('SELECT * FROM wp_vpdb_state'), site.sql('SELECT * FROM wp_vpdb_ids')];
    const before = ledger();
    const found = await site.cli('verify', '--format=json');
    expect(found.status).toBe(1);
    expect(
      JSON.parse(found.stdout)
        .map((row) => `${row.table} ${row.key} ${row.problem}`)
        .sort(),
    ).toEqual(['wp_comments 1 not in the database', 'wp_options blogname differs', 'wp_terms 70 not in history']);
    expect(await site.cli('verify', '--fix', '--dry-run')).toMatchObject({ status: 1 });
    expect(site.commits()).toHaveLength(1);
    expect(ledger()).toEqual(before);
    expect((await json('status')).lastVerification).toMatchObject({ differences: 3 });
  });

  it('commits the differences with --fix, and mends the readable files', async () => {
    const [edited, removed, stray] = ['ad/admin_email', 'bl/blog_charset', 'bl/bluff'].map(
      (name) => `${site.store}/options/${name}.ini`,
    );
    const originals = [edited, removed].map((path) => readFileSync(path, 'utf8'));
    writeFileSync(edited, 'edited');
    writeFileSync(stray, '[bluff]\n');
    rmSync(removed);
    expect(await site.cli('verify', '--fix')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Mended 3 readable files'),
    });
    expect(site.commits()).toHaveLength(2);
    expect(site.file(BLOGNAME)).toContain('"Behind"');
    expect([edited, removed].map((path) => readFileSync(path, 'utf8'))).toEqual(originals);
    expect(existsSync(stray)).toBe(false);
    expect(await site.wp('vp', 'verify')).toMatchObject({ status: 0 });
  });

  it('does not take a write under way for drift, but one whose request was killed', async () => {
    const writer = site.spawn(`
      update_option('blogname', 'Racing');
      delete_option('blogdescription');
      wp_insert_post(['post_title' => 'Racing']);
      pause();
    `);
    await writer.paused();
    expect(await site.cli('verify')).toMatchObject({ status: 0 });
    await writer.kill();
    await new Promise((resolve) => setTimeout(resolve, 1000));
    expect(await site.cli('verify')).toMatchObject({ status: 1, stdout: expect.stringContaining('blogname') });
    expect((await json('status')).store.pendingJournals).toBe(1);
    expect(await site.cli('commit')).toMatchObject({ status: 0, stdout: expect.stringContaining("'Racing'") });
    expect(site.file(BLOGNAME)).toContain('"Racing"');
  });

  it('reports delayed rows and uncovered tables, and commits the delayed rows on request', async () => {
    // Core's definitions list it under ignored-tables.
    site.sql('CREATE TABLE wp_signups (id int)');
    site.write('wp-content/.versionpress/schema.yml', "option:\n  frequently-written:\n    - 'option_name: ticker'\n");
    site.sql('CREATE TABLE wp_unknown (id int)');
    await site.php("update_option('ticker', '1');");
    await site.php("update_option('ticker', '2');");
    expect(await json('status')).toMatchObject({
      state: 'tracking',
      store: { path: site.store, head: site.head(), waitingCommits: 0 },
      uncoveredTables: ['wp_unknown'],
      delayedKeys: ['wp_options ticker'],
      fault: null,
    });
    await site.cli('commit');
    expect(site.file('wp-content/vpdb/options/ti/ticker.ini')).toContain('"2"');
    expect(await site.cli('commit')).toMatchObject({ status: 0, stdout: 'Nothing is pending.\n' });
  });
});

describe('on one site', () => {
  let site;
  beforeAll(async () => {
    site = await createSite();
  });

  it('shows a commit with the hunks that Git finds', async () => {
    const lines = Array.from({ length: 40 }, (_, index) => `line ${index}`);
    const save = (text) =>
      site.php("wp_update_post(['ID' => 1, 'post_content' => $args]);", { args: text.join('\n'), user: 'admin' });
    await save(lines);
    await save(lines.with(10, 'changed').toSpliced(13, 1).toSpliced(30, 0, 'added'));
    await site.php("update_option('blogname', 'Later');");
    const id = site.git('rev-parse', 'HEAD~1').trim();
    const { stdout } = await site.cli('show', 'HEAD~1');
    const hunks = site
      .git('show', '--format=', id)
      .replace(/^[^]*?(?=^@@)/m, '')
      .replace(/^(@@.*@@).*/gm, '$1');
    expect(stdout).toMatch(new RegExp(`^commit ${id}\nAuthor: admin <`));
    expect(stdout).toContain(hunks);
    const rows = JSON.parse((await site.wp('vp', 'show', id.slice(0, 7).toUpperCase(), '--stat', '--format=json')).stdout);
    expect(rows).toEqual([
      { hash: id, message: "Updated post 'Hello world!'", change: 'changed', path: site.commits()[1].files[0] },
    ]);
  });

  it.each([
    ['HEAD~99', 'does not go back'],
    ['0000000', 'There is no commit 0000000'],
    ['../config', 'is not a commit'],
  ])('refuses to show %s', async (name, reason) => {
    expect(await site.cli('show', name)).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(reason) });
  });

  it('pages the log', async () => {
    const { stdout, stderr } = await site.cli('log', '--limit', '1', '--page=2');
    expect(
      stdout
        .trim()
        .split('\n')
        .map((line) => line.split(' ')[0]),
    ).toEqual(['COMMIT', site.commits()[1].hash.slice(0, 10)]);
    expect(stderr).toContain('Commits 2 to 2 of 4. For more, add --page=3.');
  });

  it('keeps what users wrote as text on a terminal, in CSV and in JSON', async () => {
    await site.php(`$wpdb->update($wpdb->posts, ['post_content' => "\\e[2J\\r\\u{9b}\\u{202e}"], ['ID' => 1]);`);
    const tree = site.git('rev-parse', 'HEAD^{tree}').trim();
    const signature = '=SUM(A1),"x" <a@b.test> 1900000000 +0000';
    const commit = `tree ${tree}\nparent ${site.head()}\nauthor ${signature}\ncommitter ${signature}\n\n@bad \xff \x1b]0;x\x07 \xc2\x9b\n`;
    writeFileSync(`${site.folder}/commit`, commit, 'latin1');
    site.git('update-ref', 'refs/heads/main', site.git('hash-object', '-w', '-t', 'commit', `${site.folder}/commit`).trim());
    const [table, csv, data] = await Promise.all(['table', 'csv', 'json'].map((format) => site.cli('log', `--format=${format}`)));
    const shown = [await site.cli('show', 'main'), await site.cli('show', 'HEAD')];
    for (const { stdout } of [table, csv, data, ...shown]) expect(stdout).toMatch(/^[^\x00-\x09\x0b-\x1f\x7f-\x9f\u202e]+$/);
    expect(table.stdout).toContain('@bad \ufffd \\x1b]0;x\\x07 \\u009b');
    expect(csv.stdout).toContain(`,"'=SUM(A1),""x""",a@b.test,,"'@bad`);
    expect(JSON.parse(data.stdout)[0].message).toBe('@bad \ufffd \x1b]0;x\x07 \x9b');
    site.git('update-ref', 'refs/heads/main', 'HEAD~1');
  });

  it('counts pushed commits that wait', async () => {
    const head = site.head();
    importCommits(site.store, 'refs/heads/main', head, [{ message: 'One\n' }, { message: 'Two\n' }]);
    expect((await site.cli('status')).stdout).toMatch(new RegExp(`HEAD: +${head}\nPushed commits: +2 waiting`));
    site.git('update-ref', 'refs/heads/main', head);
  });

  it('packs the repository', async () => {
    const commits = site.commits();
    expect(await site.cli('gc')).toMatchObject({ status: 0 });
    expect(site.git('count-objects', '-v')).toMatch(/^count: 0\n[^]*packs: 1\n/);
    expect(site.commits()).toEqual(commits);
    site.fsck();
  });

  it('lists and checks definitions', async () => {
    const path = 'wp-content/plugins/shop/.versionpress/schema.yml';
    site.write('wp-content/plugins/shop/shop.php', '<?php // Plugin Name: Shop');
    site.write(path, 'order:\n  table: orders\n  id: id\n');
    site.sql(`UPDATE wp_options SET option_value = 'a:1:{i:0;s:13:"shop/shop.php";}' WHERE option_name = 'active_plugins'`);
    expect(JSON.parse((await site.wp('vp', 'definitions', 'list', '--format=json')).stdout)).toContainEqual({
      owner: 'plugins/shop',
      file: 'schema.yml',
      origin: 'own',
      state: 'current',
      path: site.path(path),
    });
    expect((await site.cli('definitions', 'list', '--entities', '--format=csv')).stdout).toContain('\norder,wp_orders,id\n');
    expect(await site.cli('definitions', 'check')).toMatchObject({ status: 0 });
    site.write(path, 'order:\n  tabel: orders\n  id: id\n# edited\n');
    const refusal = { status: 1, stdout: expect.stringMatching(/schema\.yml:2: .*"table"/) };
    expect(await site.cli('definitions', 'check')).toMatchObject(refusal);
    expect(await site.cli('definitions', 'check', 'wp-content/plugins/shop')).toMatchObject(refusal);
    expect((await site.cli('status')).stdout).toMatch(/Definition errors: +\S+schema\.yml:2: /);
  });

  it('says that VP_DISABLED is set, and still reads history', async () => {
    site.configure({ VP_DISABLED: true });
    for (const { stdout } of [await site.cli('status'), await site.wp('vp', 'status')])
      expect(stdout).toContain('disabled by VP_DISABLED');
    expect(await site.cli('init')).toMatchObject({ status: 1, stderr: expect.stringContaining('VP_DISABLED') });
    expect((await site.cli('log')).stdout).toContain('Started tracking the site');
  });
});

it('does not take the queued requests of another server for drift', async () => {
  const home = await createSite({ constants: { VP_QUEUE: true } });
  await home.cli('init');
  const other = await createSite({ databaseOf: home, constants: { VP_QUEUE: true } });
  await other.php("wp_insert_post(['post_title' => 'Queued']); wp_delete_post(1, true);");
  expect(await home.cli('verify')).toMatchObject({ stdout: expect.stringContaining('history agree'), stderr: '' });
  expect(home.commits()).toHaveLength(1);
});

describe('a big first snapshot', () => {
  it('shows progress, goes on after a kill, and misses no save made meanwhile', async () => {
    const site = await createSite({ snapshot: false, constants: { VP_CHECKOUT: false } });
    site.sql(`INSERT INTO wp_posts (ID, post_title, post_content, post_excerpt, to_ping, pinged, post_content_filtered)
      SELECT seq, CONCAT('Post ', seq), '', '', '', '', '' FROM ${numbers(100, 4099)}`);
    // Slow rows make sure of several slices.
    site.write(
      'wp-content/mu-plugins/slow.php',
      `<?php if (getenv('SLOW')) add_filter('vp_entity_should_be_saved_post', function ($saved) {
      usleep(400);
      return $saved;
    });`,
    );
    expect(await site.cli('verify')).toMatchObject({ status: 1, stderr: expect.stringContaining('db.php init') });
    const init = site.start(['wp-content/db.php', 'init'], { env: { SLOW: '1' } });
    await init.printed(/Reading the database \d+%/);
    await init.kill();
    const status = JSON.parse((await site.cli('status', '--format=json')).stdout);
    expect(status).toMatchObject({ state: 'snapshotting', store: { head: null } });
    expect(status.snapshot.total).toBeGreaterThan(4000);
    const [resumed] = await Promise.all([site.cli('init'), site.php("update_option('blogname', 'Meanwhile');")]);
    expect(resumed.status).toBe(0);
    expect(site.paths('wp-content/vpdb/posts/').length).toBeGreaterThan(4000);
    expect(await site.cli('verify')).toMatchObject({ status: 0 });
    site.fsck();
  });
});
