// History leaves out a site's own URL, and nothing can be applied to a site without one.
import { type Connection, quoteName } from '../database/connection';
import type { Catalog } from '../entities/catalog';
import { MAIN_SITE, sitePrefix } from '../entities/entity-table';
import type { SiteData } from '../entities/site-data';
import type { EntityFile } from '../formats/entity-file';
import { flatText } from '../formats/flat-text';
import { TreeEditor } from '../git/tree-editor';
import type { Difference } from './difference';
import { parseEntity } from './entity-blobs';

/** Where a network, or one of its sites, is served. */
export interface Address {
  readonly domain: string;
  readonly path: string;
}

export interface SiteUrls {
  readonly home: string;
  readonly siteurl: string;
}

export function addressOf(file: EntityFile): Address {
  return { domain: flatText(file.fields.get('domain') ?? null) ?? '', path: flatText(file.fields.get('path') ?? null) ?? '/' };
}

/** `entity` is `site` for a network and `blog` for one of its sites. Null if the tree has no such file. */
export function addressIn(tree: TreeEditor, catalog: Catalog, entity: string, id: number): Address | null {
  const path = catalog.table(entity, MAIN_SITE)?.pathOf(`${id}`);
  const text = path === undefined ? null : tree.read(path);
  return path === undefined || text === null ? null : addressOf(parseEntity(path, text));
}

/** The URL for a network's site that the tree has. Null if the site has one here already. */
export function missingUrl(data: SiteData, tree: TreeEditor, siteId: number): string | null {
  const address = data.siteOptions(siteId).urls.length > 0 ? null : addressIn(tree, data.catalog, 'blog', siteId);
  if (address === null) return null;
  const scheme = (data.siteOptions(MAIN_SITE).urls[0] ?? '').startsWith('https:') ? 'https' : 'http';
  return `${scheme}://${address.domain}${address.path.replace(/\/$/, '')}`;
}

/** Site → URL, for each site that comes back to a network. */
export function missingAddresses(data: SiteData, difference: Difference): ReadonlyMap<number, string> {
  const urls = new Map<number, string>();
  if (!data.catalog.isNetwork) return urls;
  const target = new TreeEditor(difference.objects, difference.target);
  for (const siteId of new Set(difference.tables().map((table) => table.siteId))) {
    const url = missingUrl(data, target, siteId);
    if (url !== null) urls.set(siteId, url);
  }
  return urls;
}

export function writeAddress(data: SiteData, siteId: number, url: string): void {
  writeUrls(data.connection, sitePrefix(data.catalog.basePrefix, siteId), { home: url, siteurl: url });
}

export function writeUrls(connection: Connection, prefix: string, urls: SiteUrls): void {
  const rows = `('home', ${connection.quote(urls.home)}, 'yes'), ('siteurl', ${connection.quote(urls.siteurl)}, 'yes')`;
  connection.execute(`REPLACE INTO ${quoteName(`${prefix}options`)} (option_name, option_value, autoload) VALUES ${rows}`);
  for (const name of ['home', 'siteurl', 'alloptions', 'notoptions']) wp_cache_delete(name, 'options');
}
