import { type Connection, DatabaseError, selectValues } from '../database/connection';

const LARGEST_COUNT = 100000;

/** Runs queries on the site's MySQL connection, and leaves ROW_COUNT() as it was. For when no other connection can read. */
export function keepingRowCount(site: Connection, queries: () => void): void {
  const count = parseInt(selectValues(site, 'SELECT ROW_COUNT()')[0] ?? '-1', 10);
  try {
    queries();
  } finally {
    setRowCount(site, count);
  }
}

/** Only a write can set it above 1, and a temporary table is writable under any lock. Our SELECTs leave it at -1. */
function setRowCount(site: Connection, count: number): void {
  if (count === 0) site.execute('DO 0');
  if (count <= 0 || count > LARGEST_COUNT) return;
  try {
    site.execute('CREATE TEMPORARY TABLE IF NOT EXISTS vpdb_row_count (n int)');
    site.execute(`INSERT INTO vpdb_row_count VALUES (0)${',(0)'.repeat(count - 1)}`);
    site.execute('DELETE FROM vpdb_row_count WHERE n = 0');
  } catch (error) {
    // The site's user may lack the privilege.
    if (!(error instanceof DatabaseError)) throw error;
  }
}
