import { numberSetting } from '../platform/settings';
import { type Connection, DatabaseError, selectValues } from './connection';
import { MysqlConnection } from './mysql-connection';
import { Router } from './router';
import { SqliteConnection } from './sqlite-connection';
import { isSqlite2Engine, Sqlite2Connection } from './sqlite2-connection';

/** The modes that wpdb switches off on its own connection. */
const STRICT_MODES: readonly string[] = [
  'NO_ZERO_DATE',
  'ONLY_FULL_GROUP_BY',
  'STRICT_TRANS_TABLES',
  'STRICT_ALL_TABLES',
  'TRADITIONAL',
  'ANSI',
];

const LONGEST_IDLE = 5;

/** The site's connection, and our own for the moments when the site would notice us on its. */
export class Connections {
  private second: MysqlConnection | null = null;
  private third: MysqlConnection | null = null;
  private lastUse = 0;
  private readonly router: Router | null;

  constructor(private readonly db: wpdb) {
    this.router = Router.of(db);
  }

  databaseName(): string {
    return this.router === null ? this.db.dbname : this.router.databaseName();
  }

  /** Whatever wpdb holds at this moment: it replaces the handle when it reconnects. */
  site(): Connection {
    const handle = this.handle();
    if (handle instanceof mysqli) return new MysqlConnection(handle);
    if (handle instanceof PDO) return new SqliteConnection(handle);
    if (isSqlite2Engine(handle)) return new Sqlite2Connection(handle);
    throw new DatabaseError('WordPress has no database connection that vpdb can use');
  }

  isConnected(): boolean {
    const handle = this.handle();
    return handle instanceof mysqli || handle instanceof PDO || isSqlite2Engine(handle);
  }

  /** SQLite has one writer, so a second connection would wait for the first. */
  isSqlite(): boolean {
    return class_exists('WP_SQLite_DB', false) && !(this.db.dbh instanceof mysqli);
  }

  /** False once a plugin has given the site's connection another character set than wpdb's, which takes no query. */
  hasUsualCharset(): boolean {
    const handle = this.handle();
    const usual = (this.db.charset ?? '').toLowerCase().replace('mb3', '');
    return usual === '' || !(handle instanceof mysqli) || handle.character_set_name().replace('mb3', '') === usual;
  }

  /** Sees what has been committed. */
  separate(): MysqlConnection {
    this.dropIfStale();
    if (this.second === null) this.second = this.connect();
    return this.second;
  }

  /**
   * Sees what the site's open transaction has written. Reading on the site's connection instead would fix that
   * transaction's view of the data earlier than its owner does.
   */
  peeking(): Connection {
    this.dropIfStale();
    if (this.third === null) {
      const connection = this.connect();
      connection.execute('SET SESSION TRANSACTION ISOLATION LEVEL READ UNCOMMITTED');
      this.third = connection;
    }
    return this.third;
  }

  /** Has wpdb run its queries on the separate connection, until the function that this gives is called. */
  lendSeparate(): () => void {
    const lent = this.separate().handle;
    const handle = this.db.dbh;
    const primary = this.router?.replacePrimary(lent) ?? null;
    this.db.dbh = lent;
    return () => {
      if (primary !== null) this.router?.replacePrimary(primary);
      this.db.dbh = handle;
    };
  }

  isOwn(connection: Connection): boolean {
    return connection instanceof MysqlConnection && connection === this.second;
  }

  /** Closing them rolls back whatever they have left open. */
  closeOwn(): void {
    this.second = null;
    this.third = null;
  }

  /** The server may have dropped a connection that has been idle. */
  private dropIfStale(): void {
    if (time() - this.lastUse > LONGEST_IDLE) this.closeOwn();
    this.lastUse = time();
  }

  /** A new connection, which ends when its caller lets go of it. */
  connect(): MysqlConnection {
    const connection = new MysqlConnection(this.router === null ? this.open() : this.router.connectAgain());
    const modes = (selectValues(connection, 'SELECT @@SESSION.sql_mode')[0] ?? '').split(',');
    const lenient = connection.quote(modes.filter((mode) => !STRICT_MODES.includes(mode)).join(','));
    // The first connection may hold what we wait for, and cannot let go before we return.
    connection.execute(`SET SESSION sql_mode = ${lenient}, lock_wait_timeout = 2, autocommit = 1`);
    return connection;
  }

  private open(): mysqli {
    const address = this.db.parse_db_host(this.db.dbhost);
    const host = address === false ? this.db.dbhost : address[0];
    const handle = mysqli_init();
    handle.options(MYSQLI_OPT_CONNECT_TIMEOUT, 3);
    const connected = quietly(
      handle.real_connect(
        address !== false && address[3] ? `[${host}]` : host,
        this.db.dbuser,
        this.db.dbpassword,
        this.db.dbname,
        address === false ? null : address[1],
        address === false ? null : address[2],
        numberSetting('MYSQL_CLIENT_FLAGS', 0),
      ),
    );
    if (!connected) throw new DatabaseError(`Cannot open a second connection: ${handle.connect_error ?? 'unknown cause'}`);
    // wpdb's own set_charset() fails once the site has closed its connection.
    const charset = this.db.charset ?? '';
    const collation = this.db.collate ?? '';
    if (/^\w+$/.test(charset) && handle.set_charset(charset) && /^\w+$/.test(collation)) {
      handle.query(`SET NAMES ${charset} COLLATE ${collation}`);
    }
    return handle;
  }

  private handle(): unknown {
    return this.router === null ? this.db.dbh : this.router.primary();
  }
}
