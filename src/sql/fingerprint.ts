import { endsOperand } from './cursor';
import { DEFAULT_DIALECT } from './dialect';
import { AGGREGATE_FUNCTIONS, CHANGING_FUNCTIONS, PURE_FUNCTIONS, STATEFUL_FUNCTIONS } from './functions';
import { tokenize } from './lexer';
import { DECIMAL, ENCODED_STRING, END, EXECUTABLE_COMMENT, INTEGER, STRING, isWord } from './tokens';
import type { Tokens } from './tokens';

const TEXT = '?string?';
const NUMBER = '?integer?';
const PLACEHOLDERS: ReadonlyMap<string, string> = new Map([
  [STRING, TEXT], [ENCODED_STRING, TEXT], [INTEGER, NUMBER], [DECIMAL, NUMBER],
]);

/** The pattern of a query: literals become placeholders, lists shrink to one entry, and comments and layout go. */
export function fingerprint(sql: string): string {
  const tokens = tokenize(sql, DEFAULT_DIALECT);
  /** From the end of a list's first entry to the end of the list. */
  const jumps = new Map<number, number>();
  let result = '';
  let previous = END;
  for (let index = 0; index < tokens.count; index = jumps.get(index + 1) ?? index + 1) {
    const key = tokens.key(index);
    if (key === EXECUTABLE_COMMENT || isSign(tokens, index)) continue;
    if (needsSpace(previous, key)) result += ' ';
    result += PLACEHOLDERS.get(key) ?? tokens.text(index);
    previous = key;
    const first = firstListEntry(tokens, key, index);
    if (first !== null) jumps.set(entryEnd(tokens, first), listEnd(tokens, first));
  }
  // A statement that was cut short for its length lacks the parenthesis that ends its list.
  return result + ')'.repeat(Math.max(0, substr_count(result, '(') - substr_count(result, ')')));
}

function isSign(tokens: Tokens, index: number): boolean {
  const key = tokens.key(index);
  if (key !== '-' && key !== '+') return false;
  return PLACEHOLDERS.get(tokens.key(index + 1)) === NUMBER && !endsOperand(tokens.key(index - 1));
}

function needsSpace(previous: string, key: string): boolean {
  if (previous === END || previous === '(' || previous === '.' || key === ')' || key === ',' || key === '.') return false;
  return key !== '(' || !isFunction(previous);
}

function isFunction(key: string): boolean {
  return PURE_FUNCTIONS.has(key) || AGGREGATE_FUNCTIONS.has(key) || CHANGING_FUNCTIONS.has(key) || STATEFUL_FUNCTIONS.has(key);
}

/** Where the list starts that the word at `index` introduces: rows, the values of IN, or those of FIELD(column, …). */
function firstListEntry(tokens: Tokens, key: string, index: number): number | null {
  if (key === 'VALUES' || key === 'VALUE') return tokens.key(index + 1) === '(' || tokens.key(index + 1) === 'ROW' ? index + 1 : null;
  if ((key !== 'IN' && key !== 'FIELD') || tokens.key(index + 1) !== '(') return null;
  let first = index + 2;
  if (key === 'FIELD') {
    while (tokens.key(first + 1) === '.') first += 2;
    first += 2;
  }
  return entryEnd(tokens, first) > first ? first : null;
}

/** The end of the literal or row at `index`; `index` if there is none. */
function entryEnd(tokens: Tokens, index: number): number {
  const key = tokens.key(index);
  if (key === 'ROW' || isSign(tokens, index)) return tokens.after(index + 1);
  return key === '(' || key === 'NULL' || PLACEHOLDERS.has(key) ? tokens.after(index) : index;
}

function listEnd(tokens: Tokens, first: number): number {
  let end = entryEnd(tokens, first);
  while (tokens.key(end) === ',') {
    if (end + 1 === tokens.count) return tokens.count;
    const next = entryEnd(tokens, end + 1);
    const following = tokens.key(next);
    if (next === end + 1 || (following !== ',' && following !== ')' && following !== END && !isWord(following))) break;
    end = next;
  }
  return end;
}
