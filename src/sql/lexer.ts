import type { Dialect } from './dialect';
import { DECIMAL, ENCODED_STRING, END, EXECUTABLE_COMMENT, INTEGER, NAME, STRING } from './tokens';
import { SYSTEM_VARIABLE, Tokens, USER_VARIABLE, isWord } from './tokens';

/** Keeps the token lists of one statement to 24 MB, or twice that before PHP 8.2. */
const MAX_TOKENS = 500000;

const WHITESPACE = ' \n\t\r\x0b\x0c';
const DIGITS = '0123456789';
// Frequent bytes first: before PHP 8.3, strspn() walks this list for each byte.
const WORD_BYTES = 'ETeto_aispnmrdSRAOINDLWHUPlcuCFMVvgyfhkbwxjqzBGJKQXYZ0123456789$';
const LONG_SYMBOLS: ReadonlySet<string> = new Set(['<=', '>=', '<>', '!=', ':=', '||', '&&', '<<', '>>', '->', '<=>', '->>']);
const COMMENT = '<comment>';

type Quote = "'" | '"' | '`';

/** Splits SQL into tokens, in one pass and without recursion. Semicolons at the end are dropped. */
export function tokenize(sql: string, dialect: Dialect): Tokens {
  return new Lexer(sql, dialect).run();
}

class Lexer {
  /** Where the last quoted name, or the last token that a `scan` method has read, ends. */
  private end = 0;
  private comments = false;
  private executableComments = false;
  private complete = true;

  constructor(private readonly sql: string, private readonly dialect: Dialect) {}

