import type { Entry, Node, Value } from './entity-file';
import { isContainer, nodeOf, valueOf, withEntries } from './nodes';
import { replaceVpids, VPID_LENGTH } from './portable-text';

/** Each VPID that the value refers to, once, in order of appearance. */
export function vpidsIn(value: Value): readonly string[] {
  if (value === null || (typeof value === 'string' && (value.length < VPID_LENGTH || !/[0-9A-F]{32}/.test(value)))) return [];
  if (typeof value === 'string' && value.length === VPID_LENGTH) return [value];
  const collector = new VpidCollector();
  collector.visit(nodeOf(value));
  return collector.vpids();
}

export function mapVpids(value: Value, replace: (vpid: string) => string): Value {
  return valueOf(mapNode(nodeOf(value), replace));
}

function mapNode(node: Node, replace: (vpid: string) => string): Node {
  if (node.type === 'nested') return { type: 'nested', root: mapNode(node.root, replace) };
  if (isContainer(node)) return withEntries(node, node.entries.map((entry) => mapEntry(entry, replace)));
  return node.type === 'string' || node.type === 'integer' ? { type: node.type, text: replaceVpids(node.text, replace) } : node;
}

function mapEntry(entry: Entry, replace: (vpid: string) => string): Entry {
  return { key: replaceVpids(entry.key, replace), integerKey: entry.integerKey, node: mapNode(entry.node, replace) };
}

class VpidCollector {
  private readonly found = new Set<string>();

  visit(node: Node): void {
    if (node.type === 'nested') {
      this.visit(node.root);
    } else if (isContainer(node)) {
      for (const entry of node.entries) {
        this.scan(entry.key);
        this.visit(entry.node);
      }
    } else if (node.type === 'string' || node.type === 'integer') {
      this.scan(node.text);
    }
  }

  vpids(): readonly string[] {
    return [...this.found];
  }

  private scan(text: string): void {
    if (text.length >= VPID_LENGTH && /[0-9A-F]{32}/.test(text)) replaceVpids(text, (vpid) => this.note(vpid));
  }

  private note(vpid: string): string {
    this.found.add(vpid);
    return '';
  }
}
