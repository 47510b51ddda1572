import type { FileRules, ShortcodeAttribute } from '../part';
import type { YamlNode } from '../yaml/node';
import type { NodeReader } from './node-reader';

export function readShortcodes(reader: NodeReader, root: YamlNode): FileRules {
  const fields = reader.fields(root, ['shortcode-locations', 'shortcodes']);
  const locations = new Map<string, readonly string[]>();
  for (const entry of reader.entries(fields.get('shortcode-locations'), 'post: [post_content]')) {
    reader.mention(entry.key, entry.line);
    locations.set(entry.key, reader.names(entry.value, "a column's name"));
  }
  const attributes: ShortcodeAttribute[] = [];
  for (const shortcode of reader.entries(fields.get('shortcodes'), 'gallery:')) {
    if (!/^[^<>&/[\]\x00-\x20=]+$/.test(shortcode.key)) {
      reader.report(shortcode.line, `"${shortcode.key}" cannot be a shortcode's name. Write it without brackets or spaces.`);
      continue;
    }
    for (const entry of reader.entries(shortcode.value, 'ids: post')) {
      const target = entry.value.kind === 'null' ? null : reader.entity(entry.value);
      // WordPress lowers the case of attribute names.
      if (target !== null) attributes.push({ shortcode: shortcode.key, attribute: entry.key.toLowerCase(), target });
    }
  }
  return { kind: 'shortcodes', locations, attributes };
}
