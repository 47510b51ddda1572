import { type Column, isIntegerColumn } from '../database/table-shape';
import { isId } from '../entities/entity-table';
import type { Literal } from '../sql/statement';

const SAFE_DIGITS: ReadonlyMap<string, number> = new Map([
  ['tin', 2],
  ['sma', 4],
  ['med', 6],
  ['int', 9],
  ['big', 18],
]);

/** The text that the column holds once it is given this literal. Null if the server might convert or cut it. */
export function storedText(column: Column | undefined, literal: Literal | null): string | null {
  if (column === undefined || literal === null || literal.type === 'null' || literal.type === 'decimal') return null;
  const text = literal.text;
  if (isIntegerColumn(column)) return isId(text) && text.length <= (SAFE_DIGITS.get(column.type.slice(0, 3)) ?? 0) ? text : null;
  const width = /^var(?:char|binary)\((\d+)\)|^char\((\d+)\)/.exec(column.type);
  if (width === null) return null;
  const characters =
    text.length <= 64 || column.type.startsWith('varbinary') ? text.length : text.replace(/[\x80-\xbf]/g, '').length;
  return characters <= parseInt(width[0].slice(width[0].indexOf('(') + 1), 10) ? text : null;
}

/** The text of the rows that `column = literal` finds, up to the collation. Null if the server compares in another way. */
export function comparedText(column: Column | undefined, literal: Literal): string | null {
  if (column === undefined) return null;
  if (isIntegerColumn(column)) return literal.type !== 'null' && isId(literal.text) ? literal.text : null;
  // A text column equals the number 0 wherever it does not start with a digit.
  return literal.type === 'string' && /char|text|binary|blob|enum/.test(column.type) ? literal.text : null;
}
