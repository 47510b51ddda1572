import { quoteName, selectValues } from '../database/connection';
import { isIntegerColumn, type TableShape } from '../database/table-shape';
import type { Owner, TrackedTable } from '../entities/catalog';
import type { Insert } from '../sql/statement';
import { insertsOnlyIgnored } from './ignored-writes';
import {
  changesOthers,
  collisionCondition,
  getsNewId,
  type InsertedRow,
  insertedRows,
  literalIn,
  namesId,
  newIdCondition,
} from './inserted-rows';
import { storedText } from './literals';
import type { WritePlan } from './write-plan';

/** Notes the files that one INSERT or REPLACE may change. */
export class InsertPlanner {
  constructor(
    private readonly plan: WritePlan,
    private readonly insert: Insert,
    private readonly table: TrackedTable,
    private readonly shape: TableShape,
  ) {}

  run(): void {
    const { plan, insert, table, shape } = this;
    const rows = insertedRows(insert, shape);
    if (rows === null) {
      if (namesId(insert, shape) || (changesOthers(insert) && shape.uniqueKeys.length > 1)) plan.reconcile(table.name);
      else this.planNewIds();
      return;
    }
    if (insertsOnlyIgnored(table.rules, shape, insert, rows)) return;
    for (const owner of table.owners) {
      const isKnown = this.planNewRows(owner, rows) && (!changesOthers(insert) || this.planCollisions(owner, rows));
      if (!isKnown) plan.reconcile(table.name);
    }
  }

  private planNewRows(owner: Owner, rows: readonly InsertedRow[]): boolean {
    const { plan, insert, table, shape } = this;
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
    else this.planNewIds();
    return true;
  }

  private planNewIds(): void {
    this.plan.rowsWhere(this.table.name, newIdCondition(this.plan.reader(), this.table.name, this.shape.autoIncrement ?? ''));
  }

  private planCollisions(owner: Owner, rows: readonly InsertedRow[]): boolean {
    const { plan, insert, table, shape } = this;
    for (const assignment of insert.assignments) {
      if (assignment.takesInsertedValue || assignment.column !== owner.column) continue;
      const key = storedText(shape.columns.get(owner.column), assignment.value.literal);
      if (key !== null) plan.file(owner.table.name, key);
      else if (!keepsValue(assignment.value.sql, owner.column)) return false;
    }
    // Where every unique key holds an integer owner, the rows that collide are in the files already noted.
    const column = shape.columns.get(owner.column);
    const isInteger = column !== undefined && isIntegerColumn(column);
    if (isInteger && shape.uniqueKeys.every((key) => key.columns.includes(owner.column))) return true;
    const condition = collisionCondition(plan.reader(), rows, shape);
    if (condition === null) return false;
    if (condition === '') return true;
    const sql = `SELECT DISTINCT ${quoteName(owner.column)} FROM ${quoteName(table.name)} WHERE ${condition}`;
    for (const key of selectValues(plan.reader(), sql)) plan.file(owner.table.name, key);
    return true;
  }
}

/** `id = id` and `id = LAST_INSERT_ID(id)` are idioms of upserts. */
function keepsValue(sql: string, column: string): boolean {
  const bare = sql.replace(/[`\s]/g, '').toLowerCase();
  return bare === column || bare === `last_insert_id(${column})`;
}
