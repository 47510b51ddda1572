/** Reserved words that an operand follows. */
export const OPERATOR_WORDS: ReadonlySet<string> = new Set([
  'AND', 'BETWEEN', 'BINARY', 'CASE', 'COLLATE', 'DIV', 'ELSE', 'IN', 'INTERVAL', 'IS', 'LIKE', 'MOD', 'NOT', 'OR', 'REGEXP',
  'RLIKE', 'THEN', 'WHEN', 'XOR',
]);

/** The reserved words that can stand where a bare table, alias or column could. */
export const RESERVED_WORDS: ReadonlySet<string> = new Set([
  'AS', 'CROSS', 'CURRENT_DATE', 'CURRENT_ROLE', 'CURRENT_TIME', 'CURRENT_TIMESTAMP', 'CURRENT_USER', 'DEFAULT', 'FALSE', 'FOR',
  'FORCE', 'FROM', 'GROUP', 'HAVING', 'IGNORE', 'INNER', 'INTO', 'JOIN', 'LEFT', 'LIMIT', 'LOCALTIME', 'LOCALTIMESTAMP',
  'NATURAL', 'NULL', 'ON', 'ORDER', 'OUTER', 'PARTITION', 'RIGHT', 'SELECT', 'SET', 'STRAIGHT_JOIN', 'TABLE', 'TRUE', 'UNION',
  'USE', 'USING', 'UTC_DATE', 'UTC_TIME', 'UTC_TIMESTAMP', 'VALUES', 'WHERE', 'WITH',
]);

/** Words that a parenthesis follows as syntax, besides the operators. Types are among them for CAST and JSON_TABLE. */
export const WORDS_BEFORE_GROUP: ReadonlySet<string> = new Set([
  'AGAINST', 'ALL', 'ANY', 'AS', 'BY', 'CHARACTER', 'COLUMNS', 'DATETIME', 'DEC', 'DECIMAL', 'DEFAULT', 'DELETE', 'DISTINCT',
  'DISTINCTROW', 'DO', 'DOUBLE', 'ESCAPE', 'EXCEPT', 'EXISTS', 'FLOAT', 'FOR', 'FROM', 'HAVING', 'IGNORE', 'INDEX', 'INT',
  'INTERSECT', 'JOIN', 'KEY', 'LATERAL', 'LOW_PRIORITY', 'NCHAR', 'NUMERIC', 'OF', 'ON', 'OVER', 'PARTITION', 'RETURNING',
  'ROW', 'SELECT', 'SOME', 'STRAIGHT_JOIN', 'UNION', 'UPDATE', 'USING', 'VALUE', 'VALUES', 'VARBINARY', 'VARCHAR', 'WHERE',
  'BOTH', 'LEADING', 'TRAILING',
]);

/** Words that start a query. */
export const QUERY_WORDS: ReadonlySet<string> = new Set([
  'SELECT', 'TABLE', 'VALUES', 'WITH',
]);

/** What ends `INTERVAL expression`. */
export const INTERVAL_UNITS: ReadonlySet<string> = new Set([
  'DAY', 'DAY_HOUR', 'DAY_MICROSECOND', 'DAY_MINUTE', 'DAY_SECOND', 'HOUR', 'HOUR_MICROSECOND', 'HOUR_MINUTE', 'HOUR_SECOND',
  'MICROSECOND', 'MINUTE', 'MINUTE_MICROSECOND', 'MINUTE_SECOND', 'MONTH', 'QUARTER', 'SECOND', 'SECOND_MICROSECOND', 'WEEK',
  'YEAR', 'YEAR_MONTH',
]);
