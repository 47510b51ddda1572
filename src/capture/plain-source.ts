import { type Connection, quoteList, quoteName } from '../database/connection';
import type { Modification } from '../sql/statement';

/**
 * The statement with a wider condition that repeats none of its SQL. The SQLite driver rolls back the open transaction
 * when any query fails, so there a snapshot must not contain what the driver might take in an UPDATE but not in a SELECT.
 */
export function withPlainSource(statement: Modification, connection: Connection): Modification {
  const target = statement.targets.length === 1 ? statement.targets[0] : undefined;
  let source: string | null = null;
  if (target !== undefined && target.equalities.size > 0) {
    const conditions = [...target.equalities].map(([column, literals]) => {
      return `${quoteName(column)} IN (${quoteList(
        connection,
        literals.map((literal) => literal.text),
      )})`;
    });
    source = `${quoteName(target.table.name)} AS ${target.qualifier} WHERE ${conditions.join(' AND ')}`;
  }
  return { ...statement, commonTables: '', source, orderedLimit: '', orderColumns: [] };
}
