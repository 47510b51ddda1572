import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { Readable, pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { Refusal } from '../errors.ts';

export interface Statement {
  readonly line: number;
  /** Without comments. */
  readonly sql: string;
}

async function* decodedText(path: string): AsyncGenerator<string> {
  const file = await open(path);
  const { buffer: start } = await file.read(Buffer.alloc(2), 0, 2, 0).finally(() => file.close());
  if (start.toString('latin1') === 'PK') throw new Refusal(`${path} is a zip archive. Unpack it first.`);
  const stored = createReadStream(path);
  const bytes = start.toString('hex') === '1f8b' ? pipeline(stored, createGunzip(), () => {}) : stored;
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const chunk of bytes as AsyncIterable<Buffer>) {
    // PowerShell's `>` writes UTF-16. The decoder drops a byte order mark.
    decoder ??= new TextDecoder({ fffe: 'utf-16le', feff: 'utf-16be' }[chunk.toString('hex', 0, 2)] ?? 'utf-8');
    yield decoder.decode(chunk, { stream: true });
  }
}

const aboutTable = /^(CREATE(\s+OR\s+REPLACE)?|ALTER)\s+TABLE\b/i;

/** Splits SQL as the mysql client does, a line at a time, and keeps only the statements that shape tables. */
class Splitter {
  private delimiter = ';';
  /** What ends the quote or comment that is open. */
  private closer = '';
  private sql = '';
  private firstLine = 0;
  private wanted = false;

  *take(line: string, number: number): Generator<Statement> {
    const newDelimiter = this.closer === '' && this.sql === '' ? /^\s*DELIMITER\s+(\S+)/i.exec(line)?.[1] : undefined;
    if (newDelimiter !== undefined) {
      this.delimiter = newDelimiter;
      return;
    }
    for (let at = 0; at < line.length; at++) {
      const character = line.charAt(at);
      if (this.closer === '*/') {
        if (line.startsWith('*/', at)) [this.closer, at] = ['', at + 1];
      } else if (this.closer !== '') {
        this.keep(character === '\\' && this.closer !== '`' ? character + line.charAt(++at) : character, number);
        if (character === this.closer) this.closer = '';
      } else if (line.startsWith(this.delimiter, at)) {
        at += this.delimiter.length - 1;
        yield* this.end();
      } else if (character === '#' || (character === '-' && /^--(\s|$)/.test(line.slice(at, at + 3)))) {
        break;
      } else if (line.startsWith('/*', at)) {
        [this.closer, at] = ['*/', at + 1];
        this.keep(' ', number);
      } else {
        if ('\'"`'.includes(character)) this.closer = character;
        this.keep(character, number);
      }
    }
    this.keep('\n', number);
  }

  *end(): Generator<Statement> {
    if (aboutTable.test(this.sql)) yield { line: this.firstLine, sql: this.sql.trimEnd() };
    this.sql = '';
  }

  /** Rows are most of a dump, so only a statement that starts like CREATE or ALTER is kept whole. */
  private keep(text: string, line: number): void {
    if (this.sql === '') [this.sql, this.firstLine, this.wanted] = [text.trim(), line, /[ca]/i.test(text)];
    else if (this.wanted) this.sql += text;
  }
}

/** The CREATE TABLE and ALTER TABLE statements of a dump of any size, which may be gzipped. */
export async function* tableStatements(path: string): AsyncGenerator<Statement> {
  const splitter = new Splitter();
  let number = 0;
  for await (const line of createInterface({ input: Readable.from(decodedText(path)), crlfDelay: Infinity })) {
    yield* splitter.take(line, ++number);
  }
  yield* splitter.end();
}
