// What a statement does to the database. Column names are lower case; SQL fragments are as written, less comments.

export interface TableName {
  readonly database: string | null;
  readonly name: string;
}

/** A string, number or NULL written out. `text` is unescaped; an integer has no sign of plus and no leading zeros. */
export interface Literal {
  readonly type: 'string' | 'integer' | 'decimal' | 'null';
  readonly text: string;
}

export interface Expression {
  readonly sql: string;
  readonly literal: Literal | null;
}

export interface Assignment {
  readonly column: string;
  readonly value: Expression;
  /** Set when the value is `VALUES(column)` of the assigned column, or the same through a row alias. */
  readonly takesInsertedValue: boolean;
}

export interface Insert {
  readonly kind: 'insert';
  readonly table: TableName;
  /** `update` (ON DUPLICATE KEY UPDATE) wins over `ignore`. */
  readonly onDuplicate: 'fail' | 'ignore' | 'replace' | 'update';
  /** Null when the statement names none: all, in table order. */
  readonly columns: readonly string[] | null;
  /** The VALUES, SET or `SELECT literals FROM DUAL WHERE …` forms. Null for any other SELECT. */
  readonly rows: readonly (readonly Expression[])[] | null;
  readonly assignments: readonly Assignment[];
  /** Whether the statement calls LAST_INSERT_ID with an argument or has RETURNING, so that its insert ID says nothing. */
  readonly hidesInsertId: boolean;
  /** Whether it calls a function that is not built into MySQL or MariaDB, and so may write anywhere. */
  readonly callsUnknownFunction: boolean;
}

/** A table that an UPDATE or DELETE may change. */
export interface Target {
  readonly table: TableName;
  /** The quoted alias or name that qualifies its columns in `source`. */
  readonly qualifier: string;
  /** An unqualified column of a multi-table UPDATE is listed under every table that could own it. */
  readonly assignments: readonly Assignment[];
  /** Every matched row has one of these values in the column: `=` and `IN` among the WHERE's top-level ANDs. */
  readonly equalities: ReadonlyMap<string, readonly Literal[]>;
  /** Likewise for `column LIKE 'literal text%'`: the unescaped text before the first wildcard. */
  readonly prefixes: ReadonlyMap<string, string>;
}

export interface Modification {
  readonly kind: 'update' | 'delete';
  readonly targets: readonly Target[];
  /** `WITH … ` or the empty string. */
  readonly commonTables: string;
  /**
   * What follows FROM in a SELECT of every row that could be touched: tables, joins and WHERE, without ORDER BY and
   * LIMIT. Top-level ANDs that are not repeatable are left out. Null when the tables themselves are not repeatable.
   */
  readonly source: string | null;
  /** `ORDER BY … LIMIT n` when both are there, repeatable, and nothing was left out of `source`; else empty. */
  readonly orderedLimit: string;
  /** The plain columns of that ORDER BY. */
  readonly orderColumns: readonly string[];
  /** Whether it calls a function that is not built into MySQL or MariaDB, and so may write anywhere. */
  readonly callsUnknownFunction: boolean;
}

export interface TransactionControl {
  readonly kind: 'transaction';
  /** `other` may open or end a transaction in ways that only the server knows (XA, AND CHAIN, SET autocommit = @x). */
  readonly action: 'begin' | 'commit' | 'rollback' | 'savepoint' | 'autocommit-on' | 'autocommit-off' | 'lock' | 'unlock' | 'other';
}

/** Anything else that may write: DDL, TRUNCATE, CALL, EXECUTE, LOAD DATA, executable comments, unknown syntax. */
export interface Opaque {
  readonly kind: 'opaque';
  /** Null when it could be any table. */
  readonly tables: readonly TableName[] | null;
  /** DDL, including triggers, and whatever could hide it. */
  readonly changesSchema: boolean;
  /** Whether rows may be different afterwards; not so for CREATE INDEX, OPTIMIZE, ANALYZE and the like. */
  readonly changesRows: boolean;
  /** The table of a CREATE TEMPORARY TABLE or DROP TEMPORARY TABLE. */
  readonly temporary: 'create' | 'drop' | null;
}

export interface UseDatabase {
  readonly kind: 'use';
  readonly database: string;
}

/** Changes no row and ends no transaction. */
export interface Read {
  readonly kind: 'read';
}

export type Statement = Read | Insert | Modification | TransactionControl | UseDatabase | Opaque;
