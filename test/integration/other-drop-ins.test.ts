import { readFileSync, rmSync, symlinkSync } from 'node:fs';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { createSite } from '../support/site.ts';

const PARENT = 'wp-content/db-parent.php';
const standIn = (name) => readFileSync(new URL(`parents/${name}.php`, import.meta.url), 'utf8');
const connected = (declaration) => `<?php ${declaration} $wpdb = new Other_DB(DB_USER, DB_PASSWORD, DB_NAME, DB_HOST);`;

let site;
let edits = 0;
beforeAll(async () => {
  site = await createSite();
});
beforeEach(() => rmSync(site.path(PARENT), { force: true }));

async function expectTracking(code = '') {
  const name = `edit_${++edits}`;
  let answer;
  const commits = await site.commitsOf(async () => (answer = await site.php(`add_option('${name}', 'x'); ${code}`)));
  expect(commits.flatMap((commit) => commit.actions)).toContain(`option/create/${name}`);
  return answer;
}

describe('a parent that vpdb extends', () => {
  it('may be a link into its plugin, and is hidden from Query Monitor', async () => {
    site.write(
      'wp-content/plugins/monitor/DB.php',
      `<?php class Other_DB extends wpdb {
      public $seen = 0;
      public function query($query) { $this->seen++; return parent::query($query); }
    }`,
    );
    site.write('wp-content/plugins/monitor/wp-content/db.php', connected("require dirname(__DIR__) . '/DB.php';"));
    symlinkSync('plugins/monitor/wp-content/db.php', site.path(PARENT));
    expect(
      await expectTracking(`return [$wpdb instanceof Other_DB, $wpdb->seen === $wpdb->num_queries,
      apply_filters('qm/trace/ignore_class', [])[get_class($wpdb)]];`),
    ).toEqual([true, true, true]);
  });

  it('may be an anonymous class', async () => {
    site.write(
      PARENT,
      "<?php $wpdb = new class (DB_USER, DB_PASSWORD, DB_NAME, DB_HOST) extends wpdb { public $mark = 'here'; };",
    );
    expect(await expectTracking('return $wpdb->mark;')).toBe('here');
  });

  it('may pass queries through helpers and a cache, and be destructed once', async () => {
    site.write(PARENT, standIn('layered-cache'));
    const answer = await expectTracking(`
      $errors = 0;
      add_action('wpdb_query_error', function () use (&$errors) { $errors++; });
      $wpdb->suppress_errors();
      $wpdb->query('SELECT * FROM missing');
      $read = "SELECT post_title FROM $wpdb->posts WHERE ID = 1";
      $wpdb->get_var($read);
      $wpdb->insert($wpdb->postmeta, ['post_id' => 1, 'meta_key' => 'layer', 'meta_value' => 'deep']);
      $wpdb->query("UPDATE $wpdb->posts SET post_title = 'Fresh' WHERE ID = 1");
      return [$errors, $wpdb->get_var($read), apply_filters('layered_query_count', 0) === $wpdb->num_queries,
        apply_filters('layered_last_query', '') === $read];
    `);
    expect(answer).toEqual([1, 'Hello world!', true, true]);
    expect(Object.values(site.files('wp-content/vpdb/posts/')).join()).toMatch(/post_title = "Fresh"[^]*layer#1 = "deep"/);
    expect(site.sql("SELECT value FROM wp_vpdb_state WHERE name = 'reconciled'")).toEqual([]);
    expect(site.read('wp-content/closed')).toMatch(/^SELECT .*\n$/);
    expect(site.errorLog()).toBe('');
  });

  it('may read from a replica that lags behind', async () => {
    const replica = await createSite({ dropIn: false, installed: false });
    replica.load(site.dump());
    site.sql("UPDATE wp_posts SET post_excerpt = 'primary' WHERE ID = 2");
    site.configure({ REPLICA_NAME: replica.database.constants.DB_NAME });
    site.write(PARENT, standIn('replicated'));
    const answer = await site.php(`
      $changes = [];
      add_action('vp_entity_changed', function ($entity, $before, $after) use (&$changes, $wpdb) {
        if ($entity !== 'post') return;
        $changes[] = [$before['post_excerpt'], $after['post_title']];
        add_option('heard', 'yes');
      }, 10, 3);
      $stale = $wpdb->get_var("SELECT post_excerpt FROM $wpdb->posts WHERE ID = 2");
      $wpdb->query("UPDATE $wpdb->posts SET post_title = 'Routed' WHERE post_excerpt = 'primary'");
      return [$stale, $changes, $wpdb->get_var('SELECT LAST_INSERT_ID()'), $wpdb->open_connections];
    `);
    expect(answer).toEqual([null, [['primary', 'Routed']], '0', ['read', 'write']]);
    expect(Object.values(site.files('wp-content/vpdb/posts/')).join()).toContain('post_title = "Routed"');
    expect(site.file('wp-content/vpdb/options/he/heard.ini')).toContain('"yes"');
    expect(await site.php('return $wpdb->open_connections;')).toEqual(['read']);
    expect(site.errorLog()).toBe('');
  });
});

describe('a parent that does nothing', () => {
  it.each([
    ['a link that leads nowhere', () => symlinkSync('plugins/gone/db.php', site.path(PARENT))],
    ['a file that sets no $wpdb', () => site.write(PARENT, '<?php return;')],
    ['a copy of vpdb', () => site.write(PARENT, site.read('wp-content/db.php'))],
    ['a link to db.php', () => symlinkSync('db.php', site.path(PARENT))],
  ])('leaves vpdb working: %s', async (_, arrange) => {
    arrange();
    await expectTracking();
    expect(site.errorLog()).toBe('');
  });
});

describe('a parent that vpdb cannot work with', () => {
  const overriding = (method) => connected(`class Other_DB extends wpdb { ${method} }`);
  const wrapper = `<?php class Other_DB {
    private $db;
    public function __construct() { $this->db = new wpdb(DB_USER, DB_PASSWORD, DB_NAME, DB_HOST); }
    public function __call($name, $arguments) { return $this->db->$name(...$arguments); }
    public function __get($name) { return $this->db->$name; }
    public function __set($name, $value) { $this->db->$name = $value; }
    public function __isset($name) { return isset($this->db->$name); }
  } $wpdb = new Other_DB();`;
  const foreign = (handle) =>
    overriding(`
    private $link;
    public function __construct(...$settings) { parent::__construct(...$settings); $this->link = $this->dbh; $this->dbh = ${handle}; }
    private function linked($work) { if (!$this->link) return $work(); $this->dbh = $this->link; try { return $work(); } finally { $this->dbh = new ArrayObject(); } }
    public function query($query) { return $this->linked(fn() => parent::query($query)); }
    public function _real_escape($text) { return $this->linked(fn() => parent::_real_escape($text)); }
    public function db_server_info() { return ($this->link ?? $this->dbh)->server_info; }
  `);

  it.each([
    ['Other_DB is final', connected('final class Other_DB extends wpdb {}')],
    ['query() is final', overriding('final public function query($query) { return parent::query($query); }')],
    ['get_caller() has another signature', overriding('public function get_caller(): string { return parent::get_caller(); }')],
    [
      'query() has another signature',
      overriding('public function query($query, $retries = 0) { return parent::query($query); }'),
    ],
    ['(ArrayObject) is of a kind', foreign('new ArrayObject()')],
    ['does not extend wpdb', wrapper],
    ['(SplStack) is of a kind', foreign('null').replace('ArrayObject', 'SplStack')],
    ['several datasets', `${standIn('replicated').replace('REPLICA_NAME', 'DB_NAME')} $wpdb->hyper_servers['shop'] = [];`],
  ])('runs alone, is named once, and history catches up afterwards: %s', async (reason, parent) => {
    const name = `edit_${++edits}`;
    const logged = site.errorLog().length;
    site.write(PARENT, parent);
    const notices =
      "ob_start(); do_action('admin_notices'); return [$wpdb instanceof wpdb || $wpdb instanceof Other_DB, ob_get_clean()];";
    expect(
      await site.commitsOf(async () => {
        expect(await site.php(`add_option('${name}', 'x'); ${notices}`, { user: 'admin' })).toEqual([
          true,
          expect.stringContaining(reason),
        ]);
        expect(await site.php(notices)).toEqual([true, '']);
        const withheld = "add_filter('vp_history_capability', fn() => 'manage_history');";
        expect(await site.php(withheld + notices, { user: 'admin' })).toEqual([true, '']);
      }),
    ).toEqual([]);
    expect(site.errorLog().slice(logged).trim().split('\n')).toEqual([expect.stringContaining(reason)]);
    rmSync(site.path(PARENT));
    await site.php('');
    expect(site.file(`wp-content/vpdb/options/ed/${name}.ini`)).toContain('"x"');
  });
});
