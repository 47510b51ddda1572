import type { MarkupReference, PathStep } from '../../formats/reference-rules';
import type { BlockAttribute, FileRules } from '../part';
import type { YamlEntry, YamlNode } from '../yaml/node';
import { itemsOf, type NodeReader } from './node-reader';
import { patternStep, readNamedPath, readTargets } from './paths';

export function readBlocks(reader: NodeReader, root: YamlNode): FileRules {
  const fields = reader.fields(root, ['blocks', 'markup', 'url-parameters']);
  const attributes: BlockAttribute[] = [];
  for (const block of reader.entries(fields.get('blocks'), 'my-plugin/card:')) {
    for (const attribute of readBlock(reader, block)) attributes.push(attribute);
  }
  const markup: MarkupReference[] = [];
  for (const item of itemsOf(fields.get('markup'))) {
    const reference = readMarkup(reader, item);
    if (reference !== null) markup.push(reference);
  }
  const urlParameters = new Map<string, string>();
  for (const entry of reader.entries(fields.get('url-parameters'), 'page_id: post')) {
    const target = reader.entity(entry.value);
    if (reader.isName(entry.key, entry.line, "a parameter's name") && target !== null) urlParameters.set(entry.key, target);
  }
  return { kind: 'blocks', attributes, markup, urlParameters };
}

function readBlock(reader: NodeReader, entry: YamlEntry): readonly BlockAttribute[] {
  if (!/^(?:\*|[a-z][a-z0-9_-]*(?:\/[a-z][a-z0-9_-]*)?)$/.test(entry.key)) {
    reader.report(entry.line, `"${entry.key}" cannot be a block's name. Write it like "my-plugin/card", or '*' for every block.`);
    return [];
  }
  const block = entry.key === '*' || entry.key.includes('/') ? entry.key : `core/${entry.key}`;
  const attributes: BlockAttribute[] = [];
  for (const attribute of reader.entries(entry.value, 'mediaId: post')) {
    const path = readNamedPath(reader, attribute.key, attribute.line);
    if (path === null) continue;
    const names: readonly string[] = path.name === '' ? [] : path.name.split('.');
    const steps = [...names.map((name) => attributeStep(name)), ...path.steps];
    for (const reference of readTargets(reader, attribute.value, steps)) {
      if (reference.target.startsWith('@')) reader.report(attribute.line, 'A block cannot ask a function for its entity. Use "when".');
      else attributes.push({ block, reference });
    }
  }
  return attributes;
}

function attributeStep(name: string): PathStep {
  if (!name.includes('*')) return { kind: 'key', key: name };
  return patternStep(name.split('*').map((piece) => preg_quote(piece, '/')).join('.*'));
}

function readMarkup(reader: NodeReader, node: YamlNode): MarkupReference | null {
  const fields = reader.fields(node, ['element', 'attribute', 'prefix', 'when', 'entity']);
  const when = new Map<string, string>();
  for (const entry of reader.entries(fields.get('when'), 'data-type: page')) {
    when.set(entry.key.toLowerCase(), reader.text(entry.value, 'a word') ?? '');
  }
  const element = reader.optionalName(fields.get('element'), "an element's name");
  const attribute = reader.name(fields.get('attribute'), "an attribute's name");
  const prefix = fields.has('prefix') ? reader.text(fields.get('prefix'), 'a prefix') : '';
  const target = reader.entity(fields.get('entity'));
  if (attribute === null || prefix === null || target === null) return null;
  return { element: element === null ? null : element.toLowerCase(), attribute: attribute.toLowerCase(), prefix, when, target };
}
