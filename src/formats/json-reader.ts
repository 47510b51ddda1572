import { decodeJsonText } from './json-text';
import { MAX_DEPTH } from './serialized-reader';

const MAX_NODES = 100000;
const SPACE = ' \t\r\n';
const WORD_BYTES = '0123456789+-.ABCDEFaeflnrstu';

type JsonKind = 'object' | 'array' | 'string' | 'word';

/** Where a JSON value lies in its text. A class, since an object takes less than half the memory of a record in PHP. */
export class JsonNode {
  constructor(
    readonly kind: JsonKind,
    /** The decoded name, or the position in a list. */
    readonly key: string,
    /** Where the name's quote is; `start` in a list. */
    readonly memberStart: number,
    readonly start: number,
    readonly end: number,
    readonly children: readonly JsonNode[],
  ) {}

  /** A string's bytes between its quotes, still escaped; any other value whole. */
  spelling(json: string): string {
    return this.kind === 'string' ? json.slice(this.start + 1, this.end - 1) : json.slice(this.start, this.end);
  }
}

/** The object or list that fills the text, or null. A VPID may stand where a number does. */
export function readJson(text: string): JsonNode | null {
  const first = text.charAt(strspn(text, SPACE));
  return first === '{' || first === '[' ? new JsonReader(text).whole() : null;
}

class JsonReader {
  private at = 0;
  private nodes = 0;

  constructor(private readonly text: string) {}

  whole(): JsonNode | null {
    this.skipSpace();
    const root = this.value('', this.at, 0);
    this.skipSpace();
    return this.at === this.text.length ? root : null;
  }

  private value(key: string, memberStart: number, depth: number): JsonNode | null {
    this.nodes++;
    if (depth > MAX_DEPTH || this.nodes > MAX_NODES) return null;
    const start = this.at;
    const first = this.text.charAt(start);
    if (first === '{' || first === '[') {
      const children = this.children(first === '{', depth + 1);
      return children === null ? null : new JsonNode(first === '{' ? 'object' : 'array', key, memberStart, start, this.at, children);
    }
    if (first === '"') return this.passString() ? new JsonNode('string', key, memberStart, start, this.at, []) : null;
    this.at += strspn(this.text, WORD_BYTES, start);
    return this.at === start ? null : new JsonNode('word', key, memberStart, start, this.at, []);
  }

  private children(named: boolean, depth: number): readonly JsonNode[] | null {
    const closing = named ? '}' : ']';
    const children: JsonNode[] = [];
    this.at++;
    while (!this.accept(closing)) {
      if (children.length > 0 && !this.accept(',')) return null;
      this.skipSpace();
      const memberStart = this.at;
      const key = named ? this.name() : `${children.length}`;
      const child = key === null ? null : this.value(key, memberStart, depth);
      if (child === null) return null;
      children.push(child);
    }
    return children;
  }

  private name(): string | null {
    const start = this.at;
    if (this.text.charAt(start) !== '"' || !this.passString()) return null;
    const name = decodeJsonText(this.text.slice(start + 1, this.at - 1));
    if (!this.accept(':')) return null;
    this.skipSpace();
    return name;
  }

  private passString(): boolean {
    let at = this.at + 1;
    while (at < this.text.length) {
      at += strcspn(this.text, '"\\', at);
      if (this.text.charAt(at) === '"') {
        this.at = at + 1;
        return true;
      }
      at += 2;
    }
    return false;
  }

  private accept(byte: string): boolean {
    this.skipSpace();
    if (this.text.charAt(this.at) !== byte) return false;
    this.at++;
    return true;
  }

  private skipSpace(): void {
    this.at += strspn(this.text, SPACE, this.at);
  }
}
