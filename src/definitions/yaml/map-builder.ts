import { type YamlEntry, YamlError, type YamlNode } from './node';

/** Collects a map's entries. Its own keys win over merged ones, and an earlier merge over a later one. */
export class MapBuilder {
  private readonly entries = new Map<string, YamlEntry>();
  private readonly ownKeys = new Map<string, number>();

  constructor(private readonly line: number) {}

  add(key: YamlNode, plainKey: boolean, value: YamlNode): void {
    if (key.kind !== 'text') throw new YamlError(key.line, 'A key must be text. Put it in single quotes.');
    if (plainKey && key.text === '<<') {
      const sources: readonly YamlNode[] = value.kind === 'list' ? value.items : [value];
      for (const source of sources) this.merge(source, key.line);
      return;
    }
    const earlier = this.ownKeys.get(key.text);
    if (earlier !== undefined) {
      throw new YamlError(key.line, `"${key.text}" is already given on line ${earlier}. Join the two, or remove one.`);
    }
    this.ownKeys.set(key.text, key.line);
    this.entries.set(key.text, { key: key.text, line: key.line, value });
  }

  build(): YamlNode {
    return { kind: 'map', line: this.line, entries: [...this.entries.values()] };
  }

  private merge(source: YamlNode, line: number): void {
    if (source.kind !== 'map') throw new YamlError(line, 'Only keys with values can be merged. Write "<<: *anchor".');
    for (const entry of source.entries) {
      if (!this.entries.has(entry.key)) this.entries.set(entry.key, entry);
    }
  }
}
