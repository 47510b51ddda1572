import nodeSqlParser from 'node-sql-parser';
import { describe, expect, test } from 'vitest';
import { analyse } from '../../../src/sql/analyse';
import { DEFAULT_DIALECT } from '../../../src/sql/dialect';
import { isPlainRead } from '../../../src/sql/read-check';
import { mutatedStatements } from './mutations';
import { CORE_WRITES, WRITES } from './statements';

const read = (sql) => analyse(sql, DEFAULT_DIALECT);
const named = (table) => (table.database === null ? table.name : `${table.database}.${table.name}`);
const writtenTables = (statement) => (statement.kind === 'insert' ? [statement.table] : statement.targets.map((target) => target.table));
const texts = (literals) => literals.map((literal) => literal.text);

test.each(CORE_WRITES)('a write of WordPress is understood in full: %s', (sql) => {
  const statement = read(sql);
  expect(statement.callsUnknownFunction).toBe(false);
  if (statement.kind === 'insert') expect(statement.rows.flat().every((value) => value.literal !== null)).toBe(true);
  else expect(statement.source).toContain(sql.match(/ WHERE .*/s)?.[0] ?? named(statement.targets[0].table));
});

test.each(WRITES)('%s', (sql, expected) => {
  const statement = read(sql);
  expect(statement.kind).toBe(expected.split(' ')[0]);
  expect([statement.kind, ...writtenTables(statement).map(named)].join(' ')).toBe(expected);
  expect([statement.callsUnknownFunction, isPlainRead(sql)]).toEqual([false, false]);
});

test('node-sql-parser finds the same kind, tables and columns wherever it can parse', () => {
  const parser = new nodeSqlParser.Parser();
  let compared = 0;
  for (const sql of [...CORE_WRITES, ...WRITES.map(([text]) => text)]) {
    let tree;
    try {
      [tree] = [parser.astify(sql, { database: 'MySQL' })].flat();
    } catch {
      continue;
    }
    const statement = read(sql);
    expect(statement.kind, sql).toBe(tree.type === 'replace' ? 'insert' : tree.type);
    const tables = (tree.from ?? tree.table).flatMap((table) => (Array.isArray(table.expr) ? table.expr : [table]));
    expect(tables.map((table) => table.table?.replaceAll('``', '`')), sql)
      .toEqual(expect.arrayContaining(writtenTables(statement).map((table) => table.name)));
    if (statement.kind === 'update') {
      const columns = statement.targets.flatMap((target) => target.assignments.map((assignment) => assignment.column));
      expect(new Set(columns), sql).toEqual(new Set(tree.set.map((item) => item.column.toLowerCase())));
    }
    if (tree.values?.type === 'values') expect(statement.rows, sql).toHaveLength(tree.values.values.length);
    compared++;
  }
  expect(compared).toBeGreaterThan(35);
});

describe('an insert', () => {
  test('has its literals unescaped, and none for other values', () => {
    const { columns, rows } = read("INSERT INTO t (A, `b`, c, d, e, f, g, h) VALUES ('a\\'b''c\\n\\%', -007, 1.5e3, NULL, LOWER('X'), NOW(), b + 1, DEFAULT)");
    expect(columns).toEqual([...'abcdefgh']);
    expect(rows[0].map((value) => value.literal?.text)).toEqual(["a'b'c\n\\%", '-7', '1.5e3', '', ...Array(4).fill(undefined)]);
  });

  test.each([
    ['INSERT INTO t VALUES (1)', { onDuplicate: 'fail', columns: null, hidesInsertId: false }],
    ['INSERT IGNORE INTO t VALUES (1)', { onDuplicate: 'ignore' }],
    ['REPLACE t VALUES (1)', { onDuplicate: 'replace' }],
    ['INSERT IGNORE t SET v = 1 ON DUPLICATE KEY UPDATE v = v + 1, w = VALUES(w), x = VALUES(v)', {
      onDuplicate: 'update', assignments: [{ takesInsertedValue: false }, { takesInsertedValue: true }, { takesInsertedValue: false }],
    }],
    ['INSERT t (a) VALUES (1) AS n ON DUPLICATE KEY UPDATE a = n.a', { assignments: [{ takesInsertedValue: true }] }],
    ['INSERT t (a) VALUES (1) ON DUPLICATE KEY UPDATE id = LAST_INSERT_ID(id)', { hidesInsertId: true }],
    ['INSERT t (a) SELECT a FROM u /* all */ WHERE b', { rows: null }],
    ["INSERT t (a, b) SELECT 'x', 2 FROM DUAL WHERE NOT EXISTS (SELECT 1 FROM t)", { rows: [[{ sql: "'x'" }, { sql: '2' }]] }],
    ['INSERT t VALUES (next_number())', { callsUnknownFunction: true }],
    ['INSERT t VALUES (db.concat(1))', { callsUnknownFunction: true }],
  ])('%s', (sql, expected) => {
    expect(read(sql)).toMatchObject(expected);
  });

  test('follows the dialect', () => {
    const statement = analyse('INSERT INTO "t" ("a") VALUES (\'c:\\\')', { backslashEscapes: false, ansiQuotes: true });
    expect(statement).toMatchObject({ table: { name: 't' }, columns: ['a'], rows: [[{ literal: { text: 'c:\\' } }]] });
  });
});

