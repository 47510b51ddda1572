import fc from 'fast-check';

const one = (...choices) => fc.constantFrom(...choices);
const sql = (texts, ...parts) => fc.tuple(...parts).map((values) => String.raw({ raw: texts }, ...values));
const list = (item, most = 3) => fc.array(item, { minLength: 1, maxLength: most }).map((items) => items.join(', '));
const upTo = (most) => fc.noBias(fc.integer({ min: 1, max: most }));

const id = upTo(30);
const small = upTo(4);
const sku = fc.oneof(
  { weight: 6, arbitrary: sql`'${one('a', 'A', 'b', 'é', 'e')}${upTo(5)}'` },
  one('NULL', "'a1 '", "'much too long'", "CONCAT('c', 1)", '7'),
);
const text = one(
  "'plain'",
  "'a; b'",
  "'x WHERE id = 1'",
  "'it''s'",
  "'q\\\"q'",
  "'back\\\\slash'",
  "'-- no comment'",
  "'ž😀'",
  "''",
  'NULL',
);
const state = one("'live'", "'live'", "'held'", "'temp'");
const name = one("'hits'", "'HITS'", "'miss'", "'sent'", "'lost'", "'overlong name'");
const option = one("'zz_a'", "'ZZ_A'", "'zz_b'", "'zz_c'", "'_transient_a'", "'_transient_b'");
const metaKey = one("'colour'", "'Colour'", "'size'", "'_cache'");
const anyId = fc.oneof(id, id, one('NULL', '0', 'DEFAULT', "'12'", '5 + 5'));
const items = one('wp_items', 'wp_items', '`wp_items`', '{db}.wp_items');

const condition = fc.oneof(
  sql`id = ${id}`,
  sql`id IN (${list(id)})`,
  sql`sku = ${sku}`,
  sql`shelf = ${small} AND qty < ${id}`,
  sql`id = ${id} OR slot = ${small}`,
  sql`id BETWEEN ${id} AND ${id} AND state = ${state}`,
  sql`id IN (SELECT item_id FROM wp_itemmeta WHERE meta_key = ${metaKey}) AND slot = ${small}`,
  sql`RAND(${id}) < 0.2`,
  sql`(@seen := COALESCE(@seen, 0) + 1) % 7 = 0`,
  sql`id = '${id}abc'`,
  sql`id = LAST_INSERT_ID()`,
  sql`id = @pick`,
);
const change = fc.oneof(
  one('qty = qty + 1', 'qty = ROW_COUNT()', 'qty = LAST_INSERT_ID(qty + 1)', 'id = id % 30 + 1', 'qty = qty', 'parent = id - 1'),
  sql`note = ${text}`,
  sql`state = ${state}`,
  sql`sku = ${sku}`,
  sql`id = ${id}`,
  sql`parent = ${id}`,
  sql`qty = ${id}, note = ${text}`,
);
// The twins may choose different indexes, so an open order goes only with a condition that no index serves.
const rows = fc.oneof(
  { weight: 4, arbitrary: sql`${condition} ${one('ORDER BY id', 'ORDER BY id', 'ORDER BY id DESC LIMIT 1')}` },
  sql`qty < ${id} ${one('LIMIT 2', 'ORDER BY qty LIMIT 2')}`,
  sql`id = ${id}`,
);
const insert = one(
  'INSERT INTO',
  'INSERT INTO',
  'INSERT IGNORE INTO',
  'REPLACE INTO',
  'insert low_priority',
  '/* why */ INSERT INTO',
);
const upsert = fc.oneof(
  one(
    'qty = qty + VALUES(qty)',
    'id = LAST_INSERT_ID(id), qty = qty + 1',
    'sku = VALUES(sku), state = VALUES(state)',
    'id = id + 1',
  ),
  sql`note = ${text}`,
);
const itemRow = sql`(${anyId}, ${sku}, ${small}, ${small}, ${id}, ${state})`;
const itemColumns = '(id, sku, shelf, slot, qty, state)';

