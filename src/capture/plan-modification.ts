import { quoteList, quoteName, type Row } from '../database/connection';
import { isIntegerColumn, type TableShape } from '../database/table-shape';
import type { Owner, TrackedTable } from '../entities/catalog';
import type { Modification, Target } from '../sql/statement';
import { isAssigned, modifiesOnlyIgnored, setsOnlyCounts } from './ignored-writes';
import { comparedText, storedText } from './literals';
import type { WritePlan } from './write-plan';

/** Past this many rows, comparing the table takes less memory than listing them, and events leave the others out. */
export const MOST_ROWS = 20000;

export interface TrackedTarget {
  readonly target: Target;
  readonly table: TrackedTable;
  readonly shape: TableShape;
}

export function planModification(plan: WritePlan, statement: Modification, targets: readonly TrackedTarget[]): void {
  const counted: string[] = [];
  let rows = 0;
  for (const tracked of targets) {
    const { table, shape, target } = tracked;
    if (modifiesOnlyIgnored(table.rules, shape, target) || setsOnlyCounts(table.rules, shape, target)) continue;
    if (planFromEqualities(plan, statement, tracked)) continue;
    const count = planFromSnapshot(plan, statement, tracked);
    if (count === null) continue;
    counted.push(tracked.table.name);
    rows += count;
  }
  // The server's count is one number for all tables.
  if (counted.length === statement.targets.length) plan.expectAtMost(rows, counted);
}

/** Selects these columns of every row that the statement could touch in one table. Null if that cannot be repeated. */
export function snapshotQuery(
  statement: Modification,
  tracked: TrackedTarget,
  names: readonly string[],
  limit: number,
): string | null {
  if (statement.source === null) return null;
  // With ties in its order, a LIMIT may pick other rows the second time.
  const isOrdered =
    statement.orderedLimit !== '' &&
    tracked.shape.uniqueKeys.some((key) =>
      key.columns.every(
        (column) => statement.orderColumns.includes(column) && !(tracked.shape.columns.get(column)?.isNullable ?? true),
      ),
    );
  const columns = names.map((column) => `${tracked.target.qualifier}.${quoteName(column)}`).join(', ');
  // A join may find one row many times.
  const distinct = !isOrdered && tracked.shape.primaryKey.length > 0 && /,|\bjoin\b/i.test(statement.source);
  const select = `${statement.commonTables}SELECT ${distinct ? 'DISTINCT ' : ''}${columns} FROM ${statement.source}`;
  const limited = /\d+\s*$/.exec(statement.orderedLimit)?.[0] ?? '';
  return isOrdered && limited.length < 9 && parseInt(limited, 10) < limit
    ? `${select} ${statement.orderedLimit}`
    : `${select} LIMIT ${limit}`;
}

/** Most statements name the files themselves, as in `WHERE post_id = 5 AND …`. */
function planFromEqualities(plan: WritePlan, statement: Modification, tracked: TrackedTarget): boolean {
  const keysByOwner: (readonly string[])[] = [];
  for (const owner of tracked.table.owners) {
    const column = tracked.shape.columns.get(owner.column);
    const literals = tracked.target.equalities.get(owner.column);
    if (column === undefined || literals === undefined) return false;
    const isAssignedTo = isAssigned(tracked.target.assignments, owner.column);
    // Once a row has lost its text key, nothing says how the collation's match was spelled.
    if (!isIntegerColumn(column) && (statement.kind === 'delete' || isAssignedTo)) return false;
    const keys = [...literals.map((literal) => comparedText(column, literal)), ...assignedKeys(tracked, owner)];
    if (keys.includes(null)) return false;
    keysByOwner.push(keys.map((key) => key ?? ''));
  }
  let index = 0;
  for (const owner of tracked.table.owners) {
    for (const key of keysByOwner[index] ?? []) plan.file(owner.table.name, key);
    index++;
  }
  return true;
}

/** Gives the number of rows found, or null if the whole table has to be compared. */
function planFromSnapshot(plan: WritePlan, statement: Modification, tracked: TrackedTarget): number | null {
  const table = tracked.table;
  const assignments = tracked.target.assignments;
  const matcher = table.rules === null || has_filter(table.rules.savingFilter()) ? null : table.rules.ignored;
  const judging = (matcher?.columns ?? []).filter((column) => isSmall(tracked.shape, column) && !isAssigned(assignments, column));
  const wanted = new Set([...tracked.shape.primaryKey, ...table.owners.map((owner) => owner.column), ...judging]);
  const sql = snapshotQuery(statement, tracked, [...wanted], MOST_ROWS);
  if (sql === null) {
    plan.reconcile(table.name);
    return null;
  }
  const rows = plan.reader().select(sql);
  if (rows.length >= MOST_ROWS) {
    plan.wholeTable(table.name);
    return null;
  }
  const saved = rows.filter((row) => matcher === null || !matcher.matches(only(row, judging)));
  for (const owner of table.owners) {
    for (const row of saved) plan.file(owner.table.name, row.get(owner.column) ?? '');
    if (saved.length > 0) planNewOwners(plan, tracked, owner, saved);
  }
  return rows.length;
}

function planNewOwners(plan: WritePlan, tracked: TrackedTarget, owner: Owner, rows: readonly Row[]): void {
  const keys = assignedKeys(tracked, owner);
  const primaryKey = tracked.shape.primaryKey.length === 1 ? (tracked.shape.primaryKey[0] ?? '') : '';
  if (!keys.includes(null)) {
    for (const key of keys) plan.file(owner.table.name, key ?? '');
  } else if (primaryKey === '' || isAssigned(tracked.target.assignments, primaryKey)) {
    plan.reconcile(tracked.table.name);
  } else {
    const ids = quoteList(
      plan.reader(),
      rows.map((row) => row.get(primaryKey) ?? ''),
    );
    plan.rowsWhere(tracked.table.name, `${quoteName(primaryKey)} IN (${ids})`);
  }
}

/** The files that rows move to; null for one that only the server can compute. */
function assignedKeys(tracked: TrackedTarget, owner: Owner): readonly (string | null)[] {
  return tracked.target.assignments
    .filter((assignment) => assignment.column === owner.column)
    .map((assignment) => storedText(tracked.shape.columns.get(owner.column), assignment.value.literal));
}

function isSmall(shape: TableShape, name: string): boolean {
  const column = shape.columns.get(name);
  return column !== undefined && !/text|blob|json/.test(column.type);
}

function only(row: Row, columns: readonly string[]): Row {
  const part = new Map<string, string | null>();
  for (const column of columns) part.set(column, row.get(column) ?? null);
  return part;
}
