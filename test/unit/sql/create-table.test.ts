import { expect, test } from 'vitest';
import { localCreateTable, portableCreateTable } from '../../../src/sql/create-table';
import { InvalidTableDefinition } from '../../../src/sql/create-table-check';
import { mutatedStatements } from './mutations';
import { ORDERS_TABLE } from './statements';

const local = (rest) => localCreateTable(`CREATE TABLE \`<<table-prefix>>t\` ${rest}`, 'wp_', 't');

test('a definition moves to another prefix, without its next ID', () => {
  const portable = portableCreateTable(ORDERS_TABLE, 'wp_');
  const expected = ORDERS_TABLE.replace(/(?<=`|`fk_)wp_/g, 'shop_').replace(' AUTO_INCREMENT=42', '');
  expect(localCreateTable(portable, 'shop_', 'orders')).toBe(expected.replace('TABLE', 'TABLE IF NOT EXISTS'));
  expect(portableCreateTable(expected, 'shop_')).toBe(portable);
});

test.each([
  ['COLLATE utf8mb4_bin NOT NULL', 'NOT NULL'],
  ['CHARACTER SET utf8mb4 COLLATE utf8mb4_bin NOT NULL', 'NOT NULL'],
  ['CHARACTER SET utf8mb4 COLLATE utf8mb4_czech_ci', 'CHARACTER SET utf8mb4 COLLATE utf8mb4_czech_ci'],
  ['CHARACTER SET utf8mb4', 'CHARACTER SET utf8mb4'],
  ['CHARACTER SET latin1 COLLATE latin1_bin', 'CHARACTER SET latin1 COLLATE latin1_bin'],
  ["COMMENT 'COLLATE utf8mb4_bin'", "COMMENT 'COLLATE utf8mb4_bin'"],
  ["AS (('a' collate utf8mb4_bin))", "AS (('a' collate utf8mb4_bin))"],
])('a column keeps only the collation that it does not inherit: %s', (printed, kept) => {
  const table = (prefix, rest) => `CREATE TABLE \`${prefix}t\` (\`a\` text ${rest}) DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin`;
  expect(portableCreateTable(table('wp_', printed), 'wp_')).toBe(table('<<table-prefix>>', kept));
});

test("the server's usual tablespace is left out", () => {
  const portable = portableCreateTable('CREATE TABLE `wp_t` (`a` int) /*!50100 TABLESPACE `innodb_system` */ ENGINE=InnoDB', 'wp_');
  expect(portable).toBe('CREATE TABLE `<<table-prefix>>t` (`a` int) ENGINE=InnoDB');
});

test('ANSI quotes give the same portable text', () => {
  expect(portableCreateTable(ORDERS_TABLE.replaceAll('`', '"'), 'wp_')).toBe(portableCreateTable(ORDERS_TABLE, 'wp_'));
});

test.each([
  '(`a` int /*!80023 INVISIBLE */) /*!50100 TABLESPACE `innodb_system` */ ENGINE=InnoDB',
  '(`a` int) ENGINE=InnoDB\n/*!50100 PARTITION BY RANGE (`a`)\n(PARTITION p0 VALUES LESS THAN (6) ENGINE = InnoDB) */',
  '(`a` int) ENGINE=Aria PAGE_CHECKSUM=1 `PAGE_COMPRESSED`=1 WITH SYSTEM VERSIONING PARTITION BY HASH (`a`) PARTITIONS 2',
  "(`select` char(36) DEFAULT (uuid()), `j` json, KEY `k` ((cast(`j` as char(5)))), `s` text DEFAULT _utf8mb4'x')",
  '(`a` datetime(6) DEFAULT CURRENT_TIMESTAMP(6), `b` text, FULLTEXT KEY `b` (`b`) /*!50100 WITH PARSER `ngram` */ )',
])('what a server prints is accepted: %s', (rest) => {
  expect(local(rest)).toBe(`CREATE TABLE IF NOT EXISTS \`wp_t\` ${rest}`);
});

