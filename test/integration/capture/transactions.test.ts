import { beforeAll, describe, expect, it } from 'vitest';
import { createSite, engines } from '../../support/site.ts';
import { mySqlProgram } from '../../support/site/mariadb-server.ts';
import { expectHistoryToHold } from './oracle.ts';
import { bare, stockSite } from './stock-plugin.ts';

const listen = `
  $events = [];
  add_action('vp_entity_changed', function ($entity, $before, $after) use (&$events) { $events[] = [$entity, $before, $after]; }, 10, 3);
`;

describe.each(engines)('on %s', (engine) => {
  let site;
  const name = () => /"(.*)"/.exec(site.file('wp-content/vpdb/options/bl/blogname.ini'))[1];
  const rename = (to) => `$wpdb->update($wpdb->options, ['option_value' => '${to}'], ['option_name' => 'blogname']);`;
  beforeAll(async () => {
    site = await createSite({ engine });
  });

  it('announces a row once, after its transaction has committed', async () => {
    const before = name();
    const [during, events] = await site.php(`${listen}
      $wpdb->query('START TRANSACTION'); ${rename('One')} ${rename('Two')}
      $during = count($events);
      $wpdb->query('COMMIT');
      return [$during, $events];
    `);
    expect(during).toBe(0);
    expect(events).toEqual([
      ['option', expect.objectContaining({ option_value: before }), expect.objectContaining({ option_value: 'Two' })],
    ]);
    expect(name()).toBe('Two');
  });

  it('gives null for the missing side, and columns as the table spells them', async () => {
    const events = await site.php(`${listen}
      $wpdb->insert($wpdb->comments, ['comment_content' => 'Hi']);
      $wpdb->delete($wpdb->comments, ['comment_ID' => $wpdb->insert_id]);
      set_transient('unheard', 1);
      return $events;
    `);
    const row = expect.objectContaining({ comment_ID: '2', comment_content: 'Hi' });
    expect(events).toEqual([
      ['comment', null, row],
      ['comment', row, null],
    ]);
  });

  it.each([
    ['rolled back', "$wpdb->query('ROLLBACK');"],
    ['left open', ''],
  ])('records nothing of a transaction that is %s', async (_, end) => {
    let events;
    expect(
      await site.commitsOf(async () => {
        events = await site.php(`${listen} $wpdb->query('BEGIN'); ${rename('Never')} ${end} return $events;`);
        await site.php('');
      }),
    ).toEqual([]);
    expect(events).toEqual([]);
    expect(site.sql("SELECT option_value FROM wp_options WHERE option_name = 'blogname'")).toEqual([{ option_value: 'Two' }]);
  });

  it('records writes from late shutdown functions and destructors', async () => {
    await site.php(`
      register_shutdown_function(fn() => register_shutdown_function(fn() => register_shutdown_function(function () { global $wpdb; ${rename('Late')} })));
      $GLOBALS['last'] = new class { function __destruct() { add_option('zz_destructed', 'yes'); } };
    `);
    expect(name()).toBe('Late');
    expect(site.file('wp-content/vpdb/options/zz/zz_destructed.ini')).toContain('"yes"');
  });

  it('records a transaction that a destructor commits', async () => {
    await site.php(`
      $wpdb->query('BEGIN'); ${rename('At last')}
      $GLOBALS['last'] = new class { function __destruct() { $GLOBALS['wpdb']->query('COMMIT'); } };
    `);
    expect(name()).toBe('At last');
    expect(site.errorLog()).toBe('');
  });
});

