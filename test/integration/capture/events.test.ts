import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { numbers } from '../../support/numbers.ts';
import { mySqlProgram } from '../../support/site/mariadb-server.ts';
import { expectHistoryToHold } from './oracle.ts';
import { bare, stockSite } from './stock-plugin.ts';

const LOCK = 'LOCK TABLES wp_items WRITE';
const set = (qty, id = 1) => `UPDATE wp_items SET qty = ${qty} WHERE id = ${id}`;
const past = (sql) => ({ past: sql });
const other = (sql) => ({ other: sql });

let site;
beforeAll(async () => {
  site = await stockSite();
  site.sql(
    'CREATE PROCEDURE nothing() BEGIN END',
    'CREATE PROCEDURE begin_work() START TRANSACTION',
    `CREATE PROCEDURE fail_midway() BEGIN START TRANSACTION; ${set(5)}; SIGNAL SQLSTATE '45000'; END`,
  );
});
beforeEach(() =>
  site.php("array_map([$wpdb, 'query'], $args);", {
    ...bare,
    args: ['DELETE FROM wp_items', "INSERT INTO wp_items (id, sku) VALUES (1, 'a'), (2, 'b'), (3, 'c')"],
  }),
);

/** Runs the steps, and gives each event as "index of the step that fired it: old quantity > new quantity". */
async function eventsOf(steps) {
  const events = await site.php(
    `$wpdb->suppress_errors();
    $events = [];
    add_action('vp_entity_changed', function ($entity, $before, $after) use (&$events, &$index) {
        $events[] = "$index: " . ($before['qty'] ?? 'none') . ' > ' . ($after['qty'] ?? 'none');
    }, 10, 3);
    $other = new wpdb(DB_USER, DB_PASSWORD, DB_NAME, DB_HOST);
    foreach ($args as $index => $step) {
        if (is_string($step)) $wpdb->query($step);
        elseif (isset($step['past'])) $wpdb->dbh->query($step['past']);
        else $other->query(str_replace('{thread}', $wpdb->dbh->thread_id, $step['other']));
    }
    return $events;`,
    { ...bare, args: steps },
  );
  expect(site.errorLog()).toBe('');
  return events;
}

describe('a change is announced once, when it is committed', () => {
  it.each([
    ['after a chain has released a table lock', [LOCK, 'COMMIT AND CHAIN', set(1), 'UNLOCK TABLES', set(2), 'COMMIT'], ['5: 0 > 2']],
    ['under a lock that a chain releases', [LOCK, set(1), 'ROLLBACK AND CHAIN', set(2), 'ROLLBACK'], ['2: 0 > 1']],
    ['after a procedure has released a lock', [LOCK, 'CALL begin_work()', set(1), 'UNLOCK TABLES', 'COMMIT'], ['4: 0 > 1']],
    ['by UNLOCK TABLES', ['SET autocommit = 0', LOCK, set(1), 'COMMIT', set(2), 'UNLOCK TABLES'], ['5: 0 > 2']],
    ['by DDL without autocommit', ['SET autocommit = 0', set(1), 'TRUNCATE wp_scratch', 'ROLLBACK'], ['2: 0 > 1']],
    ['by DDL after a savepoint', ['BEGIN', set(1), 'SAVEPOINT s', 'CREATE TABLE wp_new (id int)'], ['3: 0 > 1']],
    ['by DDL that fails', ['BEGIN', set(1), 'DROP TABLE wp_missing', 'ROLLBACK'], ['2: 0 > 1']],
    ['by LOCK TABLES that fails', ['BEGIN', set(1), 'LOCK TABLES wp_missing WRITE', 'ROLLBACK'], ['2: 0 > 1']],
    ['in a transaction that a failed procedure has left open', ['CALL fail_midway()', 'COMMIT'], ['1: 0 > 5']],
    ['in a transaction that was begun past wpdb', [past('BEGIN'), set(1), set(2), 'COMMIT'], ['3: 0 > 2']],
    ['where every COMMIT chains', ['SET completion_type = 1', 'BEGIN', 'COMMIT', set(1), set(2), 'COMMIT'], ['5: 0 > 2']],
    ['where autocommit was switched off unseen', ['/*!40101 SET autocommit = 0 */', 'COMMIT', set(1), 'COMMIT'], ['3: 0 > 1']],
    ['past wpdb, with the next write', ['BEGIN', set(1), past('COMMIT'), set(2, 2)], ['3: 0 > 1', '3: 0 > 2']],
    ...['INSERT INTO wp_items (id) VALUES (1)', 'CALL nothing()'].map((sql) => [
      `though a savepoint brings it back after ${sql}`,
      ['BEGIN', set(1), 'SAVEPOINT s', set(0), sql, 'ROLLBACK TO s', 'COMMIT'],
      ['6: 0 > 1'],
    ]),
    [
      'though its snapshot cannot see a temporary table',
      ['CREATE TEMPORARY TABLE picked SELECT 2 AS id', 'BEGIN', 'UPDATE wp_items JOIN picked USING (id) SET qty = 7', 'COMMIT'],
      ['3: 0 > 7'],
    ],
    ['though the idle connection was dropped', [set(1), other('KILL {thread}'), other('DO SLEEP(0.1)'), set(2)], ['0: 0 > 1', '3: 1 > 2']],
  ])('%s', async (_, steps, expected) => {
    expect(await eventsOf(steps)).toEqual(expected);
    expectHistoryToHold(site);
  });
});

it.each([
  ['a new key as one change', ['UPDATE wp_items SET id = 40, qty = 4 WHERE id = 1'], ['0: 0 > 4']],
  [
    'a deletion and an insertion as two',
    ['BEGIN', 'UPDATE wp_items SET id = 2 WHERE id = 2', 'DELETE FROM wp_items WHERE id = 1', 'INSERT INTO wp_items (qty) VALUES (5)', 'COMMIT'],
    ['4: 0 > none', '4: none > 5'],
  ],
])('announces %s', async (_, steps, expected) => {
  expect(await eventsOf(steps)).toEqual(expected);
});