const itemWrites = fc.oneof(
  sql`${insert} ${items} ${fc.constant(itemColumns)} VALUES ${list(itemRow)}`,
  sql`${insert} wp_items (id, sku, shelf, slot, qty, state) VALUES ${list(sql`(${id}, ${sku}, ${id}, ${small}, 1, ${state})`, 4)}`,
  sql`INSERT INTO wp_items ${fc.constant(itemColumns)} VALUES ${list(itemRow)} ON DUPLICATE KEY UPDATE ${upsert}`,
  sql`${insert} wp_items SET sku = ${sku}, note = ${text}, parent = ${id}`,
  sql`${insert} wp_items (qty, note) SELECT qty, sku FROM wp_items WHERE id IN (${list(id)}) ORDER BY id`,
  sql`${insert} wp_items (id, qty) SELECT id % 30 + 1, n FROM wp_scratch ORDER BY id LIMIT 2`,
  sql`${one('UPDATE', 'UPDATE IGNORE', 'update low_priority', '-- first\nUPDATE')} ${items} SET ${change} WHERE ${rows}`,
  sql`UPDATE IGNORE wp_items SET ${change} WHERE ${rows}`,
  sql`${one('DELETE', 'DELETE QUICK IGNORE', '# first\nDELETE')} FROM ${items} WHERE ${rows}`,
  sql`DELETE FROM wp_items WHERE id > 30 ${one('', 'LIMIT 2')}`,
);
const joinedWrites = fc.oneof(
  sql`DELETE m FROM wp_items i JOIN wp_itemmeta m ON m.item_id = i.id WHERE i.shelf = ${small}`,
  sql`DELETE FROM i, t USING wp_items AS i LEFT JOIN wp_item_tags AS t ON t.item_id = i.id WHERE i.id = ${id}`,
  sql`UPDATE wp_items i, wp_itemmeta m SET i.qty = ${id}, m.meta_value = ${text} WHERE m.item_id = i.id AND i.slot = ${small}`,
  sql`UPDATE wp_items JOIN wp_scratch s ON s.n = wp_items.id SET qty = qty + 1, n = n + 1`,
  sql`UPDATE wp_items i JOIN (SELECT item_id, COUNT(*) c FROM wp_itemmeta GROUP BY item_id) d ON d.item_id = i.id SET i.qty = d.c`,
  sql`UPDATE wp_items a JOIN wp_items b ON b.id = a.parent SET a.note = b.sku WHERE b.qty > ${small}`,
  sql`UPDATE wp_items SET qty = 0 WHERE id IN (WITH low AS (SELECT n FROM wp_scratch WHERE n < ${id}) SELECT n FROM low)`,
);
const childWrites = fc.oneof(
  sql`${insert} wp_itemmeta (item_id, meta_key, meta_value) VALUES ${list(sql`(${id}, ${metaKey}, ${text})`, 5)}`,
  sql`${insert} wp_itemmeta VALUES (${id}, ${id}, ${metaKey}, ${text})`,
  sql`INSERT INTO wp_itemmeta (item_id, meta_key, meta_value) SELECT id, ${metaKey}, sku FROM wp_items WHERE shelf = ${small} ORDER BY id`,
  sql`UPDATE wp_itemmeta SET ${fc.oneof(sql`meta_value = ${text}`, sql`meta_key = ${metaKey}`, sql`item_id = ${id}`, one('item_id = item_id % 30 + 1'))}
    WHERE ${fc.oneof(sql`item_id = ${id}`, sql`meta_key = ${metaKey}`, sql`meta_id < ${id}`)}`,
  sql`DELETE FROM wp_itemmeta WHERE ${fc.oneof(sql`meta_key = ${metaKey}`, sql`item_id > ${id}`, one("meta_key LIKE '\\_cache%'"))} ${one('', 'LIMIT 3')}`,
  sql`${insert} wp_item_tags VALUES ${list(sql`(${id}, ${upTo(3)}, ${one(0, 0, 5)})`)}`,
  sql`INSERT INTO wp_item_tags (item_id, term_id) VALUES (${id}, 1) ON DUPLICATE KEY UPDATE weight = weight + 1`,
  sql`UPDATE IGNORE wp_item_tags SET ${one('weight = 2', 'item_id = item_id % 30 + 1', 'term_id = 1')} WHERE term_id = ${upTo(3)} AND item_id < ${id}`,
  sql`DELETE FROM wp_item_tags WHERE term_id = ${upTo(3)} LIMIT 2`,
);
const keyedWrites = fc.oneof(
  sql`${insert} wp_tallies VALUES ${list(sql`(${name}, ${id})`)}`,
  sql`INSERT INTO wp_tallies (name) VALUES ${list(sql`(${name})`)} ON DUPLICATE KEY UPDATE ${one('total = total + 1', 'name = VALUES(name)')}`,
  sql`UPDATE wp_tallies SET ${fc.oneof(one('total = total * 2 % 99', 'name = UPPER(name)'), sql`name = ${name}`)} WHERE name = ${name}`,
  sql`DELETE FROM wp_tallies WHERE ${fc.oneof(sql`name = ${name}`, one('name = 0 LIMIT 1'))}`,
  sql`INSERT INTO wp_options (option_name, option_value, autoload) VALUES (${option}, '${id}', 'off')
    ON DUPLICATE KEY UPDATE option_name = VALUES(option_name), option_value = VALUES(option_value)`,
  sql`UPDATE wp_options SET option_name = ${option} WHERE option_name = ${option}`,
  sql`DELETE FROM wp_options WHERE option_name IN (${list(option, 2)})`,
);
const rare = fc.oneof(
  one(
    'TRUNCATE wp_tallies',
    'TRUNCATE TABLE wp_item_tags',
    'ALTER TABLE wp_items AUTO_INCREMENT = 1',
    'OPTIMIZE TABLE wp_tallies',
    'NOT SQL',
  ),
  one(
    'UPDATE wp_items SET missing = 1 WHERE qty = 1',
    'DELETE FROM wp_items WHERE missing = 1',
    "UPDATE wp_items SET note = '{invalid}'",
  ),
  sql`CALL restock(${id})`,
  sql`EXECUTE IMMEDIATE 'DELETE FROM wp_items WHERE id = ${id}'`,
  sql`/*!50000 UPDATE wp_items SET qty = 9 WHERE id = ${id} */`,
  sql`UPDATE wp_items SET qty = 3 WHERE id = 0 /* rewrite to ${id} */`,
  sql`SET @pick = ${id}`,
  sql`DO bump(${id})`,
);
const untracked = fc.oneof(
  sql`INSERT INTO wp_scratch (n) VALUES (${id})`,
  one('DELETE FROM wp_scratch WHERE id > 8', 'SELECT COUNT(*) FROM wp_scratch'),
  sql`SELECT SQL_CALC_FOUND_ROWS id FROM wp_items WHERE ${condition} ORDER BY id LIMIT 1`,
);
const lock = 'LOCK TABLES wp_items WRITE, wp_itemmeta WRITE, wp_tallies WRITE';
const control = one(
  'BEGIN',
  'START TRANSACTION',
  'START TRANSACTION',
  'COMMIT',
  'COMMIT',
  'COMMIT',
  'ROLLBACK',
  'ROLLBACK',
  'SAVEPOINT s',
  'SAVEPOINT s',
  'ROLLBACK TO s',
  'ROLLBACK TO s',
  'SET autocommit = 0',
  'SET autocommit = 1',
  'COMMIT AND CHAIN',
  lock,
  'UNLOCK TABLES',
  'UNLOCK TABLES',
);

