import type { FoundIds } from './found-ids';
import type { MarkupReference } from './reference-rules';
import { type Attribute, readAttributes } from './tag-attributes';

const SPACE = ' \t\r\n\x0c';
const NAME_BYTES = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-';

/** Finds IDs in the attributes of HTML tags, as in `class="wp-image-42"`. */
export function findMarkupIds(text: string, allRules: readonly MarkupReference[], found: FoundIds): void {
  if (!text.includes('=')) return;
  const lowerCase = text.toLowerCase();
  const rules = allRules.filter((rule) => text.includes(rule.prefix) && lowerCase.includes(rule.attribute));
  if (rules.length === 0) return;
  let at = text.indexOf('<');
  while (at >= 0) {
    let end = at + 1 + strspn(text, NAME_BYTES, at + 1);
    if (strspn(text.charAt(end), SPACE) > 0 && /^[a-zA-Z]/.test(text.charAt(at + 1))) {
      const element = text.slice(at + 1, end).toLowerCase();
      const attributes = readAttributes(text, end, '>');
      for (const rule of rules) {
        const attribute = attributes.byName.get(rule.attribute);
        if (attribute !== undefined && applies(rule, element, attributes.byName)) findInWords(attribute, rule, found);
      }
      end = attributes.end;
    }
    at = text.indexOf('<', end);
  }
}

function applies(rule: MarkupReference, element: string, attributes: ReadonlyMap<string, Attribute>): boolean {
  if (rule.element !== null && rule.element !== element) return false;
  for (const [name, word] of rule.when) {
    const value = attributes.get(name)?.value ?? '';
    if (!` ${value.replace(/[\t\r\n\x0c]/g, ' ')} `.includes(` ${word} `)) return false;
  }
  return true;
}

function findInWords(attribute: Attribute, rule: MarkupReference, found: FoundIds): void {
  const value = attribute.value;
  let at = 0;
  while (at < value.length) {
    at += strspn(value, SPACE, at);
    const word = value.slice(at, at + strcspn(value, SPACE, at));
    const offset = attribute.offset + at + rule.prefix.length;
    if (word.startsWith(rule.prefix)) found.addList(offset, word.slice(rule.prefix.length), rule.target);
    at += word.length;
  }
}