it("announces no other writer's change to a row that was rolled back", async () => {
  const everyRow = 'UPDATE wp_items SET qty = 1 WHERE RAND() < 2';
  expect(await eventsOf(['BEGIN', everyRow, 'ROLLBACK', other(set(9)), set(2, 2)])).toEqual(['4: 0 > 2']);
});

it.each([
  ['a table lock', [LOCK, set(1)], ''],
  ['a commit past wpdb', ['BEGIN', set(1)], '$wpdb->dbh->commit();'],
])('announces a change when the request ends with %s', async (_, steps, end) => {
  await site.php(
    `add_action('vp_entity_changed', fn() => $wpdb->query('UPDATE wp_items SET qty = 8 WHERE id = 2'));
    array_map([$wpdb, 'query'], $args); ${end}`,
    { ...bare, args: steps },
  );
  expect(site.sql('SELECT qty FROM wp_items WHERE id < 3 ORDER BY id')).toEqual([{ qty: '1' }, { qty: '8' }]);
  expectHistoryToHold(site);
});

it('follows a clone of $wpdb, which shares its transaction', async () => {
  const answer = await site.php(
    `$events = [];
    add_action('vp_entity_changed', function ($entity, $before, $after) use (&$events) { $events[] = $after['qty']; }, 10, 3);
    $clone = clone $wpdb;
    $clone->query('BEGIN');
    $clone->update('wp_items', ['qty' => 5], ['sku' => 'a']);
    $wpdb->query('${set(6, 2)}');
    $during = count($events);
    $wpdb->query('COMMIT');
    $clone->insert('wp_items', ['qty' => 7]);
    return [$during, $events, $clone->insert_id > 3, $wpdb->insert_id, $wpdb->last_query];`,
    bare,
  );
  expect(answer).toEqual([0, ['5', '6', '7'], true, 0, 'COMMIT']);
  expectHistoryToHold(site);
  await site.php("(clone $wpdb)->query('DELETE FROM wp_items WHERE id > 3');", bare);
  expectHistoryToHold(site);
});

describe.each([
  ['outside a transaction', 'DO 0', false],
  ['in a transaction', 'BEGIN', false],
  ['under a table lock', LOCK, false],
  ['with a listener', 'DO 0', true],
  ['with a listener, under a table lock', LOCK, true],
])('%s', (_, start, listens) => {
  const answer = (...steps) =>
    site.php(
      `${listens ? "add_action('vp_entity_changed', fn() => null);" : ''}
      foreach ($args as $sql) $wpdb->query(str_replace('{invalid}', "\\xff", $sql));
      $answer = current((array) $wpdb->last_result[0]);
      $wpdb->query('COMMIT');
      return $answer;`,
      { ...bare, args: [start, ...steps] },
    );

  it('ROW_COUNT() outlasts a statement that wpdb refuses', async () => {
    const refused = "UPDATE wp_items SET note = '{invalid}' WHERE sku = 'a'";
    // wpdb asks for the table's character set once, which resets the count as well.
    expect(await answer(refused, 'UPDATE wp_items SET qty = 4', refused, 'SELECT ROW_COUNT()')).toBe('3');
    expectHistoryToHold(site);
  });

  it('a write sees the ROW_COUNT() of the one before', async () => {
    const copy = "UPDATE wp_items SET qty = ROW_COUNT() WHERE sku = 'a'";
    expect(await answer('UPDATE wp_items SET qty = 4', copy, 'SELECT qty FROM wp_items WHERE id = 1')).toBe('3');
    expectHistoryToHold(site);
  });

  it.each([
    ["REPLACE INTO wp_items (id, sku, qty) VALUES (1, 'a', 1), (2, 'b', 1)", '4'],
    ['INSERT IGNORE INTO wp_items (id) VALUES (1)', '0'],
  ])('ROW_COUNT() outlasts the search for the rows of %s', async (sql, count) => {
    expect(await answer(sql, 'SELECT ROW_COUNT()')).toBe(count);
  });
});

it('keeps FOUND_ROWS() across a write under a table lock', async () => {
  const steps = [LOCK, 'SELECT SQL_CALC_FOUND_ROWS id FROM wp_items LIMIT 1', "UPDATE wp_items SET qty = 4 WHERE sku = 'a'"];
  const code = "array_map([$wpdb, 'query'], $args); return $wpdb->get_var('SELECT FOUND_ROWS()');";
  expect(await site.php(code, { ...bare, args: steps })).toBe(mySqlProgram === undefined ? '3' : '1');
  expectHistoryToHold(site);
});

it('announces what any statement changes in a table that is big with ignored rows', async () => {
  site.sql(`INSERT INTO wp_itemmeta (item_id, meta_key) SELECT 1, CONCAT('_cache', seq) FROM ${numbers(1, 20001)}`);
  const events = await site.php(
    `$wpdb->query("INSERT INTO wp_itemmeta (item_id, meta_key) VALUES (1, 'xcache'), (1, NULL)");
    add_action('vp_entity_changed', function ($entity, $before, $after) use (&$events) {
        $events[] = [$before['meta_key'], $before['meta_value'], $after['meta_value']];
    }, 10, 3);
    $wpdb->query("/*!50000 UPDATE wp_itemmeta SET meta_value = 'new' */");
    return $events;`,
    bare,
  );
  expect(events).toEqual([
    ['xcache', null, 'new'],
    [null, null, 'new'],
  ]);
  expect(site.errorLog()).toBe('');
});
