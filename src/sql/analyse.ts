import { readCommonTables } from './common-tables';
import { Cursor, UnknownSyntax, startsQuery } from './cursor';
import type { Dialect } from './dialect';
import { Effects } from './effects';
import { readInsert } from './insert';
import { tokenize } from './lexer';
import { ModificationReader } from './modification';
import { ADMINISTRATION, ANYTHING, rowsChanged, toOpaque } from './opaque';
import { isPlainRead } from './read-check';
import { readSet, readTransactionEnd, transactionControl } from './session-control';
import type { Read, Statement, TableName } from './statement';
import { readDefinition, readLoad, readMaintenance, readRename, readTruncate } from './table-commands';
import { END } from './tokens';
import type { Tokens } from './tokens';

const READ: Read = { kind: 'read' };
const READING_VERBS: ReadonlySet<string> = new Set([
  END, 'SELECT', 'SHOW', 'TABLE', 'VALUES', 'HELP', 'HANDLER', 'CHECKSUM', 'PREPARE', 'DEALLOCATE', 'GET', 'SIGNAL',
]);
const ADMINISTRATIVE_VERBS: ReadonlySet<string> = new Set([
  'FLUSH', 'GRANT', 'REVOKE', 'KILL', 'RESET', 'PURGE', 'CACHE', 'INSTALL', 'UNINSTALL',
]);
const EXPLAINING_VERBS: ReadonlySet<string> = new Set(['EXPLAIN', 'DESCRIBE', 'DESC']);
const EXPLAINED_VERBS: ReadonlySet<string> = new Set(['SELECT', 'WITH', 'INSERT', 'REPLACE', 'UPDATE', 'DELETE', '(']);
const MAINTENANCE_VERBS: ReadonlySet<string> = new Set(['ANALYZE', 'CHECK', 'OPTIMIZE', 'REPAIR']);
/** Settings that leave it as it is which rows a statement matches and what it stores. */
const NEUTRAL_SETTINGS: ReadonlySet<string> = new Set([
  'MAX_STATEMENT_TIME', 'LOCK_WAIT_TIMEOUT', 'INNODB_LOCK_WAIT_TIMEOUT', 'SORT_BUFFER_SIZE', 'JOIN_BUFFER_SIZE', 'SQL_LOG_BIN',
]);
const FOR: ReadonlySet<string> = new Set(['FOR']);

/** What a statement does to the database. Whatever is not understood is opaque. */
export function analyse(sql: string, dialect: Dialect): Statement {
  const tokens = tokenize(sql, dialect);
  if (!tokens.findings.complete || tokens.findings.executableComments) return isPlainRead(sql) ? READ : ANYTHING;
  try {
    return tokens.findings.severalStatements ? readScript(tokens) : readWithSettings(tokens);
  } catch (error) {
    if (error instanceof UnknownSyntax) return ANYTHING;
    throw error;
  }
}

/** Several statements give no moment between them for a snapshot, so only their tables are of use. */
function readScript(tokens: Tokens): Statement {
  const tables: TableName[] = [];
  let onlyReads = true;
  let changesSchema = false;
  let changesRows = false;
  for (const part of tokens.split(';', 0, tokens.count)) {
    const partTokens = tokenize(tokens.fragment(part.from, part.to), tokens.dialect);
    // A change of sql_mode would make the server split the rest differently.
    if (partTokens.findings.severalStatements || partTokens.sql.toLowerCase().includes('sql_mode')) return ANYTHING;
    const statement = readWithSettings(partTokens);
    if (statement.kind !== 'read') onlyReads = false;
    const opaque = toOpaque(statement);
    if (opaque.tables === null) return ANYTHING;
    for (const table of opaque.tables) tables.push(table);
    changesSchema = changesSchema || opaque.changesSchema;
    changesRows = changesRows || opaque.changesRows;
  }
  return onlyReads ? READ : { kind: 'opaque', tables, changesSchema, changesRows, temporary: null };
}

