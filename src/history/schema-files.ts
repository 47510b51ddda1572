import { type EntityTable, schemaPath } from '../entities/entity-table';
import type { SiteData } from '../entities/site-data';
import { portableCreateTable } from '../sql/create-table';

/** Path → the CREATE TABLE of each table that goes into this table's files, or null where there is no such table. */
export function schemaFiles(data: SiteData, owner: EntityTable): ReadonlyMap<string, string | null> {
  const files = new Map<string, string | null>();
  for (const table of data.catalog.tablesOfFiles(owner)) {
    const shape = data.shape(owner.prefix + table);
    files.set(
      schemaPath(owner.siteId, table),
      shape === null ? null : `${portableCreateTable(shape.createTable, owner.prefix)}\n`,
    );
  }
  return files;
}
