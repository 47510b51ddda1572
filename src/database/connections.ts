import { numberSetting } from '../platform/settings';
import { type Connection, DatabaseError, selectValues } from './connection';
import { MysqlConnection } from './mysql-connection';
import { SqliteConnection } from './sqlite-connection';

/** The modes that wpdb switches off on its own connection. */
const STRICT_MODES: readonly string[] = [
  'NO_ZERO_DATE', 'ONLY_FULL_GROUP_BY', 'STRICT_TRANS_TABLES', 'STRICT_ALL_TABLES', 'TRADITIONAL', 'ANSI',
];

/** The site's connection, and a second one for the moments when the site would notice us on the first. */
export class Connections {
  private second: MysqlConnection | null = null;

  constructor(private readonly db: wpdb) {}

  /** Whatever wpdb holds at this moment: it replaces the handle when it reconnects. */
  site(): Connection {
    const handle = this.db.dbh;
    if (handle instanceof mysqli) return new MysqlConnection(handle);
    if (handle instanceof PDO) return new SqliteConnection(handle);
    throw new DatabaseError('WordPress has no database connection that vpdb can use');
  }

  /** SQLite has one writer, so a second connection would wait for the first. */
  isSqlite(): boolean {
    return class_exists('WP_SQLite_DB', false) && !(this.db.dbh instanceof mysqli);
  }

  separate(): MysqlConnection {
    if (this.second === null) this.second = this.connect();
    return this.second;
  }

  /** Makes the next `separate()` connect anew, in case the server has dropped the old connection. */
  forgetSeparate(): void {
    this.second = null;
  }

  private connect(): MysqlConnection {
    const address = this.db.parse_db_host(this.db.dbhost);
    const host = address === false ? this.db.dbhost : address[0];
    const handle = mysqli_init();
    handle.options(MYSQLI_OPT_CONNECT_TIMEOUT, 3);
    const connected = quietly(handle.real_connect(
      address !== false && address[3] ? `[${host}]` : host,
      this.db.dbuser,
      this.db.dbpassword,
      this.db.dbname,
      address === false ? null : address[1],
      address === false ? null : address[2],
      numberSetting('MYSQL_CLIENT_FLAGS', 0),
    ));
    if (!connected) throw new DatabaseError(`Cannot open a second connection: ${handle.connect_error ?? 'unknown cause'}`);
    this.db.set_charset(handle);
    const connection = new MysqlConnection(handle);
    const modes = (selectValues(connection, 'SELECT @@SESSION.sql_mode')[0] ?? '').split(',');
    const lenient = connection.quote(modes.filter((mode) => !STRICT_MODES.includes(mode)).join(','));
    // The first connection may hold what we wait for, and cannot let go before we return.
    connection.execute(`SET SESSION sql_mode = ${lenient}, lock_wait_timeout = 2, autocommit = 1`);
    return connection;
  }
}
