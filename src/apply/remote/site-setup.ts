import type { Connection } from '../../database/connection';
import { schemaPath, sitePrefix } from '../../entities/entity-table';
import type { SiteData } from '../../entities/site-data';
import type { TreeEditor } from '../../git/tree-editor';
import { localCreateTable } from '../../sql/create-table';
import { InvalidFileError } from '../refusals';
import { missingUrl, writeAddress } from '../site-addresses';
import { sitesIn } from './incoming-code';

/** Creates a table as a checked tree defines it, unless it exists. */
export function createTable(connection: Connection, tree: TreeEditor, basePrefix: string, siteId: number, table: string): void {
  const path = schemaPath(siteId, table);
  const definition = tree.read(path);
  if (definition === null) throw new InvalidFileError(path, 'it is missing');
  connection.execute(localCreateTable(definition, sitePrefix(basePrefix, siteId), table));
}

/** The sites of a network that a tree has and the database lacks. */
export function newSites(data: SiteData, tree: TreeEditor): readonly number[] {
  return sitesIn(tree).filter((siteId) => missingUrl(data, tree, siteId) !== null);
}

export function setUpSite(data: SiteData, tree: TreeEditor, siteId: number): void {
  const url = missingUrl(data, tree, siteId);
  if (url === null) return;
  createTable(data.connection, tree, data.catalog.basePrefix, siteId, 'options');
  writeAddress(data, siteId, url);
}
