import { isUtf8 } from '../../formats/ini-quoting';
import { YamlCursor } from './cursor';
import { decodeYaml } from './encoding';
import { MapBuilder } from './map-builder';
import { YamlError, type YamlNode } from './node';
import { readBlockScalar, readPlain, readPlainLine, readQuoted } from './scalars';

const MAX_DEPTH = 64;
const NAME_ENDS = ' \t\n,[]{}';
const NO_BREAK_SPACE = 'This line has a no-break space, as text copied from a web page does. Type an ordinary space.';
const KEY_PROPERTIES = /^(?:[&!][^ \t]*[ \t]+)+/;
const QUOTED_KEY = /^(?:"[^"\\]*(?:\\.[^"\\]*)*"|(?:'[^']*')+)[ \t]*:(?:[ \t]|$)/;

/** What precedes a node on its line. After `-` a map or list may start at once; after a key a list may keep the key's indent. */
type Lead = 'dash' | 'key' | 'marker';

/** Reads one YAML document. Throws a YamlError. */
export function parseYaml(bytes: string): YamlNode {
  return new YamlParser(new YamlCursor(decodeYaml(bytes))).document();
}

class YamlParser {
  private readonly anchors = new Map<string, YamlNode>();
  private depth = 0;

  constructor(private readonly cursor: YamlCursor) {}

  document(): YamlNode {
    const cursor = this.cursor;
    cursor.skipBlank();
    while (/^%(?:YAML|TAG) /.test(cursor.restOfLine())) {
      cursor.takeUntil('\n');
      cursor.skipBlank();
    }
    if (cursor.atMarker('---')) cursor.take(3);
    const root = this.block(-1, 'marker');
    cursor.skipBlank();
    if (!cursor.atDocumentEnd()) throw this.misplacedLine();
    while (cursor.atMarker('---') || cursor.atMarker('...')) {
      cursor.take(3);
      cursor.skipBlank();
    }
    if (cursor.peek() !== '') throw cursor.error('A second document starts here. Remove the "---" or "..." above it.');
    return root;
  }

  private block(parentIndent: number, lead: Lead): YamlNode {
    const cursor = this.cursor;
    const line = cursor.line;
    cursor.skipBlank();
    if (cursor.atDocumentEnd()) return { kind: 'null', line };
    const startsLine = cursor.startsLine();
    if (startsLine) {
      this.checkIndentation();
      const alignedList = lead === 'key' && cursor.column() === parentIndent && cursor.atIndicator('-');
      if (cursor.column() <= parentIndent && !alignedList) return { kind: 'null', line };
    }
    this.descend();
    const node = this.blockContent(parentIndent, lead, startsLine || lead === 'dash');
    this.depth--;
    return node;
  }

  private blockContent(parentIndent: number, lead: Lead, collectionMayStart: boolean): YamlNode {
    const cursor = this.cursor;
    const line = cursor.line;
    if (collectionMayStart && cursor.atIndicator('-')) return this.blockList();
    if (collectionMayStart && this.atKey()) return this.blockMap();
    const first = cursor.peek();
    if (first === '&' || first === '!') {
      const property = cursor.takeUntil(NAME_ENDS);
      return this.withProperty(property, line, this.block(parentIndent, lead === 'key' ? 'key' : 'marker'));
    }
    if (first === '|' || first === '>') return textNode(readBlockScalar(cursor, parentIndent), line);
    const node = this.flow(parentIndent, false);
    cursor.skipToLineEnd();
    if (cursor.isBlank(0)) return node;
    if (cursor.peek() === ':' && cursor.line > line && first !== '"' && first !== "'") {
      throw cursor.error(`This key continues the text of line ${line}. Check the indentation, and the ": " after each key.`);
    }
    const cause = cursor.peek() === ':' ? 'A value holds ": "' : `Unexpected "${cursor.restOfLine()}" after a value`;
    throw new YamlError(line, `${cause}. Put the whole value in quotes, or give each key a line of its own.`);
  }

  private blockList(): YamlNode {
    const cursor = this.cursor;
    const line = cursor.line;
    const indent = cursor.column();
    const items: YamlNode[] = [];
    for (;;) {
      cursor.take(1);
      items.push(this.block(indent, 'dash'));
      if (!this.continuesAt(indent) || !cursor.atIndicator('-')) return { kind: 'list', line, items };
    }
  }

  private blockMap(): YamlNode {
    const cursor = this.cursor;
    const indent = cursor.column();
    const map = new MapBuilder(cursor.line);
    for (;;) {
      if (!this.atKey()) throw this.misplacedLine();
      if (cursor.atIndicator('?')) this.explicitEntry(map, indent);
      else this.implicitEntry(map, indent);
      if (!this.continuesAt(indent)) return map.build();
    }
  }

  private implicitEntry(map: MapBuilder, indent: number): void {
    const cursor = this.cursor;
    const plainKey = cursor.peek() === '<';
    const key = this.flow(indent, false);
    cursor.takeWhile(' \t');
    if (cursor.take(1) !== ':') throw new YamlError(key.line, 'This key cannot be read as it stands. Put it in single quotes.');
    map.add(key, plainKey, this.block(indent, 'key'));
  }

  private explicitEntry(map: MapBuilder, indent: number): void {
    const cursor = this.cursor;
    cursor.take(1);
    const key = this.block(indent, 'dash');
    const hasValue = this.continuesAt(indent) && cursor.atIndicator(':');
    if (hasValue) cursor.take(1);
    map.add(key, false, hasValue ? this.block(indent, 'dash') : { kind: 'null', line: key.line });
  }

  private atKey(): boolean {
    const cursor = this.cursor;
    if (cursor.atIndicator('?')) return true;
    const rest = cursor.restOfLine().replace(KEY_PROPERTIES, '');
    if (/^["']/.test(rest)) return QUOTED_KEY.test(rest);
    if (/^(?:[[{|>#]|-[ \t])/.test(rest)) return false;
    const probe = new YamlCursor(rest);
    readPlainLine(probe, false);
    return probe.peek() === ':';
  }

  /** Moves to the next line with content, and tells whether it belongs to the collection at this indent. */
  private continuesAt(indent: number): boolean {
    const cursor = this.cursor;
    cursor.skipBlank();
    if (cursor.atDocumentEnd()) return false;
    this.checkIndentation();
    if (cursor.column() > indent) throw cursor.error('This line is indented unlike the ones around it. Line it up with its siblings.');
    return cursor.column() === indent;
  }

  private checkIndentation(): void {
    const cursor = this.cursor;
    if (cursor.indent() < cursor.column()) throw cursor.error('This line is indented with a tab. YAML allows only spaces.');
    if (cursor.peek() === '\xC2' && cursor.peek(1) === '\xA0') throw cursor.error(NO_BREAK_SPACE);
  }

  private misplacedLine(): YamlError {
    return this.cursor.error(this.cursor.atIndicator('-')
      ? 'A list item stands among keys. Indent it under its key, or remove the "-".'
      : 'This line does not fit the ones above. Check its indentation, and that a key ends with ":" and a space.');
  }

  /** An alias, a scalar, or a collection in brackets. */
  private flow(parentIndent: number, inFlow: boolean): YamlNode {
    const cursor = this.cursor;
    const line = cursor.line;
    const first = cursor.peek();
    if (first === '"' || first === "'") return textNode(readQuoted(cursor, inFlow ? -1 : parentIndent), line);
    if (first === '*') return this.alias();
    if (first === '[' || first === '{' || first === '&' || first === '!') {
      this.descend();
      const node = first === '[' || first === '{' ? this.flowCollection() : this.flowWithProperty(parentIndent, inFlow);
      this.depth--;
      return node;
    }
    if (cursor.atIndicator('-')) throw cursor.error('A list cannot start here. Move the "-" to a line of its own.');
    // YAML reserves a leading % or @, but VersionPress's own files start messages with %TAG%.
    const text = readPlain(cursor, parentIndent, inFlow);
    if (text.startsWith('```')) throw new YamlError(line, 'This line belongs to Markdown. Remove the ``` lines around the YAML.');
    if (/(?:^-?|:)\xC2\xA0|\xC2\xA0$/.test(text)) throw new YamlError(line, NO_BREAK_SPACE);
    return /^(?:|~|null|Null|NULL)$/.test(text) ? { kind: 'null', line } : textNode(text, line);
  }

  private flowWithProperty(parentIndent: number, inFlow: boolean): YamlNode {
    const line = this.cursor.line;
    const property = this.cursor.takeUntil(NAME_ENDS);
    this.cursor.skipBlank();
    return this.withProperty(property, line, this.flow(parentIndent, inFlow));
  }

  private flowCollection(): YamlNode {
    const cursor = this.cursor;
    const line = cursor.line;
    const closing = cursor.take(1) === '[' ? ']' : '}';
    const items: YamlNode[] = [];
    const map = new MapBuilder(line);
    cursor.skipBlank();
    while (cursor.peek() !== closing) {
      if (cursor.peek() === ',') throw cursor.error('Nothing stands before this comma. Remove it.');
      if (closing === '}') this.flowEntry(map);
      else items.push(this.flowItem());
      cursor.skipBlank();
      if (cursor.peek() === closing) break;
      if (cursor.peek() !== ',') {
        const where = cursor.atDocumentEnd() ? line : cursor.line;
        throw new YamlError(where, `Expected "," or the "${closing}" for line ${line}. Text with brackets or ": " needs quotes.`);
      }
      cursor.take(1);
      cursor.skipBlank();
    }
    cursor.take(1);
    return closing === '}' ? map.build() : { kind: 'list', line, items };
  }

  private flowEntry(map: MapBuilder): void {
    const cursor = this.cursor;
    if (cursor.atDocumentEnd()) return;
    if (cursor.atIndicator('?')) {
      cursor.take(1);
      cursor.skipBlank();
    }
    const plainKey = cursor.peek() === '<';
    const key = this.flow(-1, true);
    map.add(key, plainKey, this.flowValue() ?? { kind: 'null', line: key.line });
  }

  /** `[a: b]` is a list of one map. */
  private flowItem(): YamlNode {
    const item = this.flow(-1, true);
    const value = this.flowValue();
    if (value === null) return item;
    const pair = new MapBuilder(item.line);
    pair.add(item, false, value);
    return pair.build();
  }

  private flowValue(): YamlNode | null {
    this.cursor.skipBlank();
    if (this.cursor.peek() !== ':') return null;
    this.cursor.take(1);
    this.cursor.skipBlank();
    return this.flow(-1, true);
  }

  private alias(): YamlNode {
    const name = this.cursor.takeUntil(NAME_ENDS).slice(1);
    const node = this.anchors.get(name);
    if (node === undefined) {
      throw this.cursor.error(`No anchor &${name} stands above this line. Text that starts with * needs quotes.`);
    }
    return node;
  }

  private withProperty(property: string, line: number, node: YamlNode): YamlNode {
    if (property === '&') throw new YamlError(line, 'An anchor needs a name. Text that starts with & needs quotes.');
    if (property.startsWith('&')) {
      this.anchors.set(property.slice(1), node);
    } else if (!/^!(?:!(?:str|int|float|bool|null|map|seq))?$/.test(property)) {
      throw new YamlError(line, `The tag ${property} is unknown. Text that starts with ! needs quotes.`);
    }
    return node;
  }

  private descend(): void {
    this.depth++;
    if (this.depth > MAX_DEPTH) throw this.cursor.error(`Values are nested more than ${MAX_DEPTH} deep. Look for unclosed brackets.`);
  }
}

function textNode(text: string, line: number): YamlNode {
  if (!isUtf8(text)) throw new YamlError(line, 'This text is in a legacy encoding. Save the file as UTF-8.');
  return { kind: 'text', line, text };
}
