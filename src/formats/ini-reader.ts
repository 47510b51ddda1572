import type { EntityFile, Entry, Link, Node, Value } from './entity-file';
import { spellName } from './ini-quoting';
import { type Assignment, IniScanner } from './ini-scanner';
import type { IniSyntaxError } from './ini-syntax-error';
import { isContainer, withEntries } from './nodes';
import { MAX_DEPTH } from './serialized-reader';

/** @throws IniSyntaxError */
export function readIni(text: string): EntityFile {
  return new IniReader(new IniScanner(text)).file();
}

class LinkList {
  private readonly byPath = new Map<string, Link>();

  has(path: string): boolean {
    return this.byPath.has(path);
  }

  add(path: string, link: Link): void {
    this.byPath.set(path, link);
  }

  links(): readonly Link[] {
    return [...this.byPath.values()];
  }
}

class IniReader {
  private upcoming: Assignment | null = null;
  private readonly fields = new Map<string, Value>();
  private readonly linkLists = new Map<string, LinkList>();

  constructor(private readonly scanner: IniScanner) {}

  file(): EntityFile {
    const id = this.scanner.section();
    let line = this.advance();
    while (line !== null) {
      if (line.depth === 0 && line.markers === 0 && this.linkLists.size === 0) {
        this.field(line);
        for (const [name, text] of this.scanner.simpleLines(this.fields)) this.fields.set(name, text);
        this.advance();
      } else {
        this.advance();
        if (line.depth === 0) this.field(line);
        else this.link(line);
      }
      line = this.upcoming;
    }
    const links = new Map<string, readonly Link[]>();
    for (const [name, list] of this.linkLists) links.set(name, list.links());
    return { id, fields: new Map(this.fields), links };
  }

  private field(line: Assignment): void {
    if (this.fields.has(line.name) || this.linkLists.has(line.name)) throw this.error(line, 'appears twice');
    const value: Value = line.markers === 0 ? this.plain(line) : { root: this.tree(line, line.markers - 1, 0) };
    this.fields.set(line.name, value);
  }

  private plain(line: Assignment): string | null {
    const node = line.node;
    if (line.markers > 0) throw this.error(line, 'cannot hold serialized data');
    if (node.type === 'null') return null;
    if (node.type === 'string' || node.type === 'integer' || node.type === 'float') return node.text;
    throw this.error(line, 'needs <<<serialized>>> before a value of this type');
  }

  private tree(line: Assignment, markers: number, depth: number): Node {
    if (depth > MAX_DEPTH) throw this.error(line, `is nested deeper than ${MAX_DEPTH} levels`);
    if (markers > 0) return { type: 'nested', root: this.tree(line, markers - 1, depth + 1) };
    const node = line.node;
    if (!isContainer(node)) return node;
    const entries: Entry[] = [];
    const seen = new Set<string>();
    for (let child = this.childOf(line); child !== null; child = this.childOf(line)) {
      if (seen.has(child.path)) throw this.error(child, 'appears twice');
      seen.add(child.path);
      entries.push({ key: child.key, integerKey: child.integerKey, node: this.tree(child, child.markers, depth + 1) });
    }
    return withEntries(node, entries);
  }

  private link(line: Assignment): void {
    if (this.fields.has(line.name) || line.depth > 1 || !line.integerKey) {
      throw this.error(line, 'must follow the array, object or link that holds it');
    }
    const list = this.linkLists.get(line.name) ?? new LinkList();
    if (list.has(line.path)) throw this.error(line, 'appears twice');
    const target = this.plain(line);
    if (target === null) throw this.error(line, 'must name what it links to');
    const columns = new Map<string, string | null>();
    for (let child = this.childOf(line); child !== null; child = this.childOf(line)) {
      if (columns.has(child.key)) throw this.error(child, 'appears twice');
      columns.set(child.key, this.plain(child));
    }
    list.add(line.path, { target, columns });
    this.linkLists.set(line.name, list);
  }

  /** Takes the next line if it is directly inside `parent`. */
  private childOf(parent: Assignment): Assignment | null {
    const line = this.upcoming;
    if (line === null || line.depth !== parent.depth + 1 || line.name !== parent.name || line.parent !== parent.path) return null;
    this.advance();
    return line;
  }

  private advance(): Assignment | null {
    this.upcoming = this.scanner.next();
    return this.upcoming;
  }

  private error(line: Assignment, complaint: string): IniSyntaxError {
    return this.scanner.errorAt(line.offset, `${spellName(line.name)}${line.path} ${complaint}`);
  }
}
