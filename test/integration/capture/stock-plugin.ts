import { createSite } from '../../support/site.ts';

const schema = `
item:
  table: items
  id: id
  references:
    parent: item
  mn-references:
    item_tags.term_id: term
  ignored-entities:
    - 'state: temp'
itemmeta:
  id: meta_id
  parent-reference: item_id
  references:
    item_id: item
  ignored-entities:
    - 'meta_key: _cache*'
tally:
  table: tallies
  vpid: name
`;

export const tables = [
  `CREATE TABLE wp_items (id bigint NOT NULL AUTO_INCREMENT PRIMARY KEY, sku varchar(8) UNIQUE, shelf int, slot int, qty int NOT NULL DEFAULT 0,
     state varchar(10) NOT NULL DEFAULT 'live', note text, parent bigint NOT NULL DEFAULT 0, UNIQUE KEY place (shelf, slot))`,
  'CREATE TABLE wp_itemmeta (meta_id bigint NOT NULL AUTO_INCREMENT PRIMARY KEY, item_id bigint NOT NULL, meta_key varchar(20), meta_value longtext)',
  'CREATE TABLE wp_item_tags (item_id bigint NOT NULL, term_id bigint NOT NULL, weight int NOT NULL DEFAULT 0, PRIMARY KEY (item_id, term_id))',
  'CREATE TABLE wp_tallies (name varchar(8) NOT NULL PRIMARY KEY, total int NOT NULL DEFAULT 0) ENGINE=MyISAM',
  'CREATE TABLE wp_scratch (id int NOT NULL AUTO_INCREMENT PRIMARY KEY, n int)',
];

/** A site with tables of every kind that definitions can describe, and one that they do not. */
export async function stockSite(options = {}) {
  const site = await createSite({ files: { 'wp-content/.versionpress/schema.yml': schema }, ...options, snapshot: false });
  site.sql(...tables);
  await site.php('');
  return site;
}

/** Options for a request that loads no more of WordPress than its database. */
export const bare = { before: "define('SHORTINIT', true);" };
