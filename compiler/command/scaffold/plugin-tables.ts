import { Refusal } from '../errors.ts';
import type { Table } from './read-tables.ts';

/** WordPress's tables that are entities => the entity. */
export const coreEntities = new Map(Object.entries({
  posts: 'post', postmeta: 'postmeta', comments: 'comment', commentmeta: 'commentmeta', users: 'user', usermeta: 'usermeta',
  terms: 'term', termmeta: 'termmeta', term_taxonomy: 'term_taxonomy', links: 'link', options: 'option',
  blogs: 'blog', blogmeta: 'blogmeta', site: 'site', sitemeta: 'sitemeta',
}));

const needsNoDraft = /^(term_relationships|signups|registration_log|blog_versions|sitecategories|vp(db)?_.*)$/;

/** The prefix of WordPress's own tables, or the usual one if the dump holds only a plugin's. */
export function detectPrefix(names: readonly string[]): string {
  const candidates = names.flatMap((name) => /^(.*)usermeta$/.exec(name)?.[1] ?? []).filter((prefix) => names.includes(`${prefix}options`));
  if (candidates.length > 1) throw new Refusal(`The dump holds several sites (${candidates.join(', ')}). Choose one with --prefix.`);
  const prefix = candidates[0] ?? (names.every((name) => name.startsWith('wp_')) ? 'wp_' : undefined);
  if (prefix === undefined) throw new Refusal('The dump does not show the table prefix. Give it with --prefix.');
  return prefix;
}

/** A table's name as definitions write it, the same for all sites of a network. Null if it is not this site's. */
export function withoutPrefix(name: string, prefix: string): string | null {
  return name.startsWith(prefix) ? name.slice(prefix.length).replace(/^\d+_/, '') : null;
}

/** The tables that are neither WordPress's nor vpdb's, by their names without prefix. */
export function pluginTables(tables: readonly Table[], prefix: string): Map<string, Table> {
  return new Map(tables.flatMap((table) => {
    const name = withoutPrefix(table.name, prefix);
    return name === null || coreEntities.has(name) || needsNoDraft.test(name) ? [] : [[name, table] as const];
  }));
}