/** Passes MariaDB's `SET STATEMENT setting = value, … FOR`. */
function readWithSettings(tokens: Tokens): Statement {
  const cursor = new Cursor(tokens, 0);
  let isNeutral = true;
  while (cursor.peek() === 'SET' && tokens.key(cursor.position + 1) === 'STATEMENT') {
    cursor.position += 2;
    const settings = cursor.until(FOR);
    cursor.expect('FOR');
    for (const setting of tokens.split(',', settings.from, settings.to)) {
      if (!NEUTRAL_SETTINGS.has(tokens.key(setting.from))) isNeutral = false;
    }
  }
  const statement = readStatement(cursor);
  return isNeutral || statement.kind === 'read' ? statement : toOpaque(statement);
}

function readStatement(cursor: Cursor): Statement {
  const verb = cursor.peek();
  if (READING_VERBS.has(verb)) return READ;
  if (EXPLAINED_VERBS.has(verb)) return readDataStatement(cursor);
  cursor.position++;
  if (EXPLAINING_VERBS.has(verb)) return cursor.accept('ANALYZE') ? readMeasured(cursor) : READ;
  if (verb === 'ANALYZE' && (cursor.peek() === 'FORMAT' || EXPLAINED_VERBS.has(cursor.peek()))) return readMeasured(cursor);
  if (verb === 'DROP' && cursor.peek() === 'PREPARE') return READ;
  if (verb === 'CREATE' || verb === 'ALTER' || verb === 'DROP') return readDefinition(cursor, verb);
  if (MAINTENANCE_VERBS.has(verb)) return readMaintenance(cursor, verb);
  if (verb === 'RENAME') return readRename(cursor);
  if (verb === 'TRUNCATE') return readTruncate(cursor);
  if (verb === 'LOAD') return readLoad(cursor);
  return ADMINISTRATIVE_VERBS.has(verb) ? ADMINISTRATION : readSessionStatement(cursor, verb);
}

function readDataStatement(cursor: Cursor): Statement {
  const from = cursor.position;
  if (cursor.peek() === 'INSERT' || cursor.peek() === 'REPLACE') return readInsert(cursor.tokens, from);
  const commonNames = readCommonTables(cursor);
  if (cursor.peek() === 'UPDATE') return new ModificationReader(cursor, from, commonNames).readUpdate();
  if (cursor.peek() === 'DELETE') return new ModificationReader(cursor, from, commonNames).readDelete();
  return startsQuery(cursor.tokens, cursor.position) ? READ : ANYTHING;
}

/** ANALYZE and EXPLAIN ANALYZE run a statement, and report its plan instead of its row counts. */
function readMeasured(cursor: Cursor): Statement {
  if (cursor.accept('FORMAT')) cursor.position += 2;
  const statement = readDataStatement(cursor);
  return statement.kind === 'read' ? statement : toOpaque(statement);
}

function readSessionStatement(cursor: Cursor, verb: string): Statement {
  const next = cursor.peek();
  if (verb === 'SET') return readSet(cursor);
  if (verb === 'COMMIT') return readTransactionEnd(cursor, 'commit');
  if (verb === 'ROLLBACK') return readTransactionEnd(cursor, 'rollback');
  // Any other BEGIN opens a compound statement.
  if (verb === 'BEGIN' && (next === END || next === 'WORK')) return transactionControl('begin');
  if (verb === 'START' && next === 'TRANSACTION') return transactionControl('begin');
  if (verb === 'SAVEPOINT' || (verb === 'RELEASE' && next === 'SAVEPOINT')) return transactionControl('savepoint');
  if (verb === 'LOCK' || verb === 'UNLOCK') {
    if (next !== 'TABLE' && next !== 'TABLES') return transactionControl('other');
    return transactionControl(verb === 'LOCK' ? 'lock' : 'unlock');
  }
  if (verb === 'XA') return transactionControl('other');
  if (verb === 'USE') return { kind: 'use', database: cursor.name() };
  if (verb === 'DO') return new Effects(cursor.tokens, cursor.position).callsUnknownFunction ? rowsChanged(null) : READ;
  return ANYTHING;
}
