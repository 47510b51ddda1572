import { type Connection, DatabaseError, quoteName, selectValues } from '../database/connection';
import type { Catalog } from '../entities/catalog';
import { SiteData } from '../entities/site-data';
import type { SchemaCache } from '../database/schema-cache';

/** About how many files a snapshot will have: ignored rows count too. */
export function expectedFiles(connection: Connection, catalog: Catalog, schema: SchemaCache): number {
  let rows = 0;
  for (const siteId of new SiteData(connection, catalog, schema).siteIds()) {
    for (const table of catalog.fileTables(siteId)) {
      try {
        rows += parseInt(selectValues(connection, `SELECT COUNT(*) FROM ${quoteName(table.name)}`)[0] ?? '0', 10);
      } catch (error) {
        if (!(error instanceof DatabaseError) || !error.isMissingTable()) throw error;
      }
    }
  }
  return rows;
}
