// Statements that work on whole tables: DDL, maintenance and bulk loads. The cursor is always after the verb.
import { Cursor } from './cursor';
import { Effects } from './effects';
import { ADMINISTRATION, ANYTHING, rowsChanged, schemaChanged } from './opaque';
import type { Opaque, TableName } from './statement';
import { INTEGER } from './tokens';
import type { Tokens } from './tokens';

const OBJECT_KINDS: ReadonlySet<string> = new Set([
  'TABLE', 'TABLES', 'INDEX', 'TRIGGER', 'VIEW', 'PROCEDURE', 'FUNCTION', 'EVENT', 'SEQUENCE', 'DATABASE', 'SCHEMA', 'USER', 'ROLE',
]);
const EXISTENCE_WORDS: ReadonlySet<string> = new Set(['IF', 'NOT', 'EXISTS']);
const MAINTENANCE_WORDS: ReadonlySet<string> = new Set(['NO_WRITE_TO_BINLOG', 'LOCAL', 'TABLE', 'TABLES']);
const INDEX_WORDS: ReadonlySet<string> = new Set(['INDEX', 'KEY', 'KEYS', 'UNIQUE', 'FULLTEXT', 'SPATIAL']);
const INDEX_VERBS: ReadonlySet<string> = new Set(['ADD', 'DROP', 'RENAME', 'ALTER', 'ENABLE', 'DISABLE']);
const ON: ReadonlySet<string> = new Set(['ON']);
const INTO: ReadonlySet<string> = new Set(['INTO']);
const SET: ReadonlySet<string> = new Set(['SET']);
const RENAME_OR_TABLE: ReadonlySet<string> = new Set(['RENAME', 'TABLE']);

/** CREATE, ALTER or DROP. */
export function readDefinition(cursor: Cursor, verb: string): Opaque {
  const tokens = cursor.tokens;
  const kindAt = tokens.find(OBJECT_KINDS, cursor.position, tokens.count);
  const kind = tokens.key(kindAt);
  const modifiers = tokens.keys.slice(cursor.position, kindAt);
  cursor.position = kindAt + 1;
  cursor.modifiers(EXISTENCE_WORDS);
  if (kind === 'TABLE' || kind === 'TABLES') return readTableDefinition(cursor, verb, modifiers);
  if (kind === 'INDEX' || (kind === 'TRIGGER' && verb === 'CREATE')) {
    cursor.until(ON);
    cursor.expect('ON');
    return schemaChanged([cursor.tableName()], false);
  }
  if (kind === 'TRIGGER') return schemaChanged(null, false);
  if (kind === 'VIEW' || kind === 'SEQUENCE') return schemaChanged(readTableList(cursor), false);
  if (kind === 'USER' || kind === 'ROLE') return ADMINISTRATION;
  const dropsTables = (kind === 'DATABASE' || kind === 'SCHEMA') && (verb === 'DROP' || modifiers.includes('REPLACE'));
  return dropsTables || kindAt === tokens.count ? ANYTHING : schemaChanged([], false);
}

export function readRename(cursor: Cursor): Opaque {
  if (cursor.accept('USER')) return ADMINISTRATION;
  if (!cursor.accept('TABLES')) cursor.expect('TABLE');
  const tables: TableName[] = [];
  while (tables.length === 0 || cursor.accept(',')) {
    cursor.modifiers(EXISTENCE_WORDS);
    tables.push(cursor.tableName());
    skipWait(cursor);
    cursor.expect('TO');
    tables.push(cursor.tableName());
  }
  cursor.expectEnd();
  return schemaChanged(tables, true);
}

export function readTruncate(cursor: Cursor): Opaque {
  cursor.accept('TABLE');
  return rowsChanged([cursor.tableName()]);
}

/** ANALYZE, CHECK, OPTIMIZE or REPAIR. Only a repair can lose rows. */
export function readMaintenance(cursor: Cursor, verb: string): Opaque {
  if (cursor.modifiers(MAINTENANCE_WORDS).length === 0) return ANYTHING;
  return { kind: 'opaque', tables: readTableList(cursor), changesSchema: false, changesRows: verb === 'REPAIR', temporary: null };
}

/** LOAD DATA, LOAD XML or LOAD INDEX. */
export function readLoad(cursor: Cursor): Opaque {
  if (cursor.accept('INDEX')) return ADMINISTRATION;
  const tokens = cursor.tokens;
  cursor.until(INTO);
  cursor.expect('INTO');
  cursor.expect('TABLE');
  const table = cursor.tableName();
  let assignments = tokens.find(SET, cursor.position, tokens.count);
  if (tokens.key(assignments - 1) === 'CHARACTER') assignments = tokens.find(SET, assignments + 1, tokens.count);
  return rowsChanged(new Effects(tokens, assignments).callsUnknownFunction ? null : [table]);
}

function readTableDefinition(cursor: Cursor, verb: string, modifiers: readonly string[]): Opaque {
  if (verb === 'ALTER') return readAlterTable(cursor, modifiers.includes('IGNORE'));
  const tables = readTableList(cursor);
  const query = verb === 'CREATE' ? queryStart(cursor.tokens, cursor.position) : null;
  if (query !== null && new Effects(cursor.tokens, query).callsUnknownFunction) return ANYTHING;
  if (modifiers.includes('TEMPORARY')) {
    return { kind: 'opaque', tables, changesSchema: false, changesRows: false, temporary: verb === 'CREATE' ? 'create' : 'drop' };
  }
  return schemaChanged(tables, verb === 'DROP' || query !== null || modifiers.includes('REPLACE'));
}

/** Where the query starts that fills a new table. */
function queryStart(tokens: Tokens, from: number): number | null {
  for (let index = from; index < tokens.count; index++) {
    const key = tokens.key(index);
    const next = tokens.key(index + 1);
    if (key === 'SELECT' || key === 'TABLE' || (key === 'VALUES' && next !== 'LESS' && next !== 'IN')) return index;
  }
  return null;
}

function readAlterTable(cursor: Cursor, dropsDuplicates: boolean): Opaque {
  const tokens = cursor.tokens;
  const tables = [cursor.tableName()];
  skipWait(cursor);
  let changesRows = dropsDuplicates;
  for (const clause of tokens.split(',', cursor.position, tokens.count)) {
    const key = tokens.key(clause.from);
    const isAboutIndex = INDEX_VERBS.has(key) && INDEX_WORDS.has(tokens.key(clause.from + 1));
    if (!isAboutIndex && key !== 'ALGORITHM' && key !== 'LOCK') changesRows = true;
    const other = otherTable(new Cursor(tokens, tokens.find(RENAME_OR_TABLE, clause.from, clause.to)));
    if (other !== null) tables.push(other);
  }
  return schemaChanged(tables, changesRows);
}

/** The new name of a table, or the table that a partition is exchanged with or converted to or from. */
function otherTable(cursor: Cursor): TableName | null {
  if (cursor.accept('TABLE')) return cursor.tableName();
  if (!cursor.accept('RENAME') || cursor.peek() === 'COLUMN' || cursor.peek() === 'INDEX' || cursor.peek() === 'KEY') return null;
  if (!cursor.accept('TO') && !cursor.accept('AS')) cursor.accept('=');
  return cursor.tableName();
}

function readTableList(cursor: Cursor): TableName[] {
  const tables = [cursor.tableName()];
  while (cursor.accept(',')) tables.push(cursor.tableName());
  return tables;
}

function skipWait(cursor: Cursor): void {
  if (cursor.accept('WAIT')) cursor.expect(INTEGER);
  else cursor.accept('NOWAIT');
}
