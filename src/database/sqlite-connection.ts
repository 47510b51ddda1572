import { messageOf } from '../platform/errors';
import { type Connection, DatabaseError, type Row } from './connection';

/** The SQLite plugin's driver, which takes MySQL's dialect behind PDO's interface. */
export class SqliteConnection implements Connection {
  constructor(private readonly driver: PDO) {}

  select(sql: string): readonly Row[] {
    return this.run(sql)
      .fetchAll(PDO.FETCH_ASSOC)
      .map((row) => array_change_key_case(row));
  }

  selectWithin(sql: string, bytes: number): readonly Row[] | null {
    const start = memory_get_usage();
    const result = this.run(sql);
    const rows: Row[] = [];
    for (let row = result.fetch(PDO.FETCH_ASSOC); row !== false; row = result.fetch(PDO.FETCH_ASSOC)) {
      if (memory_get_usage() - start > bytes) return null;
      rows.push(array_change_key_case(row));
    }
    return rows;
  }

  execute(sql: string): number {
    return this.run(sql).rowCount();
  }

  quote(text: string): string {
    return this.driver.quote(text);
  }

  insertId(): string {
    return this.driver.lastInsertId();
  }

  matchedRows(): number | null {
    return null;
  }

  inTransaction(): boolean {
    return this.driver.inTransaction();
  }

  isIdle(): boolean {
    return !this.driver.inTransaction();
  }

  private run(sql: string): PDOStatement {
    try {
      return this.driver.query(sql);
    } catch (error) {
      throw new DatabaseError(messageOf(error));
    }
  }
}
