import type { YamlCursor } from './cursor';
import { encodeCodePoint, joinSurrogates } from './encoding';
import { YamlError } from './node';

const ESCAPE_LETTERS = '0abt\tnvfre "/\\';
const ESCAPED_BYTES = '\x00\x07\x08\t\t\n\x0B\x0C\r\x1B "/\\';
const WIDE_ESCAPES: ReadonlyMap<string, number> = new Map([['N', 0x85], ['_', 0xa0], ['L', 0x2028], ['P', 0x2029]]);
const HEX_ESCAPE_LENGTHS: ReadonlyMap<string, number> = new Map([['x', 2], ['u', 4], ['U', 8]]);

/** Text without quotes. It goes on over every line that is indented more than its parent. */
export function readPlain(cursor: YamlCursor, parentIndent: number, inFlow: boolean): string {
  let text = readPlainLine(cursor, inFlow);
  while (cursor.peek() === '\n') {
    const position = cursor.position;
    const line = cursor.line;
    const column = cursor.column();
    const fold = folded(skipBreaks(cursor));
    const continues = !cursor.atDocumentEnd() && cursor.peek() !== '#' && (inFlow || cursor.indent() > parentIndent);
    const more = continues ? readPlainLine(cursor, inFlow) : '';
    if (more === '') {
      cursor.returnTo(position, line, column);
      break;
    }
    text += fold + more;
  }
  return text;
}

export function readPlainLine(cursor: YamlCursor, inFlow: boolean): string {
  const stops = inFlow ? ':#\n,[]{}' : ':#\n';
  let text = cursor.takeUntil(stops);
  while (cursor.peek() === '#' ? !/[ \t]$/.test(text) : cursor.peek() === ':' && !endsKey(cursor, inFlow)) {
    text += cursor.take(1);
    text += cursor.takeUntil(stops);
  }
  return withoutTrailingSpace(text);
}

function endsKey(cursor: YamlCursor, inFlow: boolean): boolean {
  return cursor.isBlank(1) || (inFlow && ',[]{}'.includes(cursor.peek(1)));
}

function withoutTrailingSpace(text: string): string {
  return text.replace(/[ \t]+$/, '');
}

/** One line end reads as a space; each further one as a line end. */
function folded(breaks: number): string {
  return breaks === 1 ? ' ' : '\n'.repeat(breaks - 1);
}

function skipBreaks(cursor: YamlCursor): number {
  let breaks = 0;
  while (cursor.peek() === '\n') {
    cursor.nextLine();
    cursor.takeWhile(' \t');
    breaks++;
  }
  return breaks;
}

export function readQuoted(cursor: YamlCursor, parentIndent: number): string {
  const line = cursor.line;
  const quote = cursor.take(1);
  const stops = quote === '"' ? '"\\\n' : "'\n";
  let text = '';
  for (;;) {
    const run = cursor.takeUntil(stops);
    const stop = cursor.peek();
    if (stop === '\\') {
      text += run + readEscape(cursor);
    } else if (stop === quote) {
      text += run;
      cursor.take(1);
      if (quote === '"' || cursor.peek() !== "'") return text;
      text += cursor.take(1);
    } else {
      if (stop === '\n') text += withoutTrailingSpace(run) + folded(skipBreaks(cursor));
      if (cursor.atDocumentEnd() || cursor.indent() <= parentIndent) {
        throw new YamlError(line, `The quote that opens here is never closed. Add the closing ${quote}.`);
      }
    }
  }
}

function readEscape(cursor: YamlCursor): string {
  cursor.take(1);
  if (cursor.peek() === '') return '';
  if (cursor.peek() === '\n') return '\n'.repeat(skipBreaks(cursor) - 1);
  const letter = cursor.take(1);
  const index = ESCAPE_LETTERS.indexOf(letter);
  if (index >= 0) return ESCAPED_BYTES.charAt(index);
  const code = WIDE_ESCAPES.get(letter) ?? readHexEscape(cursor, letter);
  if (code < 0xd800 || code >= 0xdc00 || !/^\\u[dD][c-fC-F]/.test(cursor.restOfLine())) return encodeCodePoint(code);
  cursor.take(2);
  return encodeCodePoint(joinSurrogates(code, readHexEscape(cursor, 'u')));
}

function readHexEscape(cursor: YamlCursor, letter: string): number {
  const length = HEX_ESCAPE_LENGTHS.get(letter) ?? 0;
  const digits = cursor.take(length);
  if (digits.length < length || !/^[0-9a-fA-F]+$/.test(digits) || parseInt(digits, 16) > 0x10ffff) {
    throw cursor.error(`\\${letter} is not an escape that double quotes allow. Use single quotes, or double the backslash.`);
  }
  return parseInt(digits, 16);
}

/** Text after `|` or `>`. Leaves the cursor at the start of the line that follows it. */
export function readBlockScalar(cursor: YamlCursor, parentIndent: number): string {
  const style = cursor.take(1);
  const header = cursor.takeUntil(' \t\n');
  cursor.skipToLineEnd();
  if (!/^(?:[+-]?[1-9]?|[1-9][+-])$/.test(header) || !cursor.isBlank(0)) {
    throw cursor.error(`Text may not follow ${style} on its line. Start it on the next line, or put the value in quotes.`);
  }
  if (cursor.peek() === '\n') cursor.nextLine();
  const digit = header.replace(/[+-]/, '');
  let indent = digit === '' ? -1 : parentIndent + parseInt(digit, 10);
  let text = '';
  let breaks = 0;
  let previousFolds = false;
  while (!cursor.atDocumentEnd()) {
    const line = cursor.restOfLine();
    const spaces = cursor.indent();
    if (spaces < line.length || (indent >= 0 && spaces > indent)) {
      if (indent < 0) indent = Math.max(spaces, parentIndent + 1);
      if (spaces < indent) break;
      const content = line.slice(indent);
      const folds = style === '>' && !/^[ \t]/.test(content);
      text += folds && previousFolds ? folded(breaks) : '\n'.repeat(breaks);
      text += content;
      previousFolds = folds;
      breaks = 0;
    }
    breaks++;
    cursor.take(line.length);
    if (cursor.peek() === '\n') cursor.nextLine();
  }
  if (header.includes('+')) return text + '\n'.repeat(breaks);
  return header.includes('-') || text === '' ? text : `${text}\n`;
}
