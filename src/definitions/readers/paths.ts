import { CONTENT_TARGET, type PathReference, type PathStep, PREFIX_TARGET } from '../../formats/reference-rules';
import type { ValueSelector } from '../model';
import type { YamlEntry, YamlNode } from '../yaml/node';
import { itemsOf, type NodeReader } from './node-reader';

const STEP = /^(?:\.\.|\[(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\/(?:[^\\]|\\.)+?\/|\*\*?|-?\w[\w-]*)\])/;

/** `theme_mods_*["custom_logo"]`: the name in front, and the steps behind it. */
export interface NamedPath {
  readonly name: string;
  readonly steps: readonly PathStep[];
}

export function readNamedPath(reader: NodeReader, text: string, line: number): NamedPath | null {
  const nested = text.indexOf('..');
  const name = text.slice(0, Math.min(strcspn(text, '['), nested < 0 ? text.length : nested));
  const steps: PathStep[] = [];
  let rest = text.slice(name.length);
  while (rest !== '') {
    const match = STEP.exec(rest);
    if (match === null) {
      reader.report(line, `The path cannot be read from ${rest} on. Its steps are ["key"], [0], [/regex/], [*], [**] and "..".`);
      return null;
    }
    const step = toStep(match[0]);
    if (step.kind === 'pattern' && !isValidPattern(step.pattern)) {
      reader.report(line, `${match[0]} is not a valid regular expression. Check its brackets and backslashes.`);
      return null;
    }
    steps.push(step);
    rest = rest.slice(match[0].length);
  }
  return { name, steps };
}

function toStep(written: string): PathStep {
  if (written === '..') return { kind: 'nested' };
  const inner = written.slice(1, -1);
  if (inner === '**') return { kind: 'any-depth' };
  if (inner === '*') return patternStep('.*');
  if (inner.startsWith('/')) return patternStep(inner.slice(1, -1).replace(/\\.|\//g, (found) => (found === '/' ? '\\/' : found)));
  return { kind: 'key', key: /^["']/.test(inner) ? inner.slice(1, -1).replace(/\\(["'\\])/g, '$1') : inner };
}

export function patternStep(expression: string): PathStep {
  return { kind: 'pattern', pattern: `/^(?:${expression})$/sD` };
}

export function isValidPattern(pattern: string): boolean {
  return quietly(preg_match(pattern, '')) !== false;
}

/** Splits the key `meta_key@meta_value`. The selector is still to be filled in. */
export function readColumnPair(reader: NodeReader, entry: YamlEntry): ValueSelector | null {
  const pair = /^(\w[\w$-]*) *@ *(\w[\w$-]*)$/.exec(entry.key);
  if (pair !== null) return { selectorColumn: pair[1] ?? '', selector: '', valueColumn: pair[2] ?? '' };
  reader.report(entry.line, `"${entry.key}" does not name two columns. Write it like "meta_key@meta_value", with the rules under it.`);
  return null;
}

/** What a path points to: a name, the long form with `entity`, `keys` and `when`, or a list of those. */
export function readTargets(reader: NodeReader, node: YamlNode, path: readonly PathStep[]): readonly PathReference[] {
  const references: PathReference[] = [];
  const items: readonly YamlNode[] = node.kind === 'list' ? itemsOf(node) : [node];
  for (const item of items) {
    const reference = item.kind === 'map' ? readLongTarget(reader, item, path) : readShortTarget(reader, item, path);
    if (reference !== null) references.push(reference);
  }
  return references;
}

function readShortTarget(reader: NodeReader, node: YamlNode, path: readonly PathStep[]): PathReference | null {
  const target = readTargetName(reader, node);
  return target === null ? null : { path, inKeys: false, target, siblings: new Map<string, string | null>() };
}

function readLongTarget(reader: NodeReader, node: YamlNode, path: readonly PathStep[]): PathReference | null {
  const fields = reader.fields(node, ['entity', 'keys', 'when']);
  const siblings = new Map<string, string | null>();
  for (const entry of reader.entries(fields.get('when'), 'kind: post-type')) {
    siblings.set(entry.key, entry.value.kind === 'null' ? null : reader.text(entry.value, 'a value'));
  }
  const inKeys = reader.flag(fields.get('keys'));
  if (path.length === 0 && (inKeys || siblings.size > 0)) {
    reader.report(node.line, '"keys" and "when" need a path into the value. Add a step such as [*] to the name.');
    return null;
  }
  const target = readTargetName(reader, fields.get('entity'));
  return target === null ? null : { path, inKeys, target, siblings };
}

function readTargetName(reader: NodeReader, node: YamlNode): string | null {
  if (node.kind === 'text' && (node.text === CONTENT_TARGET || node.text === PREFIX_TARGET)) return node.text;
  return node.kind === 'text' && node.text.startsWith('@') ? reader.callable(node) : reader.entity(node);
}
