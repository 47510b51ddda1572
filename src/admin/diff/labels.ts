// What wp-admin calls WordPress's own entities and fields.
import { parseChildKey } from '../../entities/field-keys';
import { withoutEscapes } from '../../formats/portable-text';
import { t } from '../words';

const ENTITIES: ReadonlyMap<string, string> = new Map([
  ['attachment', 'Media'],
  ['nav_menu_item', 'Menu item'],
  ['term_taxonomy', 'Term in a taxonomy'],
  ['blog', 'Site'],
  ['site', 'Network'],
  ['sitemeta', 'Network option'],
  ['wp_block', 'Pattern'],
]);

const FIELDS: ReadonlyMap<string, string> = new Map([
  ['post_name', 'Slug'],
  ['post_date_gmt', 'Date (UTC)'],
  ['post_modified_gmt', 'Modified (UTC)'],
  ['comment_date_gmt', 'Date (UTC)'],
  ['comment_status', 'Comments'],
  ['comment_post_ID', 'Post'],
  ['comment_author_IP', 'IP address'],
  ['term_taxonomy', 'Terms'],
  ['guid', 'GUID'],
  ['user_url', 'Website'],
  ['user_login', 'Username'],
]);

export function entityLabel(name: string): string {
  return t(ENTITIES.get(name) ?? inWords(name.replace(/^wp_/, '')));
}

export function fieldLabel(key: string): string {
  const child = parseChildKey(key);
  if (child === null) {
    const column = key.replace(/^vp_/, '');
    return t(FIELDS.get(column) ?? inWords(column.replace(/^(?:post|comment|user|option|link|meta)_(?!id$)|_id$/gi, '')));
  }
  const parts = [child.entity ?? '', withoutEscapes(child.label), child.column ?? ''].filter((part) => part !== '');
  return parts.join(' / ') + (child.position > 1 ? ` (${child.position})` : '');
}

function inWords(name: string): string {
  return name.slice(0, 1).toUpperCase() + name.slice(1).replaceAll('_', ' ');
}
