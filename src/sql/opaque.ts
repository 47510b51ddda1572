import type { Opaque, Statement, TableName } from './statement';

export const ANYTHING: Opaque = { kind: 'opaque', tables: null, changesSchema: true, changesRows: true, temporary: null };

/** Changes neither rows nor definitions, but may commit the open transaction. */
export const ADMINISTRATION: Opaque = { kind: 'opaque', tables: [], changesSchema: false, changesRows: false, temporary: null };

export function rowsChanged(tables: readonly TableName[] | null): Opaque {
  return { kind: 'opaque', tables, changesSchema: false, changesRows: true, temporary: null };
}

export function schemaChanged(tables: readonly TableName[] | null, changesRows: boolean): Opaque {
  return { kind: 'opaque', tables, changesSchema: true, changesRows, temporary: null };
}

/** What is still known of a statement that runs in a way that cannot be followed. */
export function toOpaque(statement: Statement): Opaque {
  if (statement.kind === 'read') return ADMINISTRATION;
  if (statement.kind === 'insert') return rowsChanged(statement.callsUnknownFunction ? null : [statement.table]);
  if (statement.kind === 'update' || statement.kind === 'delete') {
    return rowsChanged(statement.callsUnknownFunction ? null : statement.targets.map((target) => target.table));
  }
  return statement.kind === 'opaque' && statement.temporary === null ? statement : ANYTHING;
}
