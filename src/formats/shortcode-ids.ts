import { DIGITS, type FoundIds } from './found-ids';
import { type Attribute, readAttributes } from './tag-attributes';

/** Finds IDs in shortcodes' attributes, as in `[gallery ids="4,5"]`. */
export function findShortcodeIds(
  text: string, shortcodes: ReadonlyMap<string, ReadonlyMap<string, string>>, found: FoundIds,
): void {
  if (shortcodes.size === 0) return;
  let at = text.indexOf('[');
  while (at >= 0) {
    let end = at + 1 + strcspn(text, '[]/ \t\r\n', at + 1);
    const entities = shortcodes.get(text.slice(at + 1, end));
    if (entities !== undefined) {
      const start = end;
      // The first ] ends a shortcode, also inside quotes.
      end += strcspn(text, ']', start);
      if (end === text.length) return;
      const shownAsText = at > 0 && text.charAt(at - 1) === '[' && text.charAt(end + 1) === ']';
      if (!shownAsText) findInShortcode(text.slice(start, end + 1), start, entities, found);
    }
    at = text.indexOf('[', end);
  }
}

function findInShortcode(tail: string, offset: number, entities: ReadonlyMap<string, string>, found: FoundIds): void {
  const attributes = readAttributes(tail, 0, ']').byName;
  for (const [name, entity] of entities) {
    const attribute = attributes.get(name.toLowerCase());
    if (attribute !== undefined) findInAttribute(attribute, offset, entity, found);
  }
}

function findInAttribute(attribute: Attribute, offset: number, entity: string, found: FoundIds): void {
  // A single ID may carry a label, as in `attachment_42`.
  const label = /^[a-z]{1,40}_\d{1,20}$/.test(attribute.value) ? strcspn(attribute.value, DIGITS) : 0;
  found.addList(offset + attribute.offset + label, attribute.value.slice(label), entity);
}
