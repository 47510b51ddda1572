import { messageOf } from '../platform/errors';
import { type Connection, DatabaseError, type Row } from './connection';

export function isSqlite2Engine(handle: unknown): boolean {
  return handle instanceof WP_SQLite_Driver || handle instanceof WP_SQLite_Translator;
}

/** The engines of the SQLite plugin's 2.x releases. They take MySQL's dialect, but are no PDO. */
export class Sqlite2Connection implements Connection {
  constructor(private readonly engine: unknown) {}

  select(sql: string): readonly Row[] {
    if (this.engine instanceof WP_SQLite_Driver) return this.rows(sql);
    // The first engine answers any such question with a list of all tables.
    if (/^SELECT [^']*\sFROM information_schema\./.test(sql)) return [];
    const table = /^SHOW COLUMNS FROM `(\w+)`$/.exec(sql)?.[1];
    if (table !== undefined) return this.columns(table);
    return this.rows(sql.startsWith('SHOW ') ? plainShow(sql) : sql);
  }

  /** These engines hand over all rows at once. */
  selectWithin(sql: string): readonly Row[] | null {
    return this.select(sql);
  }

  execute(sql: string): number {
    const changed = this.run(sql);
    return typeof changed === 'number' ? changed : 0;
  }

  quote(text: string): string {
    return `'${addslashes(text)}'`;
  }

  insertId(): string {
    return this.file().lastInsertId();
  }

  matchedRows(): number | null {
    return null;
  }

  /** Before PHP 8.4, PDO knows only of the transactions that its own method has begun. */
  inTransaction(): boolean {
    try {
      this.file().query('BEGIN');
    } catch {
      return true;
    }
    this.file().query('ROLLBACK');
    return false;
  }

  isIdle(): boolean {
    return !this.inTransaction();
  }

  private rows(sql: string): readonly Row[] {
    const rows = this.run(sql);
    return is_array(rows) ? [...rows.values()].map((row) => array_change_key_case(get_object_vars(row))) : [];
  }

  /** The first engine leaves out which column counts up, and gives defaults in quotes. */
  private columns(table: string): readonly Row[] {
    const definition = this.rows(`SHOW CREATE TABLE ${table}`)[0]?.get('create table') ?? '';
    const counter = /`(\w+)`[^`\n]* AUTO_INCREMENT/.exec(definition)?.[1] ?? '';
    return this.rows(`SHOW COLUMNS FROM ${table}`).map((row) => {
      const column = new Map(row);
      const fallback = row.get('default') ?? 'NULL';
      column.set('extra', (row.get('field') ?? '') === counter ? 'auto_increment' : '');
      column.set('default', fallback === 'NULL' ? null : fallback.replace(/^'(.*)'$/s, '$1'));
      return column;
    });
  }

  private file(): PDO {
    const engine = this.engine;
    return engine instanceof WP_SQLite_Driver ? engine.get_connection().get_pdo() : (engine as WP_SQLite_Translator).get_pdo();
  }

  private run(sql: string): unknown {
    const engine = this.engine;
    try {
      if (engine instanceof WP_SQLite_Driver) return engine.query(sql);
      const translator = engine as WP_SQLite_Translator;
      const answer = translator.query(sql);
      const report = translator.get_error_message();
      if (report !== '') throw new Error(/Error message was: (.*)/.exec(report)?.[1] ?? strip_tags(report));
      return answer;
    } catch (error) {
      throw new DatabaseError(messageOf(error));
    }
  }
}

/** The first engine takes quotes and escapes for part of a table's name, and then finds nothing. */
function plainShow(sql: string): string {
  return sql === 'SHOW FULL TABLES' ? 'SHOW TABLES' : sql.replace(/[`\\]/g, '');
}
