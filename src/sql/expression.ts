import { isName } from './cursor';
import type { Expression, Literal, TableName } from './statement';
import { DECIMAL, INTEGER, STRING } from './tokens';
import type { Tokens } from './tokens';

export interface ColumnReference {
  /** The table or alias before the column, if any. */
  readonly owner: TableName | null;
  readonly column: string;
}

export function readExpression(tokens: Tokens, from: number, to: number): Expression {
  return { sql: tokens.fragment(from, to), literal: readLiteral(tokens, from, to) };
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
