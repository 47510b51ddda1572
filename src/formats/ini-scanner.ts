import type { Node, Value } from './entity-file';
import { spellName, spellStep } from './ini-quoting';
import { IniSyntaxError } from './ini-syntax-error';
import { isVpid } from './portable-text';
import { isFloatText, isIntegerText, MAX_DEPTH } from './serialized-reader';

/** One `name[step][step] = value`. */
export interface Assignment {
  readonly offset: number;
  readonly name: string;
  /** How many steps follow the name. */
  readonly depth: number;
  /** The steps before the last, spelled as the writer would. */
  readonly parent: string;
  /** All the steps, likewise. */
  readonly path: string;
  /** The last step. */
  readonly key: string;
  readonly integerKey: boolean;
  /** How many times `<<<serialized>>>` stands before the value. */
  readonly markers: number;
  /** A container has no entries yet. */
  readonly node: Node;
}

const SERIALIZED = '<<<serialized>>>';

/** Cuts an INI file into its section's name and its assignments. */
export class IniScanner {
  private readonly text: string;
  private at = 0;

  constructor(source: string) {
    // The writer escapes every CR, so one before a line feed comes from an editor or from Git.
    this.text = (source.startsWith('\xef\xbb\xbf') ? source.slice(3) : source).replaceAll('\r\n', '\n');
  }

  errorAt(offset: number, reason: string): IniSyntaxError {
    return new IniSyntaxError(substr_count(this.text.slice(0, offset), '\n') + 1, reason);
  }

  section(): string {
    if (/^(?:\xff\xfe|\xfe\xff)/.test(this.text)) throw this.error('the file is UTF-16; save it as UTF-8');
    this.skipBlankLines();
    this.refuseConflictMarker();
    this.expect('[', 'the file must start with a section such as [name]');
    const id = this.name();
    this.expect(']', 'the section name lacks its closing ]');
    this.endLine();
    return id;
  }

  /** Null at the end of the file. */
  next(): Assignment | null {
    this.skipBlankLines();
    if (this.at === this.text.length) return null;
    const offset = this.at;
    const nameEnd = offset + strcspn(this.text, ' \t=[]"\n', offset);
    if (nameEnd > offset && this.text.slice(nameEnd, nameEnd + 4) === ' = "') return this.plainText(nameEnd);
    if (this.peek() === '[') throw this.error('a file holds one section only');
    this.refuseConflictMarker();
    const name = this.name();
    let depth = 0;
    let parent = '';
    let path = '';
    let key = '';
    let integerKey = false;
    while (this.accept('[')) {
      depth++;
      if (depth > MAX_DEPTH) throw this.error(`the key is nested deeper than ${MAX_DEPTH} levels`);
      integerKey = this.peek() !== '"';
      key = integerKey ? this.integerStep() : this.quoted();
      this.expect(']', 'expected ] after the key');
      parent = path;
      path += spellStep(key, integerKey);
    }
    if (!this.accept('=')) throw this.error(`expected = after ${spellName(name.slice(0, 80))}`);
    const markers = this.markers();
    const node = this.value();
    this.endLine();
    return { offset, name, depth, parent, path, key, integerKey, markers, node };
  }

  /**
   * Most lines are `name = "text"` without an escape. Takes all such lines that come next, by name. It stops before a
   * name that is taken, and leaves that and every other fault for `next` and its caller to find.
   */
  simpleLines(taken: ReadonlyMap<string, Value>): ReadonlyMap<string, string> {
    const text = this.text;
    const lines = new Map<string, string>();
    let start = this.at + strspn(text, '\n', this.at);
    while (true) {
      const nameLength = strcspn(text, ' \t=[]"\n;', start);
      const nameEnd = start + nameLength;
      if (nameLength === 0 || text.slice(nameEnd, nameEnd + 4) !== ' = "') break;
      const opening = nameEnd + 4;
      const length = strcspn(text, '"\\', opening);
      const closing = opening + length;
      const name = text.slice(start, start + nameLength);
      if (text.slice(closing, closing + 2) !== '"\n' || taken.has(name) || lines.has(name)) break;
      lines.set(name, text.slice(opening, opening + length));
      start = closing + 2;
    }
    this.at = start;
    return lines;
  }

  /** Without the steps that the other kinds of line need. */
  private plainText(nameEnd: number): Assignment {
    const offset = this.at;
    const name = this.text.slice(offset, nameEnd);
    this.at = nameEnd + 3;
    const node: Node = { type: 'string', text: this.quoted() };
    this.endLine();
    return { offset, name, depth: 0, parent: '', path: '', key: '', integerKey: false, markers: 0, node };
  }

  private refuseConflictMarker(): void {
    if (this.peek() !== '<' && this.peek() !== '=' && this.peek() !== '>') return;
    const line = this.text.slice(this.at, this.at + strcspn(this.text, '\n', this.at));
    if (/^(?:<{7} [^=]*|={7}|>{7} [^=]*)$/.test(line.slice(0, 200)) && !line.includes(' = ')) {
      throw this.error('a merge conflict is not resolved');
    }
  }

  private name(): string {
    if (this.peek() === '"') return this.quoted();
    const start = this.at;
    this.at += strcspn(this.text, '=[]"\n', start);
    let end = this.at;
    while (end > start && ' \t'.includes(this.text.charAt(end - 1))) end--;
    if (end === start) throw this.error('expected a name');
    return this.text.slice(start, end);
  }

