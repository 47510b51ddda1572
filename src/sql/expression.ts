import { isName } from './cursor';
import type { Effects } from './effects';
import { PURE_FUNCTIONS } from './functions';
import { OPERATOR_WORDS } from './keywords';
import type { Expression, Literal, TableName } from './statement';
import { DECIMAL, ENCODED_STRING, INTEGER, NAME, STRING, isWord } from './tokens';
import type { Tokens } from './tokens';

export interface ColumnReference {
  /** The table or alias before the column, if any. */
  readonly owner: TableName | null;
  readonly column: string;
}

const VALUE_WORDS: ReadonlySet<string> = new Set(['NULL', 'TRUE', 'FALSE']);
/** No column can follow these. What does is a type, a character set, a unit, END or the like. */
const BEFORE_SYNTAX: ReadonlySet<string> = new Set([
  STRING, ENCODED_STRING, INTEGER, DECIMAL, ')', 'NULL', 'TRUE', 'FALSE', 'AS', 'USING', 'COLLATE',
]);

export function readExpression(tokens: Tokens, effects: Effects, from: number, to: number): Expression {
  const literal = readLiteral(tokens, from, to);
  const constant = literal !== null || (effects.isRepeatable(from, to) && !readsRows(tokens, from, to));
  return { sql: tokens.fragment(from, to), literal, constant };
}

/** The literal that fills the range, if one does. */
export function readLiteral(tokens: Tokens, from: number, to: number): Literal | null {
  const key = tokens.key(from);
  if (to === from + 2) return key === '-' || key === '+' ? readNumber(tokens, from + 1, key === '-' ? key : '') : null;
  if (to !== from + 1) return null;
  if (key === STRING) return { type: 'string', text: tokens.stringValue(from) };
  return key === 'NULL' ? { type: 'null', text: '' } : readNumber(tokens, from, '');
}

function readNumber(tokens: Tokens, index: number, sign: string): Literal | null {
  const key = tokens.key(index);
  if (key === DECIMAL) return { type: 'decimal', text: sign + tokens.text(index) };
  if (key !== INTEGER) return null;
  const text = tokens.text(index);
  const digits = text.slice(strspn(text, '0'));
  return { type: 'integer', text: digits === '' ? '0' : sign + digits };
}

/** The column that fills the range, if one does: `column`, `table.column` or `database.table.column`. */
export function readColumn(tokens: Tokens, from: number, to: number): ColumnReference | null {
  const length = to - from;
  if (length !== 1 && length !== 3 && length !== 5) return null;
  for (let index = from; index < to; index += 2) {
    if (!isName(tokens.key(index)) || (index > from && tokens.key(index - 1) !== '.')) return null;
  }
  const column = tokens.name(to - 1).toLowerCase();
  if (length === 1) return { owner: null, column };
  return { owner: { database: length === 5 ? tokens.name(from) : null, name: tokens.name(to - 3) }, column };
}

/** Whether the range may hold a column, DEFAULT, an aggregate or a subquery. */
function readsRows(tokens: Tokens, from: number, to: number): boolean {
  for (let index = from; index < to; index++) {
    const key = tokens.key(index);
    if (key === NAME || key === 'SELECT' || key === 'OVER') return true;
    if (isWord(key) && !isSyntax(tokens, index, from)) return true;
  }
  return false;
}

function isSyntax(tokens: Tokens, index: number, from: number): boolean {
  const key = tokens.key(index);
  const next = tokens.key(index + 1);
  if (OPERATOR_WORDS.has(key) || VALUE_WORDS.has(key)) return true;
  if (index > from && BEFORE_SYNTAX.has(tokens.key(index - 1))) return true;
  if (next === '(') return PURE_FUNCTIONS.has(key) || key === 'UNIX_TIMESTAMP';
  // As in _utf8mb4'text' and DATE '2020-01-01'.
  return next === STRING || next === ENCODED_STRING;
}
