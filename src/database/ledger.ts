import { type Connection, DatabaseError, quoteName } from './connection';

/** Our own tables. None has an auto-increment column, so writing them leaves LAST_INSERT_ID() alone. */
const TABLES: ReadonlyMap<string, string> = new Map([
  [
    'vpdb_ids',
    `vpid varchar(32) NOT NULL, scope varchar(64) NOT NULL, id bigint NOT NULL, state tinyint NOT NULL,
    PRIMARY KEY (vpid), KEY by_id (scope, id)`,
  ],
  [
    'vpdb_refs',
    `target_scope varchar(64) NOT NULL, target_id bigint NOT NULL, source_scope varchar(64) NOT NULL,
    source_key varchar(600) NOT NULL, PRIMARY KEY (target_scope, target_id, source_scope, source_key)`,
  ],
  [
    'vpdb_queue',
    `request varchar(32) NOT NULL, part int NOT NULL, place bigint NOT NULL, notes longtext NOT NULL,
    PRIMARY KEY (request, part), KEY by_place (place)`,
  ],
  ['vpdb_state', 'name varchar(64) NOT NULL, value longtext NOT NULL, PRIMARY KEY (name)'],
]);

export function ownTables(prefix: string): readonly string[] {
  return [...TABLES.keys()].map((name) => prefix + name);
}

/** vpdb's state in the database. Its writes form one transaction, which ends with `commit` or `rollBack`. */
export class Ledger {
  private readonly values = new Map<string, string>();
  private readonly changed = new Set<string>();
  private isOpen = false;

  private constructor(
    readonly connection: Connection,
    private readonly prefix: string,
  ) {}

  /** Null if the tables are not there. */
  static read(connection: Connection, prefix: string): Ledger | null {
    const ledger = new Ledger(connection, prefix);
    try {
      ledger.load();
      return ledger;
    } catch (error) {
      if (error instanceof DatabaseError && error.isMissingTable()) return null;
      throw error;
    }
  }

  static open(connection: Connection, prefix: string): Ledger {
    const found = Ledger.read(connection, prefix);
    if (found !== null) return found;
    const ledger = new Ledger(connection, prefix);
    ledger.createTables();
    return ledger;
  }

  createTables(): void {
    for (const [name, columns] of TABLES) {
      const options = 'ENGINE=InnoDB DEFAULT CHARSET=ascii COLLATE=ascii_bin';
      this.connection.execute(`CREATE TABLE IF NOT EXISTS ${this.table(name)} (${columns}) ${options}`);
    }
  }

  /** The quoted name of one of our tables. */
  table(name: string): string {
    return quoteName(this.prefix + name);
  }

  /** Empty if unset. */
  get(name: string): string {
    return this.values.get(name) ?? '';
  }

  getNumber(name: string): number {
    const text = this.get(name);
    return /^\d{1,18}$/.test(text) ? parseInt(text, 10) : 0;
  }

  set(name: string, value: string): void {
    if (this.get(name) === value) return;
    this.values.set(name, value);
    this.changed.add(name);
  }

  begin(): void {
    if (this.isOpen) return;
    this.connection.execute('START TRANSACTION');
    this.isOpen = true;
  }

  write(sql: string): void {
    this.begin();
    this.connection.execute(sql);
  }

  commit(): void {
    if (this.changed.size > 0) {
      // Encoded, so that any bytes survive any character set and a search-and-replace of the site's URL.
      const rows = [...this.changed].map((name) => `(${this.connection.quote(name)},'${rawurlencode(this.get(name))}')`);
      this.connection.execute(`REPLACE INTO ${this.table('vpdb_state')} (name, value) VALUES ${rows.join(',')}`);
      this.changed.clear();
    }
    if (this.isOpen) this.connection.execute('COMMIT');
    this.isOpen = false;
  }

  /** The ledger is of no use afterwards. */
  rollBack(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    try {
      this.connection.execute('ROLLBACK');
    } catch {
      // A lost connection has rolled back by itself.
    }
  }

  private load(): void {
    for (const row of this.connection.select(`SELECT name, value FROM ${this.table('vpdb_state')}`)) {
      this.values.set(row.get('name') ?? '', rawurldecode(row.get('value') ?? ''));
    }
  }
}
