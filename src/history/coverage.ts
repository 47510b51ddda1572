import { selectValues } from '../database/connection';
import type { Ledger } from '../database/ledger';
import { type EntityTable, MAIN_SITE } from '../entities/entity-table';
import type { SiteData } from '../entities/site-data';
import type { TreeEditor } from '../git/tree-editor';
import { DATABASE_FOLDER } from '../store/checkout';

/** The tables with files on every site, also on those of which only files are left. */
export function allFileTables(data: SiteData, tree: TreeEditor): readonly EntityTable[] {
  const sites = new Set(data.siteIds());
  for (const entry of data.catalog.isNetwork ? tree.list(`${DATABASE_FOLDER}/sites`) : []) {
    if (/^[1-9]\d{0,8}$/.test(entry.name)) sites.add(parseInt(entry.name, 10));
  }
  const tables: EntityTable[] = [];
  for (const siteId of sites) {
    for (const table of data.catalog.fileTables(siteId)) tables.push(table);
  }
  return tables;
}

/** The entities whose definitions differ from those that their files were written with. Notes the new ones. */
export function redefinedEntities(ledger: Ledger, fingerprints: ReadonlyMap<string, string>): readonly string[] {
  const known = ledger.get('coverage');
  const redefined: string[] = [];
  let coverage = ' ';
  for (const [entity, fingerprint] of fingerprints) {
    const entry = `${entity}.${fingerprint.slice(0, 12)} `;
    if (!known.includes(` ${entry}`)) redefined.push(entity);
    coverage += entry;
  }
  ledger.set('coverage', coverage);
  return redefined;
}

/** Whether the site's URL, which files hold as a marker, differs from the one last seen. Notes the new one. */
export function hasMoved(ledger: Ledger, data: SiteData, siteId: number): boolean {
  const name = siteId === MAIN_SITE ? 'urls' : `urls-${siteId}`;
  const known = ledger.get(name);
  const urls = md5(data.siteOptions(siteId).urls.join(' '));
  ledger.set(name, urls);
  return known !== urls;
}

/** Whether the options table is a new one, as it is after loading a dump that leaves our tables as they were. Notes its age. */
export function wereTablesReplaced(ledger: Ledger, data: SiteData): boolean {
  const table = `TABLE_SCHEMA = DATABASE() AND TABLE_NAME = ${data.connection.quote(`${data.catalog.basePrefix}options`)}`;
  const created = selectValues(data.connection, `SELECT CREATE_TIME FROM information_schema.TABLES WHERE ${table}`)[0] ?? '';
  const known = ledger.get('created');
  ledger.set('created', created);
  return known !== created;
}
