import { type Connection, quoteName, selectValues } from '../database/connection';
import { isIntegerColumn, type TableShape, type UniqueKey } from '../database/table-shape';
import type { Expression, Insert, Literal } from '../sql/statement';
import { storedText } from './literals';

/** One row of an INSERT: column → value. A column that is missing takes its default. */
export type InsertedRow = ReadonlyMap<string, Expression>;

/** Null if the rows come from a query, or do not fit the table. */
export function insertedRows(insert: Insert, shape: TableShape): readonly InsertedRow[] | null {
  if (insert.rows === null) return null;
  const columns = insert.columns ?? [...shape.columns.keys()];
  const rows: InsertedRow[] = [];
  for (const values of insert.rows) {
    if (values.length !== 0 && values.length !== columns.length) return null;
    const row = new Map<string, Expression>();
    let index = 0;
    for (const value of values) {
      if (value.sql.length !== 7 || value.sql.toUpperCase() !== 'DEFAULT') row.set(columns[index] ?? '', value);
      index++;
    }
    rows.push(row);
  }
  return rows;
}

/** Whether the server picks this row's auto-increment value. */
export function getsNewId(row: InsertedRow, shape: TableShape): boolean {
  if (shape.autoIncrement === null) return false;
  const value = row.get(shape.autoIncrement);
  if (value === undefined) return true;
  const literal = value.literal;
  return literal !== null && (literal.type === 'null' || literal.text === '0' || literal.text === '');
}

/** Whether the statement may bring IDs of its own, and does not leave them all to the server. */
export function namesId(insert: Insert, shape: TableShape): boolean {
  return shape.autoIncrement === null || insert.columns === null || insert.columns.includes(shape.autoIncrement);
}

/** Whether it writes to the rows that it collides with. */
export function changesOthers(insert: Insert): boolean {
  return insert.onDuplicate === 'replace' || insert.onDuplicate === 'update';
}

/** Whatever IDs the server gives out next, they are above the greatest that there is now. */
export function newIdCondition(connection: Connection, table: string, column: string): string {
  const greatest = selectValues(connection, `SELECT MAX(${quoteName(column)}) FROM ${quoteName(table)}`)[0] ?? '0';
  return `${quoteName(column)} > ${greatest}`;
}

/** The row's value for a column if it is written out, or is a plain default. */
export function literalIn(row: InsertedRow, shape: TableShape, name: string): Literal | null {
  const value = row.get(name);
  if (value !== undefined) return value.literal;
  const column = shape.columns.get(name);
  if (column === undefined || column.isGenerated) return null;
  if (column.defaultValue === null) return column.isNullable ? { type: 'null', text: '' } : null;
  return column.defaultValue.includes('(') ? null : { type: 'string', text: column.defaultValue };
}

/** The unique keys in which this row could meet an existing one. */
export function contestedKeys(row: InsertedRow, shape: TableShape): readonly UniqueKey[] {
  return shape.uniqueKeys.filter(
    (key) => shape.autoIncrement === null || !key.columns.includes(shape.autoIncrement) || !getsNewId(row, shape),
  );
}

/** Finds the existing rows that these rows collide with. Empty if there can be none; null if only the server knows. */
export function collisionCondition(connection: Connection, rows: readonly InsertedRow[], shape: TableShape): string | null {
  const alternatives = new Set<string>();
  for (const row of rows) {
    for (const key of contestedKeys(row, shape)) {
      if (key.isPartial) return null;
      const parts: string[] = [];
      for (const name of key.columns) {
        const value = keyValue(connection, row, shape, name);
        if (value === null) return null;
        parts.push(`${quoteName(name)} = ${value}`);
      }
      alternatives.add(`(${parts.join(' AND ')})`);
    }
  }
  return [...alternatives].join(' OR ');
}

function keyValue(connection: Connection, row: InsertedRow, shape: TableShape, name: string): string | null {
  const column = shape.columns.get(name);
  const literal = literalIn(row, shape, name);
  if (column === undefined || literal === null) return null;
  if (literal.type === 'null') return column.isNullable ? 'NULL' : null;
  const text = storedText(column, literal);
  if (text === null) return null;
  return isIntegerColumn(column) ? text : connection.quote(text);
}