describe('on tables of every kind', () => {
  let site;
  beforeAll(async () => {
    site = await stockSite();
    await site.php(`$wpdb->query("INSERT INTO wp_items (id, sku) VALUES (1, 'a'), (2, 'b'), (3, 'c')");`, bare);
  });

  it('keeps what a MyISAM table keeps of a rollback', async () => {
    const events = await site.php(
      `${listen}
      array_map([$wpdb, 'query'], ['BEGIN', "INSERT INTO wp_tallies VALUES ('kept', 1)", 'UPDATE wp_items SET qty = 5', 'ROLLBACK']);
      return $events;
    `,
      bare,
    );
    expect(events).toEqual([['tally', null, { name: 'kept', total: '1' }]]);
    expectHistoryToHold(site);
  });

  it.each(['BEGIN', 'LOCK TABLES wp_items WRITE'])(
    'announces what %s commits implicitly, though a rollback follows',
    async (next) => {
      const events = await site.php(
        `${listen}
      array_map([$wpdb, 'query'], [
          'BEGIN', "UPDATE wp_items SET note = '$args' WHERE id = 1", $args, 'UPDATE wp_items SET qty = qty WHERE id = 2', 'ROLLBACK', 'UNLOCK TABLES',
      ]);
      return $events;`,
        { ...bare, args: next },
      );
      expect(events.map(([, , after]) => after.note)).toEqual([next]);
    },
  );

  it.each(['COALESCE(@wanted, 1)', 'LAST_INSERT_ID() + 1'])('finds the row that %s names inside a transaction', async (id) => {
    const events = await site.php(
      `${listen}
      array_map([$wpdb, 'query'], ['BEGIN', 'SET @wanted = 3', 'DO LAST_INSERT_ID(2)', "UPDATE wp_items SET note = '$args' WHERE id = $args", 'COMMIT']);
      return $events;`,
      { ...bare, args: id },
    );
    expect(events.map(([, , after]) => after.id)).toEqual(['3']);
    expectHistoryToHold(site);
  });

  it('announces what any statement has changed under a table lock, though a rollback follows', async () => {
    const events = await site.php(
      `${listen}
      array_map([$wpdb, 'query'], [
          'LOCK TABLES wp_items WRITE', "/*!50000 UPDATE wp_items SET note = 'locked' WHERE id = 1 */",
          "UPDATE wp_items SET note = 'too' WHERE id = 2", 'ROLLBACK', 'UNLOCK TABLES',
      ]);
      return $events;`,
      bare,
    );
    expect(events.map(([, , after]) => after.note)).toEqual(['locked', 'too']);
  });

  it('keeps the count of a paged query across the writes that follow it', async () => {
    const found = await site.php(
      `$wpdb->query('SELECT SQL_CALC_FOUND_ROWS id FROM wp_items LIMIT 1');
      $wpdb->query("UPDATE wp_items SET note = 'paged' WHERE sku = 'a'");
      $wpdb->query("DELETE FROM wp_items WHERE sku = 'none'");
      return $wpdb->get_var('SELECT FOUND_ROWS()');`,
      bare,
    );
    // MySQL's own UPDATE and DELETE leave 1.
    expect(found).toBe(mySqlProgram === undefined ? '3' : '1');
  });

  it('does not let a snapshot fix what a transaction sees', async () => {
    const reader = site.spawn(
      `
      $wpdb->query('BEGIN');
      $wpdb->query("UPDATE wp_items SET note = 'seen' WHERE sku = 'a'");
      pause();
      return $wpdb->get_var('SELECT qty FROM wp_items WHERE id = 2');
    `,
      bare,
    );
    await reader.paused();
    await site.php("$wpdb->query('UPDATE wp_items SET qty = 7 WHERE id = 2');", bare);
    reader.resume();
    expect(await reader.result()).toBe('7');
  });

  it('announces and records only the winner of a deadlock', async () => {
    const cross = (first, second) =>
      site.spawn(
        `${listen}
      $wpdb->suppress_errors();
      $wpdb->query('BEGIN');
      $wpdb->query("UPDATE wp_items SET note = 'by ${first}' WHERE id = ${first}");
      pause();
      $wpdb->query("UPDATE wp_items SET note = 'by ${first}' WHERE id = ${second}");
      $error = $wpdb->last_error;
      $wpdb->query('COMMIT');
      return [substr($error, 0, 8), count($events)];
    `,
        bare,
      );
    const writers = [cross(1, 2), cross(2, 1)];
    for (const writer of writers) await writer.paused();
    for (const writer of writers) writer.resume();
    expect((await Promise.all(writers.map((writer) => writer.result()))).sort()).toEqual([
      ['', 2],
      ['Deadlock', 0],
    ]);
    expectHistoryToHold(site);
  });

  it('trusts neither transaction nor lock once wpdb has reconnected', async () => {
    const events = await site.php(
      `${listen}
      $wpdb->query('BEGIN');
      $wpdb->query('UPDATE wp_items SET qty = 100 WHERE id = 1');
      (new wpdb(DB_USER, DB_PASSWORD, DB_NAME, DB_HOST))->query("KILL {$wpdb->dbh->thread_id}");
      usleep(50000);
      $wpdb->query("UPDATE wp_items SET qty = 200 WHERE sku = 'c'");
      return $events;
    `,
      bare,
    );
    expect(events.map(([, , after]) => after.qty)).toEqual(['200']);
    expectHistoryToHold(site);
  });

  it('commits no transaction that was begun past wpdb', async () => {
    await site.php("$wpdb->dbh->begin_transaction(); $wpdb->query('UPDATE wp_items SET qty = 300');", bare);
    expect(site.sql('SELECT id FROM wp_items WHERE qty = 300')).toEqual([]);
    expectHistoryToHold(site);
  });

  it('reads past a temporary table, another character set and another database', async () => {
    await site.php(
      `array_map([$wpdb, 'query'], [
      "UPDATE wp_items SET note = 'ž' WHERE id = 1", 'CREATE TEMPORARY TABLE wp_items (id int)', 'SET NAMES latin1', 'USE mysql',
    ]);`,
      bare,
    );
    expect(Object.values(site.files('wp-content/vpdb/items/')).join()).toContain('note = "ž"');
    expectHistoryToHold(site);
  });

  it('follows triggers, cascades and views, and counts them', async () => {
    await site.php(
      `array_map([$wpdb, 'query'], [
      'CREATE TRIGGER counted AFTER INSERT ON wp_scratch FOR EACH ROW UPDATE wp_items SET qty = NEW.n WHERE id = 1',
      'ALTER TABLE wp_itemmeta ADD owner int, ADD FOREIGN KEY (owner) REFERENCES wp_scratch (id) ON DELETE CASCADE',
      'CREATE VIEW shelf AS SELECT id, qty FROM wp_items',
    ]);`,
      bare,
    );
    const files = () => Object.values(site.files('wp-content/vpdb/items/')).join();
    const run = (sql) => site.php('$wpdb->query($args);', { ...bare, args: sql });
    const counted = () => Number(site.sql("SELECT value FROM wp_vpdb_state WHERE name = 'reconciled'")[0]?.value ?? 0);
    const before = counted();
    await run('INSERT INTO wp_scratch VALUES (1, 41)');
    expect(files()).toContain('qty = "41"');
    await run('UPDATE shelf SET qty = 42 WHERE id = 2');
    expect(files()).toContain('qty = "42"');
    await run("INSERT INTO wp_itemmeta (item_id, meta_key, meta_value, owner) VALUES (1, 'held', 'x', 1)");
    expect(files()).toContain('held#itemmeta.1.owner = "1"');
    await run('DELETE FROM wp_scratch');
    expect(files()).not.toContain('held');
    expect(counted() - before).toBe(3);
  });

  it('follows a table that is renamed away, back, and dropped', async () => {
    const run = (sql) => site.php('$wpdb->query($args);', { ...bare, args: sql });
    const before = site.files('wp-content/vpdb/tallies/');
    await run('RENAME TABLE wp_tallies TO wp_old');
    expect(site.paths().filter((path) => path.includes('tallies'))).toEqual([]);
    await run('RENAME TABLE wp_old TO wp_tallies');
    expect(site.files('wp-content/vpdb/tallies/')).toEqual(before);
    await run('DROP TABLE wp_items');
    expect(site.paths('wp-content/vpdb/items/')).toEqual([]);
    expect(site.errorLog()).not.toContain('vpdb:');
    site.fsck();
  });
});
