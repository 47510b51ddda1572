import { UnknownSyntax, isName, startsQuery } from './cursor';
import type { Cursor } from './cursor';
import type { TableName } from './statement';

export interface TableReference {
  /** Null for a derived table or JSON_TABLE. */
  readonly table: TableName | null;
  readonly alias: string | null;
}

/** MySQL's limit for one join. It also bounds the work of matching columns to tables. */
const MAX_TABLES = 61;
const JOIN_MODIFIERS: ReadonlySet<string> = new Set(['NATURAL', 'INNER', 'CROSS', 'LEFT', 'RIGHT', 'OUTER']);
const HINT_VERBS: ReadonlySet<string> = new Set(['USE', 'IGNORE', 'FORCE']);
const HINT_WORDS: ReadonlySet<string> = new Set(['INDEX', 'KEY', 'FOR', 'JOIN', 'ORDER', 'GROUP', 'BY']);
const CONDITION_ENDS: ReadonlySet<string> = new Set([
  ',', ')', '}', 'NATURAL', 'INNER', 'CROSS', 'LEFT', 'RIGHT', 'JOIN', 'STRAIGHT_JOIN', 'ON', 'USING',
  'SET', 'WHERE', 'ORDER', 'LIMIT', 'RETURNING',
]);

/** Reads tables and joins. How they nest does not matter here, so parentheses are only passed. */
export function readTableReferences(cursor: Cursor): TableReference[] {
  const references: TableReference[] = [];
  while (references.length < MAX_TABLES) {
    skipOpeners(cursor);
    references.push(readTableFactor(cursor));
    skipConditions(cursor);
    if (cursor.accept(',')) continue;
    const hasModifiers = cursor.modifiers(JOIN_MODIFIERS).length > 0;
    if (cursor.accept('JOIN') || cursor.accept('STRAIGHT_JOIN')) continue;
    if (hasModifiers) throw new UnknownSyntax('Expected JOIN');
    return references;
  }
  throw new UnknownSyntax('Too many tables');
}

export function readAlias(cursor: Cursor): string | null {
  if (cursor.accept('AS') || cursor.accept('=')) return cursor.name();
  return isName(cursor.peek()) && cursor.peek() !== 'RETURNING' ? cursor.name() : null;
}

export function skipIndexHints(cursor: Cursor): void {
  while (cursor.modifiers(HINT_VERBS).length > 0) {
    cursor.modifiers(HINT_WORDS);
    cursor.skipGroup();
    if (cursor.peek() === ',' && HINT_VERBS.has(cursor.tokens.key(cursor.position + 1))) cursor.position++;
  }
}

/** The positions in `references` of the tables that a qualifier may mean. */
export function resolveTable(references: readonly TableReference[], owner: TableName): number[] {
  const exact = matchingTables(references, owner, false);
  // The server may ignore case in table names. If it does not, the statement fails.
  return exact.length > 0 ? exact : matchingTables(references, owner, true);
}

function matchingTables(references: readonly TableReference[], owner: TableName, ignoresCase: boolean): number[] {
  const found: number[] = [];
  let index = 0;
  for (const reference of references) {
    const database = reference.table?.database ?? null;
    const inDatabase = owner.database === null || database === null || isSameName(owner.database, database, ignoresCase);
    if (inDatabase && isSameName(owner.name, reference.alias ?? reference.table?.name ?? '', ignoresCase)) found.push(index);
    index++;
  }
  return found;
}

function isSameName(first: string, second: string, ignoresCase: boolean): boolean {
  return ignoresCase ? first.toLowerCase() === second.toLowerCase() : first === second;
}

function skipOpeners(cursor: Cursor): void {
  while (true) {
    if (cursor.accept('{')) cursor.expect('OJ');
    else if (cursor.peek() === '(' && !isAliasedGroup(cursor)) cursor.position++;
    else return;
  }
}

/** A derived table must have an alias, and a join in parentheses cannot. */
function isAliasedGroup(cursor: Cursor): boolean {
  const next = cursor.tokens.key(cursor.tokens.after(cursor.position));
  return next === 'AS' || next === '=' || (isName(next) && next !== 'RETURNING');
}

function readTableFactor(cursor: Cursor): TableReference {
  const key = cursor.peek();
  const isFunction = (key === 'LATERAL' || key === 'JSON_TABLE') && cursor.tokens.key(cursor.position + 1) === '(';
  if (isFunction || key === '(') {
    if (isFunction) cursor.position++;
    else if (!startsQuery(cursor.tokens, cursor.position)) throw new UnknownSyntax('Expected a query');
    cursor.skipGroup();
    const derivedAlias = readAlias(cursor);
    if (cursor.peek() === '(') cursor.skipGroup();
    return { table: null, alias: derivedAlias };
  }
  const table = cursor.tableName();
  if (cursor.accept('PARTITION')) cursor.skipGroup();
  const alias = readAlias(cursor);
  skipIndexHints(cursor);
  return { table, alias };
}

function skipConditions(cursor: Cursor): void {
  while (true) {
    if (cursor.accept('ON')) cursor.until(CONDITION_ENDS);
    else if (cursor.accept('USING')) cursor.skipGroup();
    else if (!cursor.accept(')') && !cursor.accept('}')) return;
  }
}
