// History leaves out a site's own URL, and nothing can be applied to a site without one.
import { type Connection, quoteName } from '../../database/connection';
import { MAIN_SITE, schemaPath, sitePrefix } from '../../entities/entity-table';
import type { SiteData } from '../../entities/site-data';
import type { TreeEditor } from '../../git/tree-editor';
import { localCreateTable } from '../../sql/create-table';
import { InvalidFileError } from '../refusals';
import { sitesIn } from './incoming-code';
import { addressIn } from './network-address';

export interface SiteUrls {
  readonly home: string;
  readonly siteurl: string;
}

/** Creates a table as a checked tree defines it, unless it exists. */
export function createTable(connection: Connection, tree: TreeEditor, basePrefix: string, siteId: number, table: string): void {
  const path = schemaPath(siteId, table);
  const definition = tree.read(path);
  if (definition === null) throw new InvalidFileError(path, 'it is missing');
  connection.execute(localCreateTable(definition, sitePrefix(basePrefix, siteId), table));
}

export function writeUrls(connection: Connection, prefix: string, urls: SiteUrls): void {
  const rows = `('home', ${connection.quote(urls.home)}, 'yes'), ('siteurl', ${connection.quote(urls.siteurl)}, 'yes')`;
  connection.execute(`REPLACE INTO ${quoteName(`${prefix}options`)} (option_name, option_value, autoload) VALUES ${rows}`);
  for (const name of ['home', 'siteurl', 'alloptions', 'notoptions']) wp_cache_delete(name, 'options');
}

/** The sites of a network that a tree has and the database lacks. */
export function newSites(data: SiteData, tree: TreeEditor): readonly number[] {
  const hasUrl = (siteId: number): boolean => data.siteOptions(siteId).urls.length > 0;
  return sitesIn(tree).filter((siteId) => !hasUrl(siteId) && addressIn(tree, data.catalog, 'blog', siteId) !== null);
}

export function setUpSite(data: SiteData, tree: TreeEditor, siteId: number): void {
  const address = addressIn(tree, data.catalog, 'blog', siteId);
  if (address === null) return;
  const scheme = (data.siteOptions(MAIN_SITE).urls[0] ?? '').startsWith('https:') ? 'https' : 'http';
  const url = `${scheme}://${address.domain}${address.path.replace(/\/$/, '')}`;
  createTable(data.connection, tree, data.catalog.basePrefix, siteId, 'options');
  writeUrls(data.connection, sitePrefix(data.catalog.basePrefix, siteId), { home: url, siteurl: url });
}
