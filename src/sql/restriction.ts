import { readColumn, readLiteral } from './expression';
import type { ColumnReference } from './expression';
import type { Literal } from './statement';
import { STRING } from './tokens';
import type { Range, Tokens } from './tokens';

/** What one condition says about one column: its possible values, or else how it starts. */
export interface Restriction {
  readonly subject: ColumnReference;
  readonly values: readonly Literal[] | null;
  readonly prefix: string;
}

/** A literal takes about 400 bytes in PHP, so a longer IN list restricts nothing. */
const MAX_LIST_TOKENS = 100000;
const COMPARISONS: ReadonlySet<string> = new Set(['=', 'IN', 'LIKE']);

/** Only a condition that is a bare column, a comparison and literals counts: anything more could change its meaning. */
export function readRestriction(tokens: Tokens, condition: Range): Restriction | null {
  const operator = tokens.find(COMPARISONS, condition.from, condition.to);
  if (operator === condition.to) return null;
  const key = tokens.key(operator);
  const subject = readColumn(tokens, condition.from, operator);
  if (key === '=') {
    if (subject !== null) return equality(subject, readLiteral(tokens, operator + 1, condition.to));
    return equality(readColumn(tokens, operator + 1, condition.to), readLiteral(tokens, condition.from, operator));
  }
  if (subject === null || tokens.after(operator + 1) !== condition.to) return null;
  if (key === 'IN') {
    const values = readList(tokens, operator + 2, condition.to - 1);
    return values === null ? null : { subject, values, prefix: '' };
  }
  if (tokens.key(operator + 1) !== STRING) return null;
  return { subject, values: null, prefix: patternPrefix(tokens.stringValue(operator + 1), tokens.dialect.backslashEscapes) };
}

function equality(subject: ColumnReference | null, literal: Literal | null): Restriction | null {
  return subject === null || literal === null ? null : { subject, values: [literal], prefix: '' };
}

function readList(tokens: Tokens, from: number, to: number): Literal[] | null {
  if (from >= to || to - from > MAX_LIST_TOKENS) return null;
  const values: Literal[] = [];
  let start = from;
  while (start < to) {
    const end = start + 1 === to || tokens.key(start + 1) === ',' ? start + 1 : start + 2;
    const literal = readLiteral(tokens, start, end);
    if (literal === null || (end < to && tokens.key(end) !== ',')) return null;
    values.push(literal);
    start = end + 1;
  }
  return values;
}

/** Under NO_BACKSLASH_ESCAPES servers disagree on a backslash in a pattern, so the prefix ends there. */
function patternPrefix(pattern: string, backslashEscapes: boolean): string {
  let prefix = '';
  let start = 0;
  while (true) {
    const end = start + strcspn(pattern, '%_\\', start);
    prefix += pattern.slice(start, end);
    if (!backslashEscapes || end + 1 >= pattern.length || pattern.charAt(end) !== '\\') return prefix;
    prefix += pattern.charAt(end + 1);
    start = end + 2;
  }
}