const word = one('a1', 'A1', 'b2', '_cache', 'temp', 'live', '100%');
// wpdb takes a key in any of these forms, and the server compares them as numbers.
const key = fc.oneof(id, id.map(String), one('07', '7abc', 7.5, true));
const methodCall = fc.oneof(
  fc.tuple(
    one('insert', 'replace'),
    one('wp_items'),
    fc.record({ id, sku: word, state: word, shelf: small }, { requiredKeys: ['sku'] }),
  ),
  fc.tuple(one('insert'), one('wp_itemmeta'), fc.record({ item_id: key, meta_key: word, meta_value: word })),
  fc.tuple(
    one('update'),
    one('wp_itemmeta'),
    fc.oneof(fc.record({ meta_value: word }), fc.record({ item_id: key }), one({ 'meta_value` = 1, `item_id': 3 })),
    fc.record({ item_id: key }),
  ),
  fc.tuple(one('update', 'update', 'delete'), one('wp_items'), fc.record({ id: key }), fc.record({ id: key })).map(
    ([method, table, data, where]) => (method === 'delete' ? [method, table, where] : [method, table, data, where]),
  ),
  fc.tuple(one('update'), one('wp_items'), fc.record({ state: word }), fc.oneof(fc.record({ id }), fc.record({ state: word }))),
  fc.tuple(one('update'), one('wp_itemmeta'), fc.record({ meta_key: word }), fc.record({ meta_key: word })),
  fc.tuple(one('delete'), one('wp_itemmeta'), fc.record({ meta_key: word, item_id: id }, { requiredKeys: ['meta_key'] })),
);

const weighted = (weight, arbitrary) => ({ weight, arbitrary });
const step = fc.oneof(
  weighted(9, itemWrites),
  weighted(2, joinedWrites),
  weighted(5, childWrites),
  weighted(3, keyedWrites),
  weighted(3, methodCall),
  weighted(4, control),
  weighted(2, untracked),
  weighted(1, rare),
);

export const routines = [
  'CREATE PROCEDURE restock(item bigint) UPDATE wp_items SET qty = qty + 10 WHERE id = item',
  'CREATE FUNCTION bump(item bigint) RETURNS int BEGIN UPDATE wp_items SET qty = qty + 1 WHERE id = item; RETURN 1; END',
];

/** Lists of steps, one for each request. A step is SQL, or the name of one of wpdb's methods and its arguments. */
export function randomRequests(statements, longest, seed) {
  const steps = fc.sample(fc.noBias(step), { numRuns: statements, seed });
  const lengths = fc.sample(upTo(longest), { numRuns: statements, seed });
  const requests = [];
  while (steps.length > 0) requests.push(steps.splice(0, lengths[requests.length]));
  return requests;
}
