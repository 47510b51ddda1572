import { beforeAll, expect, test } from 'vitest';
import { compilePhp, fromWire, toWire } from '../../support/compiled-php';
import '../../support/php-globals';
import { mutatedStatements } from '../../unit/sql/mutations';
import { CORE_WRITES, ORDERS_TABLE, WRITES } from '../../unit/sql/statements';
import { readEveryWay } from './entry';

let php;

beforeAll(async () => {
  // The time limit only turns a hang into a failure.
  php = await compilePhp(new URL('./entry.ts', import.meta.url), ['-d', 'memory_limit=128M', '-d', 'max_execution_time=30']);
});

test('sound and damaged statements give the same as in Node, and no warning', () => {
  const numericNames = ['UPDATE `1` `2` SET `3` = 1 WHERE `4` = 5 AND `6` LIKE "7%"', 'INSERT t VALUES (1), (10), (1e1), (010), (10)'];
  const highBytes = ['update \xc3\xa9t\xe9 set \xe4\xb8\xad = \xff(1)', 'SELECT \xdf\xb5'];
  const statements = [...CORE_WRITES, ...WRITES.map(([sql]) => sql), ORDERS_TABLE, ...numericNames, ...highBytes];
  statements.push(...mutatedStatements(6000));
  for (let from = 0; from < statements.length; from += 1000) {
    const batch = statements.slice(from, from + 1000);
    const results = php.callEach('readEveryWay', batch.map((sql) => [sql]));
    for (const [at, sql] of batch.entries()) expect(results[at], sql).toEqual(fromWire(toWire(readEveryWay(sql))));
  }
});

test.each([
  ['a 10 MB value', "INSERT t VALUES ('", "text \\'\\\\ ", 1_000_000, "')", '', 'insert'],
  ['50,000 rows', 'INSERT t VALUES ', "(#, 'a#', 1),", 50_000, "(0, '', 1)", '', 'insert'],
  ['120,000 rows', 'INSERT t VALUES ', '(#),', 120_000, '(0)', '', 'insert'],
  ['a list of 49,000', 'DELETE FROM t WHERE a IN (', '#,', 49_000, '0)', '', 'delete'],
  ['more tokens than are read', 'DELETE FROM t WHERE a IN (', '#,', 400_000, '0)', '', 'opaque'],
  ['50,000 conditions', 'DELETE FROM t WHERE ', 'a# = 1 AND ', 50_000, 'RAND()', '', 'delete'],
  ['50,000 branches', 'UPDATE t SET a = CASE id ', 'WHEN # THEN 1 ', 50_000, 'END', '', 'update'],
  ['deep conditions', 'DELETE FROM t WHERE ', '(a AND ', 50_000, 'RAND()', ')', 'delete'],
  ['deep calls', 'UPDATE t SET a = ', 'f(', 50_000, '1', ')', 'update'],
  ['deep cases', 'DELETE FROM t WHERE ', 'CASE WHEN ', 50_000, '1', ' THEN 1 END', 'delete'],
  ['deep joins', 'UPDATE ', '(', 50_000, 't', ')', 'opaque'],
  ['deep lists', 'SELECT ', 'a IN (', 50_000, '1', ')', 'read'],
  ['deep rows', 'SELECT ', 'VALUES (', 50_000, '1', '),(1)', 'read'],
  ['many statements', '', 'DO #;', 50_000, '', '', 'read'],
  ['many comments', '', '/* # */', 100_000, 'DELETE FROM t', '', 'delete'],
])('within the limits of a request: %s', (_, start, repeated, count, middle, closing, kind) => {
  expect(php.call('kindOfLong', start, repeated, count, middle, closing)).toBe(kind);
});