test.each([
  ['(a int); DROP TABLE wp_users', 'a second statement'],
  ['(a text) SELECT user_pass a FROM wp_users', 'from a query'],
  ['(a int) AS VALUES (1)', 'with rows'],
  ['(a int) PARTITION BY HASH (a) AS VALUES ROW(1)', 'with rows'],
  ['(a int) PARTITION BY HASH (a) TABLE wp_users', 'from a query'],
  ['(a int) COMMENT 1.SELECT 1', 'from a query'],
  ['(a int) MAX_ROWS 1e1SELECT 1', 'from a query'],
  ['LIKE wp_users', 'copies another table'],
  ['(LIKE wp_users)', 'copies another table'],
  ['(a int) /*!50000 SELECT 1 */', 'executable comment'],
  ['(a int) /*M!100000 ENGINE=CONNECT */', 'executable comment'],
  ['(a int) /*!50100 PARTITION BY HASH (a) SELECT 1 */', 'from a query'],
  ['(a int) /*!50100 PARTITION BY HASH (a) */ ENGINE=InnoDB', 'executable comment'],
  ["(a int) ENGINE=FEDERATED CONNECTION='mysql://example.com/a/b'", 'engine FEDERATED'],
  ["(a int) ENGINE 'csv'", 'engine'],
  ['(a int) ENGINE=InnoDB UNION=(wp_users)', 'merges other tables'],
  ["(a int) DATA DIRECTORY='/var/www'", 'where files go'],
  ["(a int) PARTITION BY HASH (a) (PARTITION p INDEX DIRECTORY '/var/www')", 'where files go'],
  ['(a int) PARTITION BY HASH (a) (PARTITION p ENGINE=SPIDER)', 'engine SPIDER'],
  ["(a int) FILE_NAME='/etc/passwd'", 'table option FILE_NAME'],
  ["(a text DEFAULT (LOAD_FILE('/etc/passwd')))", 'LOAD_FILE'],
  ["(a text DEFAULT `load_file`('/etc/passwd'))", 'calls load_file'],
  ['(a int DEFAULT sleep(100))', 'calls sleep'],
  ['(a int DEFAULT -sleep(100))', 'calls sleep'],
  ['(a int DEFAULT 1 CHECK (`tidy`(a)))', 'calls tidy'],
  ['(a int AS (benchmark(1000, 1)))', 'calls benchmark'],
  ['(a int DEFAULT {d sleep(1)})', 'ODBC'],
  ['(a int) PARTITION BY HASH (sleep(1))', 'calls sleep'],
  ['(a text DEFAULT @@datadir)', 'reads a variable'],
  ['(a int DEFAULT NEXT VALUE FOR s)', 'sequence'],
  ['(a int, FOREIGN KEY (a) REFERENCES other.t (a))', 'another database'],
  ['(a int COMMENT "x\\") SELECT 1 -- ")', 'double quotes'],
  ["(a int COMMENT 'open)", 'not closed'],
  ['(a int)\0', 'NUL'],
])('%s is refused', (rest, reason) => {
  expect(() => local(rest)).toThrow(reason);
});

test.each([
  'DROP TABLE `<<table-prefix>>t`',
  'CREATE OR REPLACE TABLE `<<table-prefix>>t` (a int)',
  'CREATE TEMPORARY TABLE `<<table-prefix>>t` (a int)',
  'CREATE TABLE `<<table-prefix>>users` (a int)',
  'CREATE TABLE `<<table-prefix>>t`.`u` (a int)',
  'CREATE TABLE t (a int)',
  '',
])('%j is refused', (definition) => {
  expect(() => localCreateTable(definition, 'wp_', 't')).toThrow(InvalidTableDefinition);
});

test('a string ends at the same place whether or not the server takes backslashes as escapes', () => {
  expect(local("(a int COMMENT 'x\\') SELECT 1 -- ') # gone")).toBe("CREATE TABLE IF NOT EXISTS `wp_t` (a int COMMENT 'x'') SELECT 1 -- ')");
});

test('a damaged definition is refused with a reason, or stays one CREATE TABLE', () => {
  for (const definition of mutatedStatements(20_000).filter((sql) => sql.startsWith('CREATE'))) {
    let result;
    try {
      result = localCreateTable(definition, 'wp_', 'orders');
    } catch (error) {
      expect(error).toBeInstanceOf(InvalidTableDefinition);
      continue;
    }
    expect(result.replace(/'[^']*'|`[^`]*`/g, '')).toMatch(/^CREATE TABLE IF NOT EXISTS (?!.*(;|\bSELECT\b))/s);
  }
});
