import { isEntityName, type Mention } from '../part';
import type { Problem } from '../problem';
import { suggestName } from '../suggestion';
import type { YamlEntry, YamlNode } from '../yaml/node';

/** The entries of a map whose keys are fixed. */
export class Fields {
  private readonly values = new Map<string, YamlNode>();

  constructor(entries: readonly YamlEntry[], readonly line: number) {
    for (const entry of entries) this.values.set(entry.key, entry.value);
  }

  /** A missing key reads like one without a value. */
  get(key: string): YamlNode {
    return this.values.get(key) ?? { kind: 'null', line: this.line };
  }

  has(key: string): boolean {
    return this.get(key).kind !== 'null';
  }
}

/** Takes values of the expected shape out of one file, and notes a problem for every other. */
export class NodeReader {
  private readonly found: Problem[] = [];
  private readonly mentioned: Mention[] = [];

  constructor(private readonly path: string) {}

  problems(): readonly Problem[] {
    return [...this.found];
  }

  mentions(): readonly Mention[] {
    return [...this.mentioned];
  }

  report(line: number, message: string): void {
    this.found.push({ path: this.path, line, message });
  }

  /** Also reads a list of maps, as the format has both spellings. */
  entries(node: YamlNode, example: string): readonly YamlEntry[] {
    const entries: YamlEntry[] = [];
    for (const item of itemsOf(node)) {
      if (item.kind === 'map') {
        for (const entry of item.entries) entries.push(entry);
      } else {
        this.report(item.line, `Expected keys with values, not ${describeNode(item)}. Write it like "${example}".`);
      }
    }
    return entries;
  }

  fields(node: YamlNode, known: readonly string[]): Fields {
    if (node.kind === 'map') {
      for (const entry of node.entries) {
        if (!known.includes(entry.key)) this.report(entry.line, `Unknown key "${entry.key}". ${suggestName(entry.key, known)}`);
      }
      return new Fields(node.entries, node.line);
    }
    if (node.kind !== 'null') {
      this.report(node.line, `Expected keys with values, not ${describeNode(node)}. Use these, each with ": ": ${known.join(', ')}.`);
    }
    return new Fields([], node.line);
  }

  text(node: YamlNode, what: string): string | null {
    if (node.kind === 'text') return node.text;
    const advice = node.kind === 'null' ? 'Add it' : 'Put text that holds ": " or brackets in quotes';
    this.report(node.line, `Expected ${what}, not ${describeNode(node)}. ${advice}.`);
    return null;
  }

  texts(node: YamlNode, what: string): readonly string[] {
    const texts: string[] = [];
    for (const item of itemsOf(node)) {
      const text = this.text(item, what);
      if (text !== null) texts.push(text);
    }
    return texts;
  }

  /** The name of a table, column, entity or the like. These end up in SQL, paths and commit messages. */
  name(node: YamlNode, what: string): string | null {
    const text = this.text(node, what);
    return text !== null && this.isName(text, node.line, what) ? text : null;
  }

  optionalName(node: YamlNode, what: string): string | null {
    return node.kind === 'null' ? null : this.name(node, what);
  }

  names(node: YamlNode, what: string): readonly string[] {
    const names: string[] = [];
    for (const item of itemsOf(node)) {
      const name = this.name(item, what);
      if (name !== null) names.push(name);
    }
    return names;
  }

  isName(text: string, line: number, what: string): boolean {
    if (/^\w[\w$-]*$/.test(text)) return true;
    this.report(line, `"${text}" cannot be ${what}. Use only letters, digits, "_" and "-".`);
    return false;
  }

  flag(node: YamlNode): boolean {
    if (node.kind === 'null') return false;
    const text = this.text(node, 'true or false') ?? 'false';
    if (!/^(?:true|yes|on|false|no|off)$/i.test(text)) this.report(node.line, `"${text}" is neither true nor false. Use one of them.`);
    return /^(?:true|yes|on)$/i.test(text);
  }

  entity(node: YamlNode): string | null {
    const name = this.name(node, "an entity's name");
    if (name !== null) this.mention(name, node.line);
    return name;
  }

  mention(name: string, line: number): void {
    if (isEntityName(name)) this.mentioned.push({ name, line });
  }

  /** `@function` or `@Class::method`, with its `@`. */
  callable(node: YamlNode): string | null {
    const text = this.text(node, 'a function');
    if (text === null || /^@\\?[A-Za-z_][\w\\]*(?:::\w+)?$/.test(text)) return text;
    this.report(node.line, `"${text}" does not name a function. Write '@my_function' or '@My\\Class::method', without brackets.`);
    return null;
  }
}

/** A single value counts as a list of one. Items without a value are left out. */
export function itemsOf(node: YamlNode): readonly YamlNode[] {
  const items: readonly YamlNode[] = node.kind === 'list' ? node.items : [node];
  return items.filter((item) => item.kind !== 'null');
}

function describeNode(node: YamlNode): string {
  if (node.kind === 'text') return `"${node.text}"`;
  if (node.kind === 'null') return 'an empty value';
  return node.kind === 'list' ? 'a list' : 'keys with values';
}
