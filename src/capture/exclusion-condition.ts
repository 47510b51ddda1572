import { type Connection, quoteName } from '../database/connection';
import type { TableShape } from '../database/table-shape';
import type { RowQuery } from '../definitions/model';
import { soleColumn } from '../definitions/row-query';

/** A MySQL condition that leaves out rows which these queries match: most of them, and no other. Empty if it would do nothing. */
export function exclusionCondition(connection: Connection, shape: TableShape, queries: readonly RowQuery[]): string {
  const matches: string[] = [];
  for (const query of queries) {
    const column = soleColumn(query);
    if (column === null || !shape.columns.has(column)) continue;
    for (const pattern of query.required.get(column) ?? []) {
      const like = pattern.replace(/[!%_]/g, (sign) => `!${sign}`).replaceAll('*', '%');
      // The column's collation might match more than the query does.
      matches.push(`CAST(${quoteName(column)} AS BINARY) LIKE ${connection.quote(like)} ESCAPE '!'`);
    }
  }
  return matches.length === 0 ? '' : `(${matches.join(' OR ')}) IS NOT TRUE`;
}
