import type { Entry, Node } from './entity-file';

export const MAX_DEPTH = 128;
const MAX_NODES = 50000;
/** Each line of an INI file repeats the keys above it, so long keys over many nodes would multiply. */
const MAX_PATH_BYTES = 16000000;

/**
 * Reads PHP's serialized form without running any of it. Only spellings that fold() writes back are accepted,
 * so a tree always gives the same bytes again. Null for anything else, and past the limits.
 */
export function unfold(bytes: string): Node | null {
  return startsLikeSerialized(bytes) ? new SerializedReader(bytes).whole(0, bytes.length, 0, 0) : null;
}

/** Whether the text holds lengths that an edit would break, if it is serialized data at all. */
export function looksSerialized(text: string): boolean {
  return /^[ \t\r\n]{0,64}[aOCEs]:\+?\d{1,20}:["{\\]/.test(text);
}

export function isIntegerText(text: string): boolean {
  return /^(?:0|-?[1-9]\d{0,18})$/.test(text);
}

export function isFloatText(text: string): boolean {
  return /^(?:-?\d{1,400}(?:\.\d{1,400})?(?:[eE][+-]?\d{1,4})?|-?INF|NAN)$/.test(text);
}

function startsLikeSerialized(head: string): boolean {
  return /^(?:[aObidsCE]:|N;)/.test(head);
}

class SerializedReader {
  private at = 0;
  private end = 0;
  private nodes = 0;
  private pathBytes = 0;

  constructor(private readonly bytes: string) {}

  /** The one value that fills the range. Nested strings are read where they are, without a copy. */
  whole(start: number, end: number, depth: number, path: number): Node | null {
    const outerAt = this.at;
    const outerEnd = this.end;
    this.at = start;
    this.end = end;
    const node = this.node(depth, path);
    const filled = this.at === end;
    this.at = outerAt;
    this.end = outerEnd;
    return filled ? node : null;
  }

  private node(depth: number, path: number): Node | null {
    this.nodes++;
    this.pathBytes += path;
    if (depth > MAX_DEPTH || this.nodes > MAX_NODES || this.pathBytes > MAX_PATH_BYTES) return null;
    const head = this.head();
    switch (head) {
      case 's:':
        return this.string(depth, path);
      case 'a:':
        return this.container('array', '', depth, path);
      case 'O:':
        return this.object(depth, path);
      case 'C:':
        return this.custom();
      case 'E:':
        return this.enumCase();
      case 'N;':
        return { type: 'null', text: '' };
      default:
        return this.numeric(head);
    }
  }

  private numeric(head: string): Node | null {
    const text = this.digits();
    if (head === 'i:' && isIntegerText(text)) return { type: 'integer', text };
    if (head === 'b:' && (text === '0' || text === '1')) return { type: 'boolean', text };
    if (head === 'd:' && isFloatText(text)) return { type: 'float', text };
    if (!/^[1-9]\d{0,8}$/.test(text)) return null;
    if (head === 'r:') return { type: 'pointer', text };
    return head === 'R:' ? { type: 'reference', text } : null;
  }

  private string(depth: number, path: number): Node | null {
    const length = this.count(':"');
    const start = this.at;
    if (length === null || !this.pass(length, '";')) return null;
    if (startsLikeSerialized(this.bytes.slice(start, start + 2))) {
      const root = this.whole(start, start + length, depth + 1, path);
      if (root !== null) return { type: 'nested', root };
    }
    return { type: 'string', text: this.bytes.slice(start, start + length) };
  }

  private object(depth: number, path: number): Node | null {
    const className = this.counted(':"', '":');
    return className === null ? null : this.container('object', className, depth, path);
  }

  private custom(): Node | null {
    const className = this.counted(':"', '":');
    if (className === null || className.includes(':')) return null;
    const payload = this.counted(':{', '}');
    return payload === null ? null : { type: 'custom', text: `${className}:${payload}` };
  }

  private enumCase(): Node | null {
    const text = this.counted(':"', '";');
    return text === null ? null : { type: 'enum', text };
  }

  private container(type: 'array' | 'object', className: string, depth: number, path: number): Node | null {
    const count = this.count(':{');
    if (count === null || count > MAX_NODES) return null;
    const entries: Entry[] = [];
    const seen = new Set<string>();
    while (entries.length < count) {
      const head = this.head();
      const key = this.key(head);
      if (key === null || seen.has(head + key)) return null;
      seen.add(head + key);
      const node = this.node(depth + 1, path + key.length + 4);
      if (node === null) return null;
      entries.push({ key, integerKey: head === 'i:', node });
    }
    return this.pass(0, '}') ? { type, className, entries } : null;
  }

  private key(head: string): string | null {
    if (head === 's:') return this.counted(':"', '";');
    const text = this.digits();
    return head === 'i:' && isIntegerText(text) ? text : null;
  }

  private head(): string {
    if (this.at + 2 > this.end) return '';
    const start = this.at;
    this.at += 2;
    return this.bytes.slice(start, start + 2);
  }

  /** A number and its semicolon; empty if there is none. */
  private digits(): string {
    const start = this.at;
    const length = strspn(this.bytes, '0123456789-.+EeINFA', start);
    return this.pass(length, ';') ? this.bytes.slice(start, start + length) : '';
  }

  /** A length and what opens the counted part; null if there is none. */
  private count(opening: string): number | null {
    const start = this.at;
    const length = strspn(this.bytes, '0123456789', start);
    if (length === 0 || length > 9 || (length > 1 && this.bytes.charAt(start) === '0')) return null;
    return this.pass(length, opening) ? parseInt(this.bytes.slice(start, start + length), 10) : null;
  }

  private counted(opening: string, closing: string): string | null {
    const length = this.count(opening);
    const start = this.at;
    return length !== null && this.pass(length, closing) ? this.bytes.slice(start, start + length) : null;
  }

  /** Moves past `length` bytes and the text that must follow them. */
  private pass(length: number, closing: string): boolean {
    const start = this.at + length;
    const next = start + closing.length;
    if (next > this.end || this.bytes.slice(start, next) !== closing) return false;
    this.at = next;
    return true;
  }
}
