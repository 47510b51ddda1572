import { type Connection, DatabaseError, selectValues } from '../database/connection';
import type { Connections } from '../database/connections';
import { MysqlConnection } from '../database/mysql-connection';
import type { Dialect } from '../sql/dialect';
import type { Statement, TransactionControl } from '../sql/statement';

const SYNTAX_ERROR = 1064;
const DEADLOCK = 1213;

/** What has become of the writes made so far. `unknown`: any part of them may be committed, pending or rolled back. */
export type Outcome = 'pending' | 'committed' | 'rolled-back' | 'unknown';

/** What we know of the site's connection from the statements that have passed through it. */
export class SiteSession {
  private isOpen = false;
  private autocommits = true;
  private isLocked = false;
  private hasSavepoint = false;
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
    this.end();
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

  /** Call it after each statement that is not a plain read. */
  follow(sql: string, statement: Statement, hasFailed: boolean): Outcome {
    if (!hasFailed) this.followSettings(sql, statement);
    if (!hasFailed && statement.kind === 'transaction') return this.control(statement.action, sql);
    // An opaque statement may have committed a part of its work first.
    if (hasFailed && statement.kind !== 'opaque' && this.hasLostTransaction()) return this.endWith('rolled-back');
    if (!this.autocommits) this.isOpen = true;
    if (this.mayHideControl(statement) && !(hasFailed && this.errorNumber() === SYNTAX_ERROR)) this.isUnsure = true;
    if (!hasFailed && isDefinition(statement)) this.hasSavepoint = false;
    const outcome = this.outcome();
    // A failure commits nothing, but some servers roll back after a timeout.
    if (hasFailed && this.isOpen) this.isUnsure = true;
    return outcome;
  }

  /** Finds out what has happened past wpdb, or in a read. It asks the server, which resets ROW_COUNT(). */
  verify(): Outcome {
    if (this.errorNumber() === DEADLOCK) return this.endWith('rolled-back');
    this.ask();
    return this.outcome();
  }

  /** Rows that are as they were before the transaction may then change again without a write. */
  mayReturnToSavepoint(): boolean {
    return this.hasSavepoint;
  }

  /** Asks nothing. */
  mayHaveUncommittedWork(): boolean {
    return this.isOpen || this.isLocked || this.isUnsure;
  }

  /** Whether it is still as a new connection would be. */
  isPlain(): boolean {
    return !this.mayHaveUncommittedWork() && this.autocommits && !this.isCustomised;
  }

  /** For reading the rows that the site's next statement will see. `mayAskCounts`: the site may ask about its last statement. */
  reader(mayAskCounts: boolean): Connection {
    return this.readsElsewhere(mayAskCounts) ? this.connections.peeking() : this.connections.site();
  }

  readsElsewhere(mayAskCounts: boolean): boolean {
    if (this.connections.isSqlite() || this.isLocked) return false;
    if (mayAskCounts) return true;
    if (this.isUnsure) this.ask();
    return this.mayHaveUncommittedWork() || !this.autocommits;
  }

  /** Whether no connection but the site's can read its tables. */
  locksOthersOut(): boolean {
    return this.isLocked && !this.connections.isSqlite();
  }

  /** For reading rows just after a transaction has ended. Null while a table lock keeps other connections out. */
  committedReader(): Connection | null {
    if (this.locksOthersOut()) return null;
    return this.connections.isSqlite() ? this.connections.site() : this.connections.separate();
  }

  /** For reading committed rows and writing our tables, without a trace. Null if that has to wait. */
  committer(mayAskCounts: boolean): Connection | null {
    if (this.connections.isSqlite()) return this.connections.site().isIdle(this.database) ? this.connections.site() : null;
    // Another connection could not read what this one has locked.
    if (this.isLocked) return null;
    const site = mayAskCounts || this.isCustomised ? null : this.siteIfAny();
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

  private followSettings(sql: string, statement: Statement): void {
    if (statement.kind === 'use' || (statement.kind === 'opaque' && statement.temporary !== null)) this.isCustomised = true;
    if (statement.kind !== 'read' && statement.kind !== 'opaque') return;
    const start = sql.slice(0, 1000);
    if (statement.kind === 'read' && /\bSET\s+[^@\s]|@@/i.test(start)) this.isCustomised = true;
    if (/sql_mode/i.test(start)) this.hasNewMode = true;
  }

  private control(action: TransactionControl['action'], sql: string): Outcome {
    if (action === 'commit') return this.endWith('committed');
    if (action === 'rollback') return this.endWith('rolled-back');
    if (action === 'begin' || action === 'lock') {
      this.end();
      this.isLocked = action === 'lock';
      this.isOpen = action === 'begin' || !this.autocommits;
      return 'committed';
    }
    if (action === 'savepoint') {
      this.hasSavepoint = this.isOpen || this.isUnsure || !this.autocommits;
    } else if (action === 'unlock') {
      // It commits only if the lock still stood, and a procedure that begins a transaction releases it.
      if (this.isLocked && this.isOpen) this.isUnsure = true;
      this.isLocked = false;
    } else if (action === 'other') {
      if (/\bAND\s+CHAIN\b/i.test(sql)) {
        this.end();
        // The chained transaction releases table locks, as BEGIN does.
        this.isLocked = false;
      }
      this.isUnsure = true;
    } else {
      if (action === 'autocommit-on' && !this.autocommits) this.end();
      this.autocommits = action === 'autocommit-on';
    }
    return this.outcome();
  }

  /** DDL and LOCK TABLES commit even if they then fail, and a procedure may do anything. */
  private mayHideControl(statement: Statement): boolean {
    if (statement.kind === 'opaque') return this.isOpen || statement.tables === null;
    return statement.kind === 'transaction' && statement.action !== 'savepoint' && this.isOpen;
  }

  private outcome(): Outcome {
    // The SQLite driver answers without a trace.
    if (this.connections.isSqlite()) this.ask();
    if (this.isUnsure) return 'unknown';
    return this.isOpen ? 'pending' : 'committed';
  }

  private ask(): void {
    try {
      const site = this.connections.site();
      const isOpen = site.inTransaction();
      if (!this.connections.isSqlite()) this.autocommits = selectValues(site, 'SELECT @@autocommit + 0')[0] !== '0';
      this.isOpen = isOpen;
      this.hasSavepoint = this.hasSavepoint && (isOpen || !this.autocommits);
      this.isUnsure = false;
    } catch (error) {
      if (!(error instanceof DatabaseError)) throw error;
      // The connection has gone, and wpdb will make another for its statement.
      this.isUnsure = true;
    }
  }

  /** Whether the last query's failure has rolled back. With the SQLite driver, any failure may. */
  private hasLostTransaction(): boolean {
    if (this.connections.isSqlite()) return this.isOpen && !this.connections.site().inTransaction();
    return this.errorNumber() === DEADLOCK;
  }

  private errorNumber(): number {
    const site = this.siteIfAny();
    return site instanceof MysqlConnection ? site.handle.errno : 0;
  }

  private endWith(outcome: Outcome): Outcome {
    this.end();
    return outcome;
  }

  private end(): void {
    this.isOpen = false;
    this.isUnsure = false;
    this.hasSavepoint = false;
  }

  private siteIfAny(): Connection | null {
    return this.connections.isConnected() ? this.connections.site() : null;
  }
}

/** DDL, which commits. */
function isDefinition(statement: Statement): boolean {
  return statement.kind === 'opaque' && statement.changesSchema && statement.tables !== null && statement.temporary === null;
}
