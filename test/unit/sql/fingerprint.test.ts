import { expect, test } from 'vitest';
import { fingerprint } from '../../../src/sql/fingerprint';

test.each([
  [
    "SELECT COUNT(*)\n  FROM wp_posts /* why */ WHERE post_type='post' AND post_status NOT IN ('spam','trash') AND post_author = 12345;",
    'SELECT COUNT(*) FROM wp_posts WHERE post_type = ?string? AND post_status NOT IN (?string?) AND post_author = ?integer?',
  ],
  ['SELECT t1.a2 FROM wp_2_posts t1 LIMIT 0, 10', 'SELECT t1.a2 FROM wp_2_posts t1 LIMIT ?integer?, ?integer?'],
  ['SELECT a - 1, -2.5, 0xFF, "it\\"s"', 'SELECT a - ?integer?, ?integer?, ?string?, ?string?'],
  ["INSERT INTO t (a, b) VALUES (1, 'x'), (2, 'y')", 'INSERT INTO t (a, b) VALUES (?integer?, ?string?)'],
  ['SELECT 1 FROM t WHERE a IN (SELECT b FROM u)', 'SELECT ?integer? FROM t WHERE a IN (SELECT b FROM u)'],
  ["SELECT 'left open, secret", 'SELECT ?string?'],
])('%s', (sql, expected) => {
  expect(fingerprint(sql)).toBe(expected);
});

test.each([
  (list) => `SELECT * FROM t WHERE a IN (${list((number) => -number, ',')})`,
  (list) => `SELECT * FROM t WHERE a IN ( ${list((number) => `'it\\'s (${number}'`, ', ')} ) AND b = 1`,
  (list) => `SELECT * FROM t WHERE (a, b) IN (${list((number) => `(${number}, 'x')`, ',')})`,
  (list) => `SELECT * FROM t ORDER BY FIELD(t.ID, ${list((number) => number, ',')})`,
  (list) => `INSERT INTO t VALUES ${list((number) => `(${number}, NOW())`, ',')} ON DUPLICATE KEY UPDATE a = VALUES(a), b = 1`,
])('lists of any length fold together: %#', (query) => {
  const ofLength = (length) => fingerprint(query((item, comma) => Array.from({ length }, (_, at) => item(at + 1)).join(comma)));
  expect([ofLength(2), ofLength(500)]).toEqual([ofLength(1), ofLength(1)]);
});

test('a list longer than the lexer reads folds as well', () => {
  expect(fingerprint(`SELECT 1 FROM t WHERE a IN (${'1,'.repeat(300_000)}1)`)).toBe(fingerprint('SELECT 1 FROM t WHERE a IN (1)'));
});

test('queries that differ in more than values stay apart', () => {
  const conditions = ['a = 1', "a = '1'", 'a > 1', 'b = 1', 'a IN (1)', 'a IN (1, b)', 'a = 1 OR 1'];
  expect(new Set(conditions.map((condition) => fingerprint(`SELECT 1 FROM t WHERE ${condition}`))).size).toBe(conditions.length);
});
