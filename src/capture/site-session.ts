import { type Connection, selectValues } from '../database/connection';
import type { Connections } from '../database/connections';
import { MysqlConnection } from '../database/mysql-connection';
import type { Dialect } from '../sql/dialect';
import type { Statement } from '../sql/statement';

const DEADLOCK = 1213;

/** What we know of the site's connection from the statements that have passed through it. */
export class SiteSession {
  private isOpen = false;
  private autocommits = true;
  private isLocked = false;
  /** A statement may have begun or ended a transaction without saying so. */
  private isUnsure = false;
  /** Its settings, database or temporary tables may make it read other bytes than a new connection would. */
  private isCustomised = false;
  private hasNewMode = false;
  private ansiQuotes = false;
  private thread = 0;

  constructor(
    private readonly connections: Connections,
    private readonly database: string,
  ) {}

  /** Forgets everything if wpdb has reconnected. True if it has. */
  noticeReconnect(): boolean {
    const thread = this.threadId();
    const isNew = this.thread !== 0 && thread !== this.thread;
    this.thread = thread;
    if (!isNew) return false;
    this.isOpen = false;
    this.autocommits = true;
    this.isLocked = false;
    this.isUnsure = true;
    return true;
  }

  /** 0 on SQLite, and without a connection. */
  threadId(): number {
    const site = this.siteIfAny();
    return site instanceof MysqlConnection ? site.handle.thread_id : 0;
  }

  dialect(): Dialect {
    const site = this.connections.site();
    if (this.hasNewMode) {
      this.hasNewMode = false;
      this.ansiQuotes = (selectValues(site, 'SELECT @@SESSION.sql_mode')[0] ?? '').includes('ANSI_QUOTES');
    }
    return { backslashEscapes: site.quote('\\').length === 4, ansiQuotes: this.ansiQuotes };
  }

  customise(): void {
    this.isCustomised = true;
  }

  /** Call it after each statement that is not a plain read. True if a transaction has been rolled back. */
  follow(sql: string, statement: Statement, hasFailed: boolean): boolean {
    if (hasFailed) {
      this.isUnsure = this.isUnsure || this.isOpen;
      const site = this.siteIfAny();
      const isDeadlock = site instanceof MysqlConnection && site.handle.errno === DEADLOCK;
      if (isDeadlock) this.end();
      return isDeadlock;
    }
    if (statement.kind === 'use' || (statement.kind === 'opaque' && statement.temporary !== null)) this.isCustomised = true;
    if (statement.kind === 'opaque') this.isUnsure = this.isUnsure || this.isOpen || statement.tables === null;
    if (statement.kind === 'read' && /\bSET\s+[^@\s]|@@/i.test(sql.slice(0, 1000))) this.isCustomised = true;
    if ((statement.kind === 'read' || statement.kind === 'opaque') && /sql_mode/i.test(sql.slice(0, 1000)))
      this.hasNewMode = true;
    if (statement.kind === 'transaction') this.control(statement.action);
    else if (!this.autocommits) this.isOpen = true;
    // Under a table lock, statements that have long been committed still wait for their events.
    return statement.kind === 'transaction' && statement.action === 'rollback' && !this.isLocked;
  }

  /** May ask the server, which resets ROW_COUNT(). */
  private hasUncommittedWork(): boolean {
    if (this.isUnsure) {
      const site = this.connections.site();
      this.isOpen = site.inTransaction();
      if (!this.connections.isSqlite()) this.autocommits = selectValues(site, 'SELECT @@autocommit + 0')[0] !== '0';
      this.isUnsure = false;
    }
    return this.isOpen || this.isLocked;
  }

  isSureOfUncommittedWork(): boolean {
    return this.isLocked || (this.isOpen && !this.isUnsure);
  }

  /** Asks nothing. */
  mayHaveUncommittedWork(): boolean {
    return this.isOpen || this.isLocked || this.isUnsure;
  }

  /** Whether it is still as a new connection would be. */
  isPlain(): boolean {
    return !this.mayHaveUncommittedWork() && this.autocommits && !this.isCustomised;
  }

  /** For reading the rows that the site's next statement will see. `isWatched`: the site may ask about its last statement. */
  reader(isWatched: boolean): Connection {
    return this.readsElsewhere(isWatched) ? this.connections.peeking() : this.connections.site();
  }

  readsElsewhere(isWatched: boolean): boolean {
    if (this.connections.isSqlite() || this.isLocked) return false;
    return isWatched || this.hasUncommittedWork() || !this.autocommits;
  }

  /** For reading committed rows and writing our tables, without a trace. Null if that has to wait. */
  committer(isWatched: boolean): Connection | null {
    if (this.connections.isSqlite()) return this.connections.site().isIdle(this.database) ? this.connections.site() : null;
    // Another connection could not read what this one has locked.
    if (this.isLocked) return null;
    const site = isWatched || this.isCustomised ? null : this.siteIfAny();
    try {
      if (site !== null && this.connections.hasUsualCharset() && site.isIdle(this.database)) return site;
    } catch {
      // The connection has gone, or someone has left a result unread on it.
    }
    return this.connections.separate();
  }

  /** Locks end with the connection, which is about to close. Unlocking sooner would commit an open transaction. */
  releaseLocksAtExit(): void {
    if (!this.isLocked || this.connections.isSqlite() || !this.connections.site().isIdle(this.database)) return;
    this.connections.site().execute('UNLOCK TABLES');
    this.isLocked = false;
  }

  private control(action: string): void {
    if (action === 'commit' || action === 'rollback') {
      this.end();
    } else if (action === 'begin') {
      this.isOpen = true;
      this.isLocked = false;
      this.isUnsure = false;
    } else if (action === 'lock') {
      this.isLocked = true;
      this.isOpen = !this.autocommits;
    } else if (action === 'unlock') {
      if (this.isLocked) this.end();
      this.isLocked = false;
    } else if (action === 'autocommit-on' || action === 'autocommit-off') {
      if (action === 'autocommit-on' && !this.autocommits) this.end();
      this.autocommits = action === 'autocommit-on';
    } else if (action === 'other') {
      this.isUnsure = true;
    }
  }

  private end(): void {
    this.isOpen = false;
    this.isUnsure = false;
  }

  private siteIfAny(): Connection | null {
    return this.connections.isConnected() ? this.connections.site() : null;
  }
}
