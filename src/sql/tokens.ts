import type { Dialect } from './dialect';

// A token's key is a bare word in upper case, a symbol, or one of these.

/** A name that cannot be a keyword: quoted, next to a dot, or not starting with a letter. */
export const NAME = '<name>';
export const STRING = '<string>';
/** `0x1F`, `x'1F'`, `0b1`, `b'1'` or `N'text'`. */
export const ENCODED_STRING = '<encoded>';
export const INTEGER = '<integer>';
export const DECIMAL = '<decimal>';
export const USER_VARIABLE = '<variable>';
export const SYSTEM_VARIABLE = '<system>';
/** A whole comment that the server may run. */
export const EXECUTABLE_COMMENT = '<executable>';
/** The key of any position outside the statement. */
export const END = '';

/** The tokens from `from` up to, and without, `to`. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

export interface Findings {
  readonly comments: boolean;
  readonly executableComments: boolean;
  readonly severalStatements: boolean;
  /** False after an open quote, comment or parenthesis, and when there were too many tokens to read them all. */
  readonly complete: boolean;
}

// The lone backslash goes with any other byte, which stands for itself.
const ESCAPES: ReadonlyMap<string, string> = new Map([
  ['\\0', '\x00'], ['\\b', '\x08'], ['\\n', '\n'], ['\\r', '\r'], ['\\t', '\t'], ['\\Z', '\x1a'], ['\\%', '\\%'], ['\\_', '\\_'],
  ['\\\\', '\\'], ["\\'", "'"], ['\\"', '"'], ['\\', ''],
]);

export function isWord(key: string): boolean {
  if (key === END) return false;
  const code = key.charCodeAt(0);
  return (code >= 65 && code <= 90) || code === 95;
}

/** A statement's tokens, in parallel lists: a record for each would take twenty times the memory in PHP. */
export class Tokens {
  readonly count: number;

  constructor(
    readonly sql: string,
    readonly dialect: Dialect,
    readonly keys: readonly string[],
    private readonly starts: readonly number[],
    private readonly ends: readonly number[],
    private readonly closers: ReadonlyMap<number, number>,
    readonly findings: Findings,
  ) {
    this.count = keys.length;
  }

  key(index: number): string {
    return this.keys[index] ?? END;
  }

  text(index: number): string {
    return this.sql.slice(this.starts[index] ?? 0, this.ends[index] ?? 0);
  }

  /** The position after a token, or after the whole group if it is an opening parenthesis. */
  after(index: number): number {
    return (this.closers.get(index) ?? index) + 1;
  }

  /** The first position in the range, outside parentheses, that has one of the keys; else `to`. */
  find(keys: ReadonlySet<string>, from: number, to: number): number {
    for (let index = from; index < to; index = this.after(index)) {
      if (keys.has(this.keys[index] ?? END)) return index;
    }
    return to;
  }

  /** The parts of the range between the separators that are outside parentheses. */
  split(separator: string, from: number, to: number): Range[] {
    const parts: Range[] = [];
    let start = from;
    for (let index = from; index < to; index = this.after(index)) {
      if (this.key(index) !== separator) continue;
      parts.push({ from: start, to: index });
      start = index + 1;
    }
    parts.push({ from: start, to });
    return parts;
  }

  /** The range as it was written, less comments. */
  fragment(from: number, to: number): string {
    if (from >= to) return '';
    if (!this.findings.comments) return this.sql.slice(this.starts[from] ?? 0, this.ends[to - 1] ?? 0);
    let fragment = this.text(from);
    for (let index = from + 1; index < to; index++) fragment += this.spaceBefore(index) + this.text(index);
    return fragment;
  }

  /** The whitespace between a token and the one before; one space if there is a comment. */
  spaceBefore(index: number): string {
    const gap = this.sql.slice(this.ends[index - 1] ?? 0, this.starts[index] ?? 0);
    return strcspn(gap, '/#-') === gap.length ? gap : ' ';
  }

  /** A word or name, without its quotes. */
  name(index: number): string {
    const text = this.text(index);
    const quote = text.charAt(0);
    return quote === '`' || quote === '"' ? text.slice(1, -1).replaceAll(quote + quote, quote) : text;
  }

  /** The bytes that a string token stands for. */
  stringValue(index: number): string {
    const start = this.starts[index] ?? 0;
    const quote = this.sql.charAt(start);
    const body = this.sql.slice(start + 1, (this.ends[index] ?? 1) - 1);
    if (!this.dialect.backslashEscapes || !body.includes('\\')) return body.replaceAll(quote + quote, quote);
    if (!body.includes(quote + quote)) return strtr(body, ESCAPES);
    const escapes = new Map(ESCAPES);
    escapes.set(quote + quote, quote);
    return strtr(body, escapes);
  }
}
