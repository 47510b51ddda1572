import type { Entry, Node } from '../../formats/entity-file';
import { IniSyntaxError } from '../../formats/ini-syntax-error';
import { MAX_DEPTH } from '../../formats/serialized-reader';

/** A file as VersionPress wrote it. */
export interface LegacyFile {
  /** A VPID, or an option's name. */
  readonly id: string;
  /** Each a string, a null, or nested serialized data. A link has a key of its own, such as `vp_term_taxonomy[0]`. */
  readonly values: ReadonlyMap<string, Node>;
}

interface Line {
  readonly key: string;
  readonly markers: number;
  readonly node: Node;
}

const MARKER = '<<<serialized>>> ';
const ASSIGNS = ' = ';

/** @throws IniSyntaxError */
export function readLegacyIni(text: string): LegacyFile {
  return new LegacyReader(text).file();
}

/** Keys are never quoted there, so a key ends where the first ` = ` that a value follows begins. */
class LegacyReader {
  private offset = 0;
  private upcoming: Line | null = null;

  constructor(private readonly text: string) {}

  file(): LegacyFile {
    const section = this.restOfLine();
    if (!section.startsWith('[') || !section.endsWith(']'))
      throw new IniSyntaxError(1, 'the file does not start with a [section]');
    const values = new Map<string, Node>();
    for (let line = this.advance(); line !== null; line = this.upcoming) {
      this.advance();
      const isNumber = line.markers === 0 && (line.node.type === 'integer' || line.node.type === 'float');
      values.set(line.key, isNumber ? { type: 'string', text: textOf(line.node) } : this.tree(line, line.markers, 0));
    }
    return { id: section.slice(1, -1), values };
  }

  private tree(line: Line, markers: number, depth: number): Node {
    if (depth > MAX_DEPTH) throw this.error(`a value is nested deeper than ${MAX_DEPTH} levels`);
    if (markers > 0) return { type: 'nested', root: this.tree(line, markers - 1, depth + 1) };
    const node = line.node;
    if (node.type !== 'array' && node.type !== 'object') return node;
    const entries: Entry[] = [];
    for (let child = this.upcoming; child !== null && child.key.startsWith(`${line.key}[`); child = this.upcoming) {
      this.advance();
      const spelled = child.key.slice(line.key.length + 1, -1);
      const integerKey = !spelled.startsWith('"');
      const key = integerKey ? spelled : unescaped(spelled.slice(1, -1));
      const name = node.type === 'object' ? propertyName(node.className, key) : key;
      entries.push({ key: name, integerKey, node: this.tree(child, child.markers, depth + 1) });
    }
    return { type: node.type, className: node.className, entries };
  }

  private advance(): Line | null {
    this.offset += strspn(this.text, '\r\n', this.offset);
    this.upcoming = this.offset < this.text.length ? this.line() : null;
    return this.upcoming;
  }

  private line(): Line {
    const start = this.offset;
    let at = this.text.indexOf(ASSIGNS, start);
    while (at !== -1 && !this.isAssignment(start, at)) at = this.text.indexOf(ASSIGNS, at + 1);
    if (at === -1) throw this.error('expected key = value');
    this.offset = at + ASSIGNS.length;
    let markers = 0;
    while (this.text.slice(this.offset, this.offset + MARKER.length) === MARKER) {
      markers++;
      this.offset += MARKER.length;
    }
    const node: Node =
      this.text.charAt(this.offset) === '"' ? { type: 'string', text: this.quoted() } : this.bare(this.restOfLine());
    return { key: this.text.slice(start, at), markers, node };
  }

  private isAssignment(start: number, at: number): boolean {
    const key = this.text.slice(start, at);
    const lastPart = key.lastIndexOf('["');
    const isInsideKey = lastPart !== -1 && !key.endsWith(']') && !/#[0-9A-F]{32}$/.test(key);
    return !isInsideKey && /^["<\d-]|^(?:INF|NAN)/.test(this.text.slice(at + ASSIGNS.length, at + ASSIGNS.length + 3));
  }

  private quoted(): string {
    const start = this.offset + 1;
    let end = start + strcspn(this.text, '"\\', start);
    while (end + 2 < this.text.length && this.text.charAt(end) === '\\') end += 2 + strcspn(this.text, '"\\', end + 2);
    if (end >= this.text.length || this.text.charAt(end) !== '"') throw this.error('a quote is not closed');
    this.offset = end + 1;
    if (this.restOfLine() !== '') throw this.error('text follows a closing quote');
    return unescaped(this.text.slice(start, end));
  }

  private bare(word: string): Node {
    if (/^-?\d+$/.test(word)) return { type: 'integer', text: word };
    if (/^(?:-?(?:\d+\.?\d*(?:E[+-]?\d+)?|INF)|NAN)$/i.test(word)) return { type: 'float', text: word };
    if (word === '<null>') return { type: 'null', text: '' };
    if (word === '<array>') return { type: 'array', className: '', entries: [] };
    if (word === '<boolean> true' || word === '<boolean> false')
      return { type: 'boolean', text: word.endsWith('true') ? '1' : '0' };
    if (/^<\*pointer\*> \d+$/.test(word)) return { type: 'pointer', text: word.slice(12) };
    if (/^<\*reference\*> \d+$/.test(word)) return { type: 'reference', text: word.slice(14) };
    if (/^<[\w\\\x80-\xff]+>$/.test(word)) return { type: 'object', className: word.slice(1, -1), entries: [] };
    throw this.error('the value is of no known type');
  }

  /** Stops before the line feed. */
  private restOfLine(): string {
    const length = strcspn(this.text, '\r\n', this.offset);
    this.offset += length;
    return this.text.slice(this.offset - length, this.offset);
  }

  private error(reason: string): IniSyntaxError {
    return new IniSyntaxError(substr_count(this.text.slice(0, this.offset), '\n') + 1, reason);
  }
}

export function textOf(node: Node): string {
  return node.type === 'string' || node.type === 'integer' || node.type === 'float' ? node.text : '';
}

function unescaped(text: string): string {
  return strtr(
    text,
    new Map([
      ['\\\\', '\\'],
      ['\\"', '"'],
    ]),
  );
}

/** `*name` is protected, `-name` private, and `-Parent->name` private to a parent class. */
function propertyName(className: string, key: string): string {
  if (key.startsWith('*')) return `\x00*\x00${key.slice(1)}`;
  if (!key.startsWith('-')) return key;
  const arrow = key.indexOf('->', 1);
  return arrow === -1 ? `\x00${className}\x00${key.slice(1)}` : `\x00${key.slice(1, arrow)}\x00${key.slice(arrow + 2)}`;
}
