import { textSetting } from '../platform/settings';
import { DatabaseError } from './connection';

/** What db_connect() changes when it picks a connection. The drop-in must find it as it left it. */
const CHOICE: readonly string[] = [
  'dbh',
  'table',
  'last_table',
  'dataset',
  'dbhname',
  'last_used_server',
  'last_connection',
  'current_host',
];
/** What it notes about a new connection. */
const POOL: readonly string[] = ['dbhs', 'dbh2host', 'open_connections', 'db_connections', 'used_servers', 'dbhname_heartbeats'];
/** Never run. It only tells db_connect() to pick a server that takes writes. */
const A_WRITE = "DELETE FROM vpdb_state WHERE name = ''";
const MOST_ATTEMPTS = 8;

/** HyperDB or LudicrousDB. Their `dbh` is whichever server took the last query, often a replica that lags behind. */
export class Router {
  private primaryName: string | null = null;

  private constructor(
    private readonly db: hyperdb,
    private readonly serversField: string,
  ) {}

  static of(db: wpdb): Router | null {
    if (property_exists(db, 'hyper_servers')) return new Router(db as hyperdb, 'hyper_servers');
    return property_exists(db, 'ludicrous_servers') ? new Router(db as hyperdb, 'ludicrous_servers') : null;
  }

  /** Whether tables may lie in several databases. */
  isPartitioned(): boolean {
    return this.datasets().length > 1;
  }

  databaseName(): string {
    const groups = entryOf(this.datasets()[0], 'write');
    const name = entryOf(valuesOf(valuesOf(groups)[0])[0], 'name');
    return typeof name === 'string' ? name : (textSetting('DB_NAME') ?? '');
  }

  /** The connection that the site's writes go through. Null if it cannot be opened. */
  primary(): mysqli | null {
    const known = this.datasets().length === 0 ? this.db.dbh : entryOf(this.db.dbhs, this.primaryName ?? '');
    if (known instanceof mysqli) return known;
    const opened = this.keeping(this.datasets().length === 0 ? [] : CHOICE, () => this.db.db_connect(A_WRITE));
    const pool = this.db.dbhs;
    if (is_array(pool)) {
      for (const [name, handle] of pool) if (handle === opened) this.primaryName = name;
    }
    return opened instanceof mysqli ? opened : null;
  }

  /** Sends the site's writes through another connection. Gives the one that took them so far. */
  replacePrimary(handle: mysqli): mysqli | null {
    const former = this.primary();
    const pool = this.db.dbhs;
    if (this.primaryName === null || !is_array(pool)) return former;
    const changed = new Map(pool);
    changed.set(this.primaryName, handle);
    this.db.dbhs = changed;
    return former;
  }

  /** Another connection to the same server, which the drop-in opens with its own credentials and then forgets. */
  connectAgain(): mysqli {
    this.primary();
    const name = this.primaryName ?? '';
    const host = entryOf(this.db.dbh2host, name);
    // Among several primaries it picks at random.
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      const handle = this.keeping([...CHOICE, ...POOL], () => {
        this.db.dbh = null;
        this.db.dbhs = new Map<string, unknown>();
        this.field('open_connections').setValue(this.db, []);
        const opened = this.db.db_connect(A_WRITE);
        return opened instanceof mysqli && entryOf(this.db.dbh2host, name) !== host ? null : opened;
      });
      if (handle instanceof mysqli) return handle;
      if (handle !== null) break;
    }
    throw new DatabaseError('Cannot open a second connection to the primary server');
  }

  private datasets(): readonly unknown[] {
    return valuesOf(this.field(this.serversField).getValue(this.db));
  }

  private keeping(names: readonly string[], work: () => unknown): unknown {
    const fields = names.filter((name) => property_exists(this.db, name)).map((name) => this.field(name));
    const values = fields.map((field) => field.getValue(this.db));
    try {
      return work();
    } finally {
      for (const [index, field] of fields.entries()) field.setValue(this.db, values[index]);
    }
  }

  private field(name: string): ReflectionProperty {
    const field = new ReflectionObject(this.db).getProperty(name);
    if (PHP_VERSION_ID < 80100) field.setAccessible(true);
    return field;
  }
}

function entryOf(entries: unknown, key: string): unknown {
  return is_array(entries) ? entries.get(key) : null;
}

function valuesOf(entries: unknown): readonly unknown[] {
  return is_array(entries) ? [...entries.values()] : [];
}