describe('the rows of an update or delete', () => {
  test.each([
    ["UPDATE t SET a = ' WHERE 1; ' WHERE b = ';' -- why", "t WHERE b = ';'", ''],
    ['DELETE FROM t WHERE a = 1 LIMIT 2', 't WHERE a = 1', ''],
    ['DELETE FROM t WHERE a = 1 ORDER BY b DESC, id LIMIT 2', 't WHERE a = 1', 'ORDER BY b DESC, id LIMIT 2'],
    ['DELETE FROM t ORDER BY RAND() LIMIT 2', 't', ''],
    ['DELETE FROM t WHERE a = 1 AND RAND() < 0.5 ORDER BY id LIMIT 2', 't WHERE a = 1', ''],
    ['DELETE FROM t WHERE a = 1 OR b = 2 AND RAND() < 0.5', 't', ''],
    ['DELETE FROM t WHERE a BETWEEN 1 AND NOW() AND (b = 2 AND SLEEP(1))', 't WHERE b = 2', ''],
    ['DELETE FROM t WHERE NOT (a = 1 AND RAND() < 0.5)', 't', ''],
    ['DELETE FROM t WHERE CASE WHEN a AND b AND RAND() THEN 0 ELSE 1 END', 't', ''],
    ['DELETE FROM t WHERE a = 1 AND d < CURRENT_TIMESTAMP - INTERVAL 1 DAY', 't WHERE a = 1', ''],
    ['UPDATE t SET a = (@n := @n + 1) WHERE b > @n AND c = @other', 't WHERE c = @other', ''],
    ['DELETE FROM t WHERE id = LAST_INSERT_ID()', 't', ''],
    ['DELETE m FROM p JOIN m ON m.p = p.id WHERE p.a = 1', 'p JOIN m ON m.p = p.id WHERE p.a = 1', ''],
    ['UPDATE t JOIN (SELECT id FROM u LIMIT 5) d USING (id) SET a = 1', null, ''],
  ])('%s', (sql, source, orderedLimit) => {
    expect(read(sql)).toMatchObject({ source, orderedLimit });
  });

  test.each([
    ["a = 'x' AND 2 = B AND (c IN (1, -2) AND t.d = 4)", { a: ['x'], b: ['2'], c: ['1', '-2'], d: ['4'] }],
    ['a = 1 OR b = 2', {}],
    ['a = 1 AND b = 2 || c', {}],
    ['NOT a = 1 AND b NOT IN (2) AND c = 3 IS FALSE AND d = 4 + 1 AND e IN (5, f)', {}],
    ['x BETWEEN 0 AND a = 1', {}],
    ["a = 'x' 'y' AND b = 'x' COLLATE utf8mb4_bin", {}],
  ])('WHERE %s', (condition, expected) => {
    const { equalities } = read(`DELETE FROM t WHERE ${condition}`).targets[0];
    expect(Object.fromEntries([...equalities].map(([column, values]) => [column, texts(values)]))).toEqual(expected);
  });

  test('a pattern gives its prefix only to its own table', () => {
    const { targets } = read(CORE_WRITES.find((sql) => sql.startsWith('DELETE a, b')));
    expect(targets.map((target) => [target.qualifier, [...target.prefixes]])).toEqual([['`a`', [['option_name', '_transient_']]], ['`b`', []]]);
    expect(read("DELETE FROM t WHERE a LIKE 'x|_%' ESCAPE '|'").targets[0].prefixes.size).toBe(0);
  });
});

