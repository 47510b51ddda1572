import { existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { createSite } from '../../support/site.ts';
import { expectHistoryToHold } from './oracle.ts';
import { bare, stockSite } from './stock-plugin.ts';

let serial = 0;
const newItem = () => `$wpdb->insert('wp_items', ['sku' => 's${++serial}']);`;
const faultsLogged = (site) => site.errorLog().match(/vpdb: .*/g) ?? [];

describe('a request that ends badly', () => {
  let site;
  beforeAll(async () => {
    site = await stockSite();
  });

  it.each([
    ['exit', 'exit;'],
    ['a fatal error', 'no_such_function();'],
    ['exhausted memory', "for ($all = []; true;) $all[] = str_repeat('x', 1000);"],
    ['exit in a shutdown function', "add_action('shutdown', fn() => exit);"],
    [
      'exit inside a query',
      "add_filter('query', fn($sql) => $sql === 'DELETE FROM wp_scratch' ? exit : $sql); $wpdb->query('DELETE FROM wp_scratch');",
    ],
    ['a closed connection', '$wpdb->close();'],
    ['kill -9', 'posix_kill(getmypid(), SIGKILL);'],
  ])('keeps its writes and its author after %s', async (_, ending) => {
    const commits = await site.commitsOf(async () => {
      await site.spawn(`${newItem()} ${ending}`, { user: 'admin' }).endInput().exited;
      await site.cron();
    });
    expect(commits.map((commit) => [commit.author, commit.subject])).toEqual([['admin', '[VP] Created item']]);
    expectHistoryToHold(site);
    expect(faultsLogged(site)).toEqual([]);
  });

  it('commits under an error handler that throws at silenced warnings, and leaves the handler in place', async () => {
    const [commit, ...others] = await site.commitsOf(async () => {
      expect(await site.php(`
        set_error_handler($strict = function ($level, $message) { throw new ErrorException($message); });
        add_action('vp_entity_changed', fn() => null);
        ${newItem()}
        return set_error_handler($strict) === $strict;
      `)).toBe(true);
    });
    expect([commit?.subject, others]).toEqual(['[VP] Created item', []]);
    expect(faultsLogged(site)).toEqual([]);
  });

  it("records the stored text after a plugin has changed the connection's character set", async () => {
    const [commit] = await site.commitsOf(() => site.php(`
      update_option('zz_drink', 'Café');
      mysqli_set_charset($wpdb->dbh, 'latin1');
    `));
    expect(site.file(commit.files[0])).toContain('"Café"');
  });

  it('is committed even if its statement outlives it', async () => {
    const blocker = site.spawn("$wpdb->query('BEGIN'); $wpdb->query('SELECT * FROM wp_items FOR UPDATE'); pause();", bare);
    await blocker.paused();
    const victim = site.spawn("$wpdb->query('UPDATE wp_items SET qty = 77 WHERE id = 1');", bare);
    const waiting = "SELECT ID FROM information_schema.PROCESSLIST WHERE INFO LIKE 'UPDATE wp_items SET qty = 77%'";
    await expect.poll(() => site.sql(waiting).length, { timeout: 30_000 }).toBe(1);
    await victim.kill();
    await site.php("add_option('zz_meanwhile', 1);");
    await blocker.kill();
    await expect.poll(() => site.sql(waiting).length, { timeout: 30_000 }).toBe(0);
    await site.php('');
    expectHistoryToHold(site);
  });

  it('commits a long process as it goes', async () => {
    const head = site.head();
    const worker = site.spawn(`
      for ($n = 0; $n < 6000; $n++) $wpdb->insert('wp_items', ['qty' => $n]);
      pause();
      return [memory_get_peak_usage(), $wpdb->get_var('SELECT LAST_INSERT_ID()') == $wpdb->insert_id];
    `);
    await worker.paused();
    expect(site.paths('wp-content/vpdb/items/').length).toBeGreaterThan(1000);
    worker.resume();
    const [peak, keepsInsertId] = await worker.result();
    expect([peak < 100e6, keepsInsertId]).toEqual([true, true]);
    expect(site.commits(head).length).toBeGreaterThan(1);
    expect(await site.cli('verify')).toMatchObject({ status: 0 });
  });
});

describe('a store in trouble', () => {
  let site;
  beforeAll(async () => {
    site = await stockSite();
    await site.php(newItem());
  });

  // Root may write anywhere, so a file stands where a folder has to be.
  async function whileBlocked(path, work) {
    renameSync(path, `${path}.away`);
    writeFileSync(path, '');
    await work();
    rmSync(path);
    renameSync(`${path}.away`, path);
  }

  it.each([
    ['the whole store', () => site.store],
    ['the journal', () => join(site.store, '.vpdb/journal')],
    ['the refs', () => join(site.store, '.git/refs/vpdb')],
  ])('leaves the site working while %s cannot be written, logs it once, and catches up', async (_, path) => {
    const logged = faultsLogged(site).length;
    await whileBlocked(path(), async () => {
      for (let request = 0; request < 3; request++) expect(await site.php(`return ${newItem()}`)).toBe(1);
      await site.php('');
    });
    const faults = faultsLogged(site).slice(logged);
    expect(faults).toEqual([expect.stringMatching(/^vpdb: Cannot .*\/vpdb\/<store>/)]);
    await site.php(newItem());
    expectHistoryToHold(site);
    site.fsck();
  });

  it('leaves no broken object behind when the disk is full', async () => {
    const logged = faultsLogged(site).length;
    const full = 'pcntl_signal(SIGXFSZ, SIG_IGN); posix_setrlimit(POSIX_RLIMIT_FSIZE, 20000, 20000);';
    await site.php(`${full} $wpdb->insert('wp_items', ['note' => bin2hex(random_bytes(30000))]);`);
    expect(faultsLogged(site).slice(logged)).toEqual([expect.stringMatching(/Cannot write/)]);
    await site.php(newItem());
    expectHistoryToHold(site);
    site.fsck();
  });

  it('waits only so long for the lock, and leaves the work to the next request', async () => {
    const holder = site.spawn(`$lock = fopen($args, 'c'); flock($lock, LOCK_EX); pause();`, {
      ...bare,
      args: join(site.store, '.vpdb/lock'),
    });
    await holder.paused();
    expect(await site.commitsOf(() => site.php(newItem(), { user: 'admin' }))).toEqual([]);
    await holder.kill();
    expect((await site.commitsOf(() => site.php(''))).map((commit) => commit.author)).toEqual(['admin']);
    expectHistoryToHold(site);
  });

  it.each([
    ['commit', () => 'HEAD'],
    ['tree', () => 'HEAD:wp-content/vpdb/items'],
    ['blob', () => `HEAD:${site.commits()[0].files[0]}`],
  ])('falls back to the last whole commit when a power loss has emptied a %s', async (_, revision) => {
    const whole = site.head();
    await site.php(newItem());
    const id = site.git('rev-parse', revision()).trim();
    const file = join(site.store, '.git/objects', id.slice(0, 2), id.slice(2));
    rmSync(file);
    writeFileSync(file, '');
    await site.php("update_option('zz_after', $args);", { args: id });
    expect(faultsLogged(site).at(-1)).toContain(`History goes on from ${whole}`);
    expect(site.commits(whole).map((commit) => commit.subject)).toEqual(['[VP] Caught up with the database']);
    expectHistoryToHold(site);
    site.fsck();
  });

  it.each([[['heads/main']], [['vpdb/applied']], [['heads/main', 'vpdb/applied']]])(
    'keeps its history when %s is emptied',
    async (refs) => {
      const head = site.head();
      for (const ref of refs) writeFileSync(join(site.store, '.git/refs', ref), '');
      await site.php(newItem());
      expect(site.commits()[0].parents).toEqual([head]);
      expectHistoryToHold(site);
      site.fsck();
    },
  );

  it('records a restored backup as one commit, with the same VPIDs', async () => {
    const backup = site.dump();
    const tree = site.git('rev-parse', 'HEAD^{tree}');
    await site.php(`${newItem()} wp_delete_post(1, true);`);
    await site.php("update_option('blogname', 'Later');");
    site.load(backup);
    expect((await site.commitsOf(() => site.cron())).map((commit) => commit.subject)).toEqual([
      '[VP] Caught up with the database',
    ]);
    expect(site.git('rev-parse', 'HEAD^{tree}')).toBe(tree);
  });

  it('keeps the VPIDs when the backup lacks our tables', async () => {
    const paths = site.paths();
    site.sql('DROP TABLE wp_vpdb_ids, wp_vpdb_refs, wp_vpdb_state', "UPDATE wp_items SET note = 'restored'");
    expect(await site.commitsOf(() => site.php("update_option('blogname', 'Restored');"))).toHaveLength(1);
    expect(site.paths()).toEqual(paths);
    expectHistoryToHold(site);
  });

  it('goes on after git gc --aggressive', async () => {
    site.git('gc', '--aggressive', '--prune=now', '--quiet');
    expect(await site.commitsOf(() => site.php(`${newItem()} $wpdb->query('UPDATE wp_items SET qty = 1');`))).toHaveLength(1);
    expectHistoryToHold(site);
    site.fsck();
  });

  it('refuses a store of a newer format, and leaves it untouched', async () => {
    const contents = () => readdirSync(site.store, { recursive: true }).sort();
    writeFileSync(join(site.store, '.vpdb/format'), '2\n');
    const [before, head] = [contents(), site.head()];
    expect(await site.php(`return ${newItem()}`)).toBe(1);
    await site.cron();
    expect([contents(), site.head()]).toEqual([before, head]);
    expect(faultsLogged(site).at(-1)).toContain('has format 2');
  });
});

describe('writes that go past wpdb', () => {
  it('are found by the daily comparison, once a day', async () => {
    const site = await stockSite();
    site.sql("INSERT INTO wp_items (sku) VALUES ('direct')", 'DELETE FROM wp_comments');
    const [commit, ...others] = await site.commitsOf(() => site.cron());
    expect([commit.subject, commit.actions.map((action) => action.replace(/\/\w{32}$/, '')).sort(), others]).toEqual([
      '[VP] Caught up with the database',
      ['comment/delete', 'item/create', 'versionpress/reconcile'],
      [],
    ]);
    site.sql("UPDATE wp_items SET sku = 'again'");
    expect(await site.commitsOf(() => site.cron())).toEqual([]);
    site.sql("UPDATE wp_vpdb_state SET value = value - 86400 WHERE name = 'audited'");
    expect(await site.commitsOf(() => site.cron())).toHaveLength(1);
    expectHistoryToHold(site);
  });

  it('are noticed by cron when they have replaced the tables from a dump', async () => {
    const site = await stockSite();
    await site.cron();
    site.sql(
      'CREATE TABLE copy LIKE wp_options',
      'INSERT INTO copy SELECT * FROM wp_options',
      'DO SLEEP(1)',
      'DROP TABLE wp_options',
      'CREATE TABLE wp_options LIKE copy',
      'INSERT INTO wp_options SELECT * FROM copy',
      "INSERT INTO wp_items (sku) VALUES ('dumped')",
    );
    expect(await site.commitsOf(() => site.cron())).toHaveLength(1);
    expectHistoryToHold(site);
  });
});

it('logs once that it cannot create a store, and starts when it can', async () => {
  const site = await createSite({ snapshot: false, files: { 'wp-content/vpdb': '' } });
  for (const name of ['One', 'Two'])
    expect(await site.php("return update_option('blogname', $args);", { args: name })).toBe(true);
  expect(faultsLogged(site)).toHaveLength(1);
  rmSync(site.path('wp-content/vpdb'));
  await site.php('');
  expect(readFileSync(join(site.store, 'options/bl/blogname.ini'), 'utf8')).toContain('"Two"');
  expect(existsSync(join(site.store, '.htaccess'))).toBe(true);
});