  run(): Tokens {
    const sql = this.sql;
    const length = sql.length;
    const keys: string[] = [];
    const starts: number[] = [];
    const ends: number[] = [];
    const open: number[] = [];
    const closers = new Map<number, number>();
    let count = 0;
    let previous = END;
    let start = strspn(sql, WHITESPACE);
    while (start < length && count < MAX_TOKENS) {
      let key = sql.charAt(start);
      let end = start + 1;
      const code = sql.charCodeAt(start);
      if ((code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95) {
        end += strspn(sql, WORD_BYTES, end);
        const next = sql.charAt(end);
        if (next === ' ' || next === ',' || next === '(') {
          key = previous === '.' ? NAME : sql.slice(start, end).toUpperCase();
        } else {
          key = this.scanWord(start, end, previous);
          end = this.end;
        }
      } else if (key === '`') {
        end += strcspn(sql, '`', end) + 1;
        if (end > length || sql.charAt(end) === '`') end = this.quotedEnd(key, start, false);
        this.end = end;
        key = NAME;
      } else if (key === "'") {
        end = this.quotedEnd(key, start, this.dialect.backslashEscapes);
        key = STRING;
      } else if (key === '(') {
        open.push(count);
      } else if (key === ')') {
        const opener = open.pop();
        if (opener === undefined) this.complete = false;
        else closers.set(opener, count);
      } else if (key !== ',' && key !== '=' && (key !== '.' || this.startsFraction(start, previous))) {
        const isNumber = key === '.' || (code >= 48 && code <= 57 && previous !== '.');
        key = isNumber ? this.scanNumber(start) : this.scan(key, start);
        end = this.end;
        if (key === COMMENT) {
          start = end + strspn(sql, WHITESPACE, end);
          continue;
        }
      }
      keys.push(key);
      starts.push(start);
      ends.push(end);
      count++;
      previous = key;
      start = end + strspn(sql, WHITESPACE, end);
    }
    for (const opener of open) closers.set(opener, count);
    while (keys[keys.length - 1] === ';') keys.pop();
    return new Tokens(sql, this.dialect, keys, starts, ends, closers, {
      comments: this.comments,
      executableComments: this.executableComments,
      severalStatements: keys.includes(';'),
      complete: this.complete && start >= length && open.length === 0,
    });
  }

  private scan(byte: string, start: number): string {
    if (byte === '"') {
      const isName = this.dialect.ansiQuotes;
      this.end = this.quotedEnd(byte, start, !isName && this.dialect.backslashEscapes);
      return isName ? NAME : STRING;
    }
    const code = byte.charCodeAt(0);
    if ((code >= 48 && code <= 57) || code >= 128 || byte === '$') {
      this.end = this.wordEnd(start);
      return NAME;
    }
    return byte === '@' ? this.scanVariable(start) : this.scanSymbol(byte, start);
  }

  /** Jumps from quote to quote, so that a long string costs no more than a search. */
  private quotedEnd(quote: Quote, start: number, escapes: boolean): number {
    const sql = this.sql;
    let position = sql.indexOf(quote, start + 1);
    while (position !== -1) {
      let first = position;
      while (escapes && sql.charAt(first - 1) === '\\') first--;
      if ((position - first) % 2 === 0) {
        if (sql.charAt(position + 1) !== quote) return position + 1;
        position++;
      }
      position = sql.indexOf(quote, position + 1);
    }
    this.complete = false;
    return sql.length;
  }

  private wordEnd(start: number): number {
    const sql = this.sql;
    let end = start + strspn(sql, WORD_BYTES, start);
    while (end < sql.length && sql.charCodeAt(end) >= 128) end += 1 + strspn(sql, WORD_BYTES, end + 1);
    return end;
  }

  private scanWord(start: number, asciiEnd: number, previous: string): string {
    const sql = this.sql;
    const end = sql.charCodeAt(asciiEnd) >= 128 ? this.wordEnd(asciiEnd) : asciiEnd;
    this.end = end;
    const next = sql.charAt(end);
    if (previous === '.') return NAME;
    if (next === '.' && (strspn(sql, WORD_BYTES, end + 1) > 0 || sql.charCodeAt(end + 1) >= 128)) return NAME;
    const word = sql.slice(start, end).toUpperCase();
    if (next !== "'" || (word !== 'X' && word !== 'B' && word !== 'N')) return word;
    this.end = this.quotedEnd(next, end, this.dialect.backslashEscapes);
    return ENCODED_STRING;
  }

  /** `.5` is a number, but `table.5th` is a column. */
  private startsFraction(start: number, previous: string): boolean {
    if (strspn(this.sql, DIGITS, start + 1) === 0) return false;
    return this.end !== start || (previous !== NAME && !isWord(previous));
  }

  private scanNumber(start: number): string {
    const sql = this.sql;
    const integerEnd = start + strspn(sql, DIGITS, start);
    const next = sql.charAt(integerEnd);
    if (next === ' ' || next === ',' || next === ')' || next === '') {
      this.end = integerEnd;
      return INTEGER;
    }
    const fractionEnd = next === '.' ? integerEnd + 1 + strspn(sql, DIGITS, integerEnd + 1) : integerEnd;
    this.end = this.exponentEnd(fractionEnd);
    if (this.end > integerEnd) return DECIMAL;
    this.end = this.wordEnd(integerEnd);
    if (this.end === integerEnd) return INTEGER;
    const base = sql.slice(start, start + 2);
    if (base !== '0x' && base !== '0b') return NAME;
    const digits = strspn(sql, base === '0x' ? '0123456789abcdefABCDEF' : '01', start + 2);
    return digits > 0 && start + 2 + digits === this.end ? ENCODED_STRING : NAME;
  }

  private exponentEnd(start: number): number {
    const letter = this.sql.charAt(start);
    if (letter !== 'e' && letter !== 'E') return start;
    const sign = this.sql.charAt(start + 1);
    const digitsStart = sign === '+' || sign === '-' ? start + 2 : start + 1;
    const digits = strspn(this.sql, DIGITS, digitsStart);
    return digits === 0 ? start : digitsStart + digits;
  }

  private scanVariable(start: number): string {
    const isSystem = this.sql.charAt(start + 1) === '@';
    let end = isSystem ? start + 2 : start + 1;
    while (true) {
      const byte = this.sql.charAt(end);
      if (byte === '`' || byte === "'" || byte === '"') {
        end = this.quotedEnd(byte, end, this.dialect.backslashEscapes && byte !== '`');
        break;
      }
      end = this.wordEnd(end);
      if (this.sql.charAt(end) !== '.') break;
      end++;
    }
    this.end = end;
    return isSystem ? SYSTEM_VARIABLE : USER_VARIABLE;
  }

  private scanSymbol(byte: string, start: number): string {
    const pair = this.sql.slice(start, start + 2);
    if (pair === '/*') return this.scanBlockComment(start);
    if (byte === '#' || (pair === '--' && this.isSpaceOrControl(start + 2))) {
      this.comments = true;
      this.end = start + strcspn(this.sql, '\n', start);
      return COMMENT;
    }
    let symbol = byte;
    if (LONG_SYMBOLS.has(pair)) {
      const triple = this.sql.slice(start, start + 3);
      symbol = LONG_SYMBOLS.has(triple) ? triple : pair;
    }
    this.end = start + symbol.length;
    return symbol;
  }

  private isSpaceOrControl(position: number): boolean {
    if (position >= this.sql.length) return true;
    const code = this.sql.charCodeAt(position);
    return code <= 32 || code === 127;
  }

  private scanBlockComment(start: number): string {
    const close = this.sql.indexOf('*/', start + 2);
    if (close === -1) this.complete = false;
    this.end = close === -1 ? this.sql.length : close + 2;
    if (this.sql.charAt(start + 2) === '!' || this.sql.slice(start + 2, start + 4) === 'M!') {
      this.executableComments = true;
      return EXECUTABLE_COMMENT;
    }
    this.comments = true;
    return COMMENT;
  }
}
