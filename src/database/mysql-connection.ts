import { messageOf } from '../platform/errors';
import { type Connection, DatabaseError, type Row } from './connection';

/** PHP in WebAssembly crashes when it has to wait for the network between two rows. */
const IS_WEB_ASSEMBLY = function_exists('php_uname') && php_uname('s') === 'Emscripten';

export class MysqlConnection implements Connection {
  constructor(readonly handle: mysqli) {}

  select(sql: string): readonly Row[] {
    const result = this.run(sql);
    if (!(result instanceof mysqli_result)) return [];
    const rows: Row[] = [];
    for (let row = result.fetch_assoc(); row !== null; row = result.fetch_assoc()) rows.push(array_change_key_case(row));
    result.free();
    return rows;
  }

  selectWithin(sql: string, bytes: number): readonly Row[] | null {
    const start = memory_get_usage();
    const result = this.run(sql, IS_WEB_ASSEMBLY ? MYSQLI_STORE_RESULT : MYSQLI_USE_RESULT);
    if (!(result instanceof mysqli_result)) return [];
    const rows: Row[] = [];
    try {
      for (let row = result.fetch_assoc(); row !== null; row = result.fetch_assoc()) {
        if (memory_get_usage() - start > bytes) return null;
        rows.push(array_change_key_case(row));
      }
      // Rows come as the server finds them, so it can fail after the first.
      if (this.handle.errno !== 0) throw new DatabaseError(this.handle.error, this.handle.errno);
    } finally {
      result.free();
    }
    return rows;
  }

  execute(sql: string): number {
    this.run(sql);
    return this.handle.affected_rows;
  }

  quote(text: string): string {
    return `'${this.handle.real_escape_string(text)}'`;
  }

  insertId(): string {
    const id = this.handle.insert_id;
    return typeof id === 'string' ? id : `${id}`;
  }

  matchedRows(): number | null {
    // "Rows matched: 3  Changed: 1  Warnings: 0", in the server's language.
    const digits = /\d+/.exec(this.handle.info ?? '')?.[0];
    if (digits !== undefined) return parseInt(digits, 10);
    return this.handle.affected_rows < 0 ? null : this.handle.affected_rows;
  }

  inTransaction(): boolean {
    if (this.isMariaDb()) return this.select('SELECT @@in_transaction AS is_open')[0]?.get('is_open') === '1';
    // MySQL has no such variable, but forgets a savepoint at once outside a transaction.
    try {
      this.run('SAVEPOINT vpdb_probe');
    } catch {
      return true;
    }
    try {
      this.run('RELEASE SAVEPOINT vpdb_probe');
      return true;
    } catch {
      return false;
    }
  }

  isIdle(database: string): boolean {
    const isMariaDb = this.isMariaDb();
    const idle = `@@autocommit AND DATABASE() = ${this.quote(database)}${isMariaDb ? ' AND NOT @@in_transaction' : ''}`;
    return this.select(`SELECT ${idle} AS idle`)[0]?.get('idle') === '1' && (isMariaDb || !this.inTransaction());
  }

  private isMariaDb(): boolean {
    return this.handle.server_info.includes('MariaDB');
  }

  private run(sql: string, mode: number = MYSQLI_STORE_RESULT): mysqli_result | boolean {
    let result: mysqli_result | boolean;
    try {
      result = quietly(this.handle.query(sql, mode));
    } catch (error) {
      // A plugin may have switched mysqli to exceptions, or closed the handle.
      throw new DatabaseError(messageOf(error));
    }
    if (result === false) throw new DatabaseError(this.handle.error, this.handle.errno);
    return result;
  }
}
