import type { KeyReference, SecretPath, ValueReference } from '../model';
import type { JunctionPart } from '../part';
import type { YamlNode } from '../yaml/node';
import { Fields, itemsOf, type NodeReader } from './node-reader';
import { isValidPattern, type NamedPath, readColumnPair, readNamedPath, readTargets } from './paths';
import { readOptionalQuery } from './queries';

export function readReferences(reader: NodeReader, node: YamlNode): ReadonlyMap<string, string> {
  const references = new Map<string, string>();
  for (const entry of reader.entries(node, 'post_id: post')) {
    const target = reader.entity(entry.value);
    if (reader.isName(entry.key, entry.line, "a column's name") && target !== null) references.set(entry.key, target);
  }
  return references;
}

export function readValueReferences(reader: NodeReader, node: YamlNode): readonly ValueReference[] {
  const references: ValueReference[] = [];
  for (const group of reader.entries(node, 'meta_key@meta_value:')) {
    const pair = readColumnPair(reader, group);
    if (pair === null) continue;
    for (const entry of reader.entries(group.value, '_thumbnail_id: post')) {
      const path = readSelectorPath(reader, entry.key, entry.line);
      if (path === null) continue;
      for (const reference of readTargets(reader, entry.value, path.steps)) {
        references.push({ selectorColumn: pair.selectorColumn, selector: path.name, valueColumn: pair.valueColumn, reference });
      }
    }
  }
  return references;
}

export function readOmittedPaths(reader: NodeReader, node: YamlNode): readonly SecretPath[] {
  const paths: SecretPath[] = [];
  for (const group of reader.entries(node, 'option_name@option_value:')) {
    const pair = readColumnPair(reader, group);
    if (pair === null) continue;
    for (const item of itemsOf(group.value)) {
      const text = reader.text(item, 'a path');
      const path = text === null ? null : readSelectorPath(reader, text, item.line);
      if (path === null) continue;
      if (path.steps.length === 0) {
        reader.report(item.line, `"${path.name}" is a whole value. Add a step such as ["api_key"], or list the row as a query.`);
      } else {
        paths.push({ selectorColumn: pair.selectorColumn, selector: path.name, valueColumn: pair.valueColumn, path: path.steps });
      }
    }
  }
  return paths;
}

function readSelectorPath(reader: NodeReader, text: string, line: number): NamedPath | null {
  const path = readNamedPath(reader, text, line);
  if (path === null || path.name !== '') return path;
  reader.report(line, `"${text}" does not say which rows it is for. Start it with their name, or with * for all.`);
  return null;
}

export function readJunctions(reader: NodeReader, node: YamlNode): readonly JunctionPart[] {
  const junctions: JunctionPart[] = [];
  for (const entry of reader.entries(node, 'junction_table.column: entity')) {
    const names = /^~?(\w[\w$-]*)\.(\w[\w$-]*)$/.exec(entry.key);
    if (names === null) {
      reader.report(entry.line, `"${entry.key}" does not name a table and a column. Write it like "term_relationships.object_id".`);
      continue;
    }
    const fields = entry.value.kind === 'map'
      ? reader.fields(entry.value, ['entity', 'owner-column', 'query'])
      : new Fields([{ key: 'entity', line: entry.line, value: entry.value }], entry.line);
    const target = reader.entity(fields.get('entity'));
    if (target === null) continue;
    junctions.push({
      table: names[1] ?? '',
      ownerColumn: reader.optionalName(fields.get('owner-column'), "a column's name"),
      targetColumn: names[2] ?? '',
      target,
      virtual: entry.key.startsWith('~'),
      targetQuery: readOptionalQuery(reader, fields.get('query')),
    });
  }
  return junctions;
}

export function readKeyReferences(reader: NodeReader, node: YamlNode): readonly KeyReference[] {
  const references: KeyReference[] = [];
  for (const entry of reader.entries(node, '/^rating_(\\d+)$/: post')) {
    const target = reader.entity(entry.value);
    if (!/^\/.*\([^?].*\/[isD]*$/.test(entry.key) || !isValidPattern(entry.key)) {
      reader.report(entry.line, `"${entry.key}" is not a regular expression with a group for the ID. Write it like /^rating_(\\d+)$/.`);
    } else if (target !== null) {
      references.push({ pattern: entry.key, target });
    }
  }
  return references;
}
