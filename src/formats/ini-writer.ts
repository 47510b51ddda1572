import type { Container, EntityFile, Link, Node, Scalar } from './entity-file';
import { quoteKey, quoteText, spellName, spellStep } from './ini-quoting';
import { isContainer } from './nodes';

const REMEMBERED_NAMES = 1000;
/** Files share most of their keys. */
const spelledNames = new Map<string, string>();

export function writeIni(file: EntityFile): string {
  let text = `[${spellName(file.id)}]\n`;
  for (const [key, value] of file.fields) {
    const name = spelledNames.get(key) ?? spellAndRemember(key);
    if (typeof value === 'string') text += `${name} = ${quoteText(value)}\n`;
    else if (value === null) text += `${name} = <null>\n`;
    else text += nodeLines(name, '<<<serialized>>> ', value.root);
  }
  for (const [name, links] of file.links.size > 1 ? sortedByName(file.links) : file.links) {
    if (file.fields.has(name)) throw new Error(`Cannot write ${file.id}: ${name} names both a column and a list of links.`);
    text += linkLines(spelledNames.get(name) ?? spellAndRemember(name), links);
  }
  return text;
}

function sortedByName(lists: ReadonlyMap<string, readonly Link[]>): ReadonlyMap<string, readonly Link[]> {
  const sorted = new Map<string, readonly Link[]>();
  for (const name of [...lists.keys()].sort()) sorted.set(name, lists.get(name) ?? []);
  return sorted;
}

function spellAndRemember(key: string): string {
  const name = spellName(key);
  if (spelledNames.size < REMEMBERED_NAMES) spelledNames.set(key, name);
  return name;
}

function linkLines(name: string, links: readonly Link[]): string {
  let text = '';
  let index = 0;
  for (const link of links) {
    text += `${name}[${index}] = ${quoteText(link.target)}\n`;
    for (const [column, value] of link.columns) {
      text += `${name}[${index}][${quoteKey(column)}] = ${value === null ? '<null>' : quoteText(value)}\n`;
    }
    index++;
  }
  return text;
}

function nodeLines(path: string, markers: string, node: Node): string {
  if (node.type === 'nested') return nodeLines(path, `${markers}<<<serialized>>> `, node.root);
  if (!isContainer(node)) return `${path} = ${markers}${spellScalar(node)}\n`;
  let text = `${path} = ${markers}${spellContainer(node)}\n`;
  for (const entry of node.entries) text += nodeLines(path + spellStep(entry.key, entry.integerKey), '', entry.node);
  return text;
}

function spellContainer(container: Container): string {
  if (container.type === 'array') return '<array>';
  const plain = /^(?!(?:array|null|boolean|float)$)[\w\\]{1,255}$/.test(container.className);
  return plain ? `<${container.className}>` : `<*object*> ${quoteKey(container.className)}`;
}

export function spellScalar(scalar: Scalar): string {
  switch (scalar.type) {
    case 'string':
      return quoteText(scalar.text);
    case 'integer':
      return scalar.text;
    case 'null':
      return '<null>';
    case 'boolean':
      return scalar.text === '1' ? '<boolean> true' : '<boolean> false';
    case 'float':
      return scalar.text.includes('.') ? scalar.text : `<float> ${scalar.text}`;
    case 'pointer':
    case 'reference':
      return `<*${scalar.type}*> ${scalar.text}`;
    default:
      return `<*${scalar.type}*> ${quoteText(scalar.text)}`;
  }
}
