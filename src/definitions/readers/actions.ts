import type { ActionDefinition } from '../model';
import type { FileRules, ScopePart } from '../part';
import type { YamlNode } from '../yaml/node';
import type { NodeReader } from './node-reader';

const DEFAULT_PRIORITY = 10;

export function readActions(reader: NodeReader, root: YamlNode): FileRules {
  const scopes: ScopePart[] = [];
  for (const entry of reader.entries(root, 'my_scope:')) {
    if (!reader.isName(entry.key, entry.line, "a scope's name")) continue;
    const fields = reader.fields(entry.value, ['tags', 'actions', 'parent-id-tag']);
    scopes.push({
      name: entry.key,
      tags: readTags(reader, fields.get('tags')),
      actions: readScopeActions(reader, fields.get('actions')),
      parentIdTag: reader.optionalName(fields.get('parent-id-tag'), "a tag's name"),
    });
  }
  return { kind: 'actions', scopes };
}

function readTags(reader: NodeReader, node: YamlNode): ReadonlyMap<string, string> {
  const tags = new Map<string, string>();
  for (const entry of reader.entries(node, 'VP-Post-Title: post_title')) {
    const value = entry.value;
    const source = value.kind === 'text' && value.text === '/' ? '/' : reader.name(value, "a column's name or /");
    if (/^(?:VP-Action|X-VP-Version|X-VP-Environment)$/i.test(entry.key)) {
      reader.report(entry.line, `vpdb writes the trailer "${entry.key}" itself. Give the tag another name.`);
    } else if (reader.isName(entry.key, entry.line, "a tag's name") && source !== null) {
      tags.set(entry.key, source);
    }
  }
  return tags;
}

function readScopeActions(reader: NodeReader, node: YamlNode): ReadonlyMap<string, ActionDefinition> {
  const actions = new Map<string, ActionDefinition>();
  const entries = reader.entries(node, 'create: Created something');
  // Where a scope has both, as for a plugin's new version and an edit of its files, each keeps its name.
  const editIsUpdate = !entries.some((entry) => entry.key === 'update');
  for (const entry of entries) {
    const fields = entry.value.kind === 'map' ? reader.fields(entry.value, ['message', 'priority']) : null;
    const message = reader.text(fields === null ? entry.value : fields.get('message'), 'a message');
    const priority = fields === null ? DEFAULT_PRIORITY : readPriority(reader, fields.get('priority'));
    if (message === null || !reader.isName(entry.key, entry.line, "an action's name")) continue;
    actions.set(entry.key === 'edit' && editIsUpdate ? 'update' : entry.key, { message: onOneLine(message), priority });
  }
  return actions;
}

/** A message is a commit's subject, and a block scalar ends with a line end. */
function onOneLine(message: string): string {
  return message.replace(/[ \t]*[\r\n][ \t\r\n]*/g, ' ').replace(/^ +| +$/g, '');
}

function readPriority(reader: NodeReader, node: YamlNode): number {
  const text = node.kind === 'null' ? null : reader.text(node, 'a priority');
  if (text === null) return DEFAULT_PRIORITY;
  if (/^[+-]?\d{1,9}$/.test(text)) return parseInt(text, 10);
  reader.report(node.line, `"${text}" is not a priority. Use a whole number; lower is more important, and the default is 10.`);
  return DEFAULT_PRIORITY;
}
