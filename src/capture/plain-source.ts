import { type Connection, quoteList, quoteName } from '../database/connection';
import type { Dialect } from '../sql/dialect';
import { tokenize } from '../sql/lexer';
import type { Modification } from '../sql/statement';
import { SYSTEM_VARIABLE, USER_VARIABLE } from '../sql/tokens';

const SESSION_VALUES: readonly string[] = [USER_VARIABLE, SYSTEM_VARIABLE, 'LAST_INSERT_ID', 'CONNECTION_ID'];

/** Whether its condition would find other rows on another connection. */
export function readsSessionValues(statement: Modification, dialect: Dialect): boolean {
  const sql = `${statement.commonTables} ${statement.source ?? ''} ${statement.orderedLimit}`;
  if (!/@|LAST_INSERT_ID|CONNECTION_ID/i.test(sql)) return false;
  const tokens = tokenize(sql, dialect);
  for (let index = 0; index < tokens.count; index++) {
    if (SESSION_VALUES.includes(tokens.key(index))) return true;
  }
  return false;
}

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
