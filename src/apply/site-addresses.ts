import { quoteName } from '../database/connection';
import { MAIN_SITE, sitePrefix } from '../entities/entity-table';
import type { SiteData } from '../entities/site-data';
import { withoutEscapes } from '../formats/portable-text';
import { TreeEditor } from '../git/tree-editor';
import type { Difference } from './difference';
import { parseEntity } from './entity-blobs';

/** History leaves out a site's own URL. For each site that comes back to a network, this gives one from its address. */
export function missingAddresses(data: SiteData, difference: Difference): ReadonlyMap<number, string> {
  const urls = new Map<number, string>();
  const blogs = data.catalog.isNetwork ? data.catalog.table('blog', MAIN_SITE) : null;
  if (blogs === null) return urls;
  const target = new TreeEditor(difference.objects, difference.target);
  const scheme = (data.siteOptions(MAIN_SITE).urls[0] ?? '').startsWith('https:') ? 'https' : 'http';
  for (const siteId of new Set(difference.tables().map((table) => table.siteId))) {
    const path = blogs.pathOf(`${siteId}`);
    const text = data.siteOptions(siteId).urls.length > 0 ? null : target.read(path);
    if (text === null) continue;
    const fields = parseEntity(path, text).fields;
    const parts = ['domain', 'path']
      .map((name) => fields.get(name) ?? null)
      .map((value) => (typeof value === 'string' ? value : ''));
    urls.set(siteId, `${scheme}://${withoutEscapes(parts.join('')).replace(/\/$/, '')}`);
  }
  return urls;
}

export function writeAddress(data: SiteData, siteId: number, url: string): void {
  const table = quoteName(`${sitePrefix(data.catalog.basePrefix, siteId)}options`);
  const rows = ['home', 'siteurl'].map((name) => `('${name}', ${data.connection.quote(url)}, 'yes')`);
  data.connection.execute(`REPLACE INTO ${table} (option_name, option_value, autoload) VALUES ${rows.join(',')}`);
}