  private integerStep(): string {
    const word = this.word();
    if (!isIntegerOrVpid(word)) throw this.error('a key in brackets must be an integer, a VPID or text in double quotes');
    return word;
  }

  private markers(): number {
    let markers = 0;
    while (this.peek() === '<' && this.accept(SERIALIZED)) markers++;
    return markers;
  }

  private value(): Node {
    if (this.peek() === '"') return { type: 'string', text: this.quoted() };
    if (this.peek() === '<') return this.tagged();
    const text = this.word();
    if (isIntegerOrVpid(text)) return { type: 'integer', text };
    if (text.includes('.') && isFloatText(text)) return { type: 'float', text };
    throw this.error('expected a value; text goes in double quotes');
  }

  private tagged(): Node {
    const start = this.at + 1;
    this.at = start + strcspn(this.text, '>\n', start);
    const tag = this.text.slice(start, this.at);
    this.expect('>', 'the type lacks its closing >');
    switch (tag) {
      case 'null':
        return { type: 'null', text: '' };
      case 'array':
        return { type: 'array', className: '', entries: [] };
      case 'boolean':
        return { type: 'boolean', text: this.boolean() };
      case 'float':
        return { type: 'float', text: this.float() };
      case '*pointer*':
        return { type: 'pointer', text: this.position() };
      case '*reference*':
        return { type: 'reference', text: this.position() };
      case '*enum*':
        return { type: 'enum', text: this.quoted() };
      case '*custom*':
        return { type: 'custom', text: this.custom() };
      default:
        return { type: 'object', className: this.className(tag), entries: [] };
    }
  }

  private boolean(): string {
    const word = this.word();
    if (word !== 'true' && word !== 'false') throw this.error('expected true or false after <boolean>');
    return word === 'true' ? '1' : '0';
  }

  private float(): string {
    const word = this.word();
    if (!isFloatText(word)) throw this.error('expected a number after <float>');
    return word;
  }

  private position(): string {
    const word = this.word();
    if (!/^[1-9]\d{0,8}$/.test(word)) throw this.error('expected the position of an earlier value');
    return word;
  }

  private custom(): string {
    const text = this.quoted();
    if (!text.includes(':')) throw this.error('expected "Class:data" after <*custom*>');
    return text;
  }

  private className(tag: string): string {
    if (tag === '*object*') return this.quoted();
    if (!/^[\w\\]{1,255}$/.test(tag)) throw this.error('expected a type or a class name between < and >');
    return tag;
  }

  private quoted(): string {
    if (this.peek() !== '"') throw this.error('expected text in double quotes');
    const opening = this.at;
    let text = '';
    this.at++;
    while (this.at < this.text.length) {
      const stop = this.at + strcspn(this.text, '"\\', this.at);
      text += this.text.slice(this.at, stop);
      this.at = stop;
      if (this.text.charAt(stop) === '"') {
        this.at += 1 + strspn(this.text, ' \t', stop + 1);
        return text;
      }
      if (stop < this.text.length) text += this.escape();
    }
    throw this.errorAt(opening, 'the text that starts here lacks its closing quote');
  }

  private escape(): string {
    const letter = this.text.charAt(this.at + 1);
    if (letter === '"' || letter === '\\') {
      this.at += 2;
      return letter;
    }
    if (letter === 'x') return this.hexEscape();
    const index = letter === '' ? -1 : 'nrt0'.indexOf(letter);
    if (index < 0) throw this.error('unknown escape; write a backslash as \\\\');
    this.at += 2;
    return '\n\r\t\x00'.charAt(index);
  }

  private hexEscape(): string {
    const digits = this.text.slice(this.at + 2, this.at + 4);
    const byte = /^[0-9a-fA-F]{2}$/.test(digits) ? hex2bin(digits) : false;
    if (byte === false) throw this.error('expected two hex digits after \\x');
    this.at += 4;
    return byte;
  }

  private word(): string {
    const start = this.at;
    this.at += strcspn(this.text, ' \t\n;]', start);
    const word = this.text.slice(start, this.at);
    this.skipSpaces();
    return word;
  }

  private endLine(): void {
    const next = this.peek();
    if (next !== '\n' && next !== ';' && next !== '') throw this.error('unexpected text at the end; write a quote inside text as \\"');
  }

  private skipBlankLines(): void {
    this.at += strspn(this.text, '\n \t', this.at);
    while (this.peek() === ';') {
      this.at += strcspn(this.text, '\n', this.at);
      this.at += strspn(this.text, '\n \t', this.at);
    }
  }

  private skipSpaces(): void {
    this.at += strspn(this.text, ' \t', this.at);
  }

  private peek(): string {
    return this.text.charAt(this.at);
  }

  /** Moves past the token, if it is next, and the spaces after it. */
  private accept(token: string): boolean {
    if (this.text.slice(this.at, this.at + token.length) !== token) return false;
    this.at += token.length;
    this.skipSpaces();
    return true;
  }

  private expect(token: string, reason: string): void {
    if (!this.accept(token)) throw this.error(reason);
  }

  private error(reason: string): IniSyntaxError {
    return this.errorAt(this.at, reason);
  }
}

function isIntegerOrVpid(word: string): boolean {
  return isIntegerText(word) || isVpid(word);
}
