import { quoteName, selectValues } from '../database/connection';
import type { TableShape } from '../database/table-shape';
import type { Owner, TrackedTable } from '../entities/catalog';
import type { Insert } from '../sql/statement';
import { insertsOnlyIgnored } from './ignored-writes';
import { collisionCondition, getsNewId, type InsertedRow, insertedRows, literalIn } from './inserted-rows';
import { storedText } from './literals';
import type { WritePlan } from './write-plan';

export function planInsert(plan: WritePlan, insert: Insert, table: TrackedTable, shape: TableShape): void {
  const rows = insertedRows(insert, shape);
  if (rows !== null && insertsOnlyIgnored(table.rules, shape, insert, rows)) return;
  const changesOthers = insert.onDuplicate === 'replace' || insert.onDuplicate === 'update';
  if (rows === null) {
    const namesId = shape.autoIncrement === null || insert.columns === null || insert.columns.includes(shape.autoIncrement);
    if (namesId || (changesOthers && shape.uniqueKeys.length > 1)) plan.reconcile(table.name);
    else planNewIds(plan, table, shape);
    return;
  }
  for (const owner of table.owners) {
    const isKnown =
      planNewRows(plan, insert, table, shape, owner, rows) &&
      (!changesOthers || planCollisions(plan, insert, table, shape, owner, rows));
    if (!isKnown) plan.reconcile(table.name);
  }
}

function planNewRows(
  plan: WritePlan,
  insert: Insert,
  table: TrackedTable,
  shape: TableShape,
  owner: Owner,
  rows: readonly InsertedRow[],
): boolean {
  let needsIds = false;
  for (const row of rows) {
    const isNumbered = getsNewId(row, shape);
    const literal = isNumbered && owner.column === shape.autoIncrement ? null : literalIn(row, shape, owner.column);
    const key = storedText(shape.columns.get(owner.column), literal);
    if (key !== null) plan.file(owner.table.name, key);
    else if (isNumbered) needsIds = true;
    else return false;
  }
  if (!needsIds) return true;
  const isPlain = rows.length === 1 && insert.onDuplicate !== 'update' && !insert.hidesInsertId;
  if (isPlain && owner.column === shape.autoIncrement && owner.table.name === table.name) plan.fileWithNewId(table);
  else planNewIds(plan, table, shape);
  return true;
}

/** Whatever IDs the server gives out, they are above the greatest that there is now. */
function planNewIds(plan: WritePlan, table: TrackedTable, shape: TableShape): void {
  const column = quoteName(shape.autoIncrement ?? '');
  const greatest = selectValues(plan.reader(), `SELECT MAX(${column}) FROM ${quoteName(table.name)}`)[0] ?? '0';
  plan.rowsWhere(table.name, `${column} > ${greatest}`);
}

function planCollisions(
  plan: WritePlan,
  insert: Insert,
  table: TrackedTable,
  shape: TableShape,
  owner: Owner,
  rows: readonly InsertedRow[],
): boolean {
  for (const assignment of insert.assignments) {
    if (assignment.takesInsertedValue || assignment.column !== owner.column) continue;
    const key = storedText(shape.columns.get(owner.column), assignment.value.literal);
    if (key !== null) plan.file(owner.table.name, key);
    else if (!keepsValue(assignment.value.sql, owner.column)) return false;
  }
  // Where every unique key holds an integer owner, the rows that collide are in the files already noted.
  const isInteger = (shape.columns.get(owner.column)?.type ?? '').includes('int');
  if (isInteger && shape.uniqueKeys.every((key) => key.columns.includes(owner.column))) return true;
  const condition = collisionCondition(plan.reader(), rows, shape);
  if (condition === null) return false;
  if (condition === '') return true;
  const sql = `SELECT DISTINCT ${quoteName(owner.column)} FROM ${quoteName(table.name)} WHERE ${condition}`;
  for (const key of selectValues(plan.reader(), sql)) plan.file(owner.table.name, key);
  return true;
}

/** `id = id` and `id = LAST_INSERT_ID(id)` are idioms of upserts. */
function keepsValue(sql: string, column: string): boolean {
  const bare = sql.replace(/[`\s]/g, '').toLowerCase();
  return bare === column || bare === `last_insert_id(${column})`;
}
