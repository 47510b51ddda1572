import { type Connection, quoteName, type Row } from './connection';
import { MysqlConnection } from './mysql-connection';
import type { TableShape } from './table-shape';

/** No column's name ends in a space. */
const EXACT = ' ';

/** MySQL prints six digits of a plain FLOAT, which holds more. Where those do not give the value back, this reads all. */
export class ExactFloats {
  private readonly columns: string[] = [];

  constructor(connection: Connection, shape: TableShape) {
    if (!(connection instanceof MysqlConnection)) return;
    for (const [name, column] of shape.columns) {
      if (column.type === 'float' || column.type.startsWith('float ')) this.columns.push(name);
    }
  }

  /** Selects whole rows, and each FLOAT again as a DOUBLE. */
  selectList(): string {
    return ['*', ...this.columns.map((name) => `${quoteName(name)} + 0e0 AS ${quoteName(name + EXACT)}`)].join(', ');
  }

  /** Takes rows that `selectList` has selected, and gives them with the table's own columns. */
  merge(rows: readonly Row[]): readonly Row[] {
    return this.columns.length === 0 ? rows : rows.map((row) => this.mergeRow(row));
  }

  private mergeRow(row: Row): Row {
    const merged = new Map(row);
    for (const name of this.columns) {
      const exact = row.get(name + EXACT) ?? '0';
      if (pack('f', row.get(name) ?? '0') !== pack('f', exact)) merged.set(name, exact);
      merged.delete(name + EXACT);
    }
    return merged;
  }
}