test.each([
  ['TRUNCATE TABLE t', ['t'], true],
  ['ALTER TABLE t ADD COLUMN c INT', ['t'], true],
  ['ALTER TABLE t ADD KEY (a), DROP INDEX b', ['t'], false],
  ['ALTER TABLE t RENAME TO u', ['t', 'u'], true],
  ['ALTER TABLE t EXCHANGE PARTITION p WITH TABLE u', ['t', 'u'], true],
  ['RENAME TABLE t TO u, db.v TO t', ['t', 'u', 'db.v', 't'], true],
  ['DROP TABLE IF EXISTS t, u', ['t', 'u'], true],
  ['CREATE TABLE t (a INT)', ['t'], false],
  ['CREATE OR REPLACE TABLE t (a INT)', ['t'], true],
  ['CREATE TABLE t SELECT * FROM u', ['t'], true],
  ['CREATE UNIQUE INDEX i ON t (a)', ['t'], false],
  ['CREATE TRIGGER g AFTER INSERT ON t FOR EACH ROW DELETE FROM u', ['t'], false],
  ['OPTIMIZE TABLE t', ['t'], false],
  ['REPAIR TABLE t', ['t'], true],
  ["LOAD DATA LOCAL INFILE 'f' REPLACE INTO TABLE t", ['t'], true],
  ['ANALYZE DELETE FROM t', ['t'], true],
  ['EXPLAIN ANALYZE UPDATE t SET a = 1', ['t'], true],
  ['SELECT 1; DELETE FROM t', ['t'], true],
  ['DELETE HISTORY FROM t', ['t'], true],
  ['FLUSH TABLES', [], false],
  ['CALL tidy()', null, true],
  ['EXECUTE prepared', null, true],
  ["EXECUTE IMMEDIATE 'DELETE FROM t'", null, true],
  ['/*!50000 DELETE FROM t */', null, true],
  ['DELETE FROM t /*M! WHERE a */', null, true],
  ['BEGIN NOT ATOMIC DELETE FROM t; END', null, true],
  ['DO tidy()', null, true],
  ['SET @a = tidy()', null, true],
  ['DROP DATABASE db', null, true],
  ["UPDATE t SET a = 'open", null, true],
])('%s is opaque', (sql, tables, changesRows) => {
  const statement = read(sql);
  expect([statement.kind, statement.tables?.map(named) ?? null, statement.changesRows]).toEqual(['opaque', tables, changesRows]);
  expect(isPlainRead(sql)).toBe(false);
});

test.each([
  ['begin', ['BEGIN', 'begin work;', 'START TRANSACTION READ ONLY']],
  ['commit', ['COMMIT', 'COMMIT WORK AND NO CHAIN NO RELEASE']],
  ['rollback', ['/* undo */ ROLLBACK']],
  ['savepoint', ['SAVEPOINT a', 'ROLLBACK TO a', 'ROLLBACK WORK TO SAVEPOINT a', 'RELEASE SAVEPOINT a']],
  ['autocommit-off', ['SET autocommit=0', 'SET @@session.autocommit = OFF', 'SET @a = 1, SESSION autocommit := false']],
  ['autocommit-on', ['SET AUTOCOMMIT = 1', "SET @@autocommit = 'on'"]],
  ['lock', ['LOCK TABLES t WRITE']],
  ['unlock', ['UNLOCK TABLES']],
  ['other', ['COMMIT AND CHAIN', "XA START 'a'", 'SET autocommit = @old']],
])('transaction control: %s', (action, statements) => {
  for (const sql of statements) expect(read(sql), sql).toEqual({ kind: 'transaction', action });
});

test.each([
  ['SELECT 1', true],
  ['\n\t(select\n1) UNION (SELECT 2);', true],
  ['/* a */ -- b\nSHOW FULL COLUMNS FROM t', true],
  ['DESCRIBE t', true],
  ['EXPLAIN DELETE FROM t', true],
  ["SELECT ';' FROM t", false],
  ['WITH c AS (SELECT 1) SELECT * FROM c', false],
  ['SET NAMES utf8mb4', false],
  ["SET SESSION sql_mode='NO_ZERO_DATE'", false],
  ['SET GLOBAL autocommit = 0', false],
  ['DO RELEASE_LOCK(1)', false],
  ['', false],
])('%j is a read', (sql, isPlain) => {
  expect([read(sql).kind, isPlainRead(sql)]).toEqual(['read', isPlain]);
});

test('a damaged statement never throws, and the quick check never calls a write a read', () => {
  const kinds = new Set();
  for (const sql of mutatedStatements(20_000)) {
    const { kind } = read(sql);
    kinds.add(kind);
    if (isPlainRead(sql)) expect(kind, sql).toBe('read');
  }
  expect([...kinds]).toEqual(expect.arrayContaining(['read', 'insert', 'update', 'delete', 'opaque']));
});
