import { quoteList, type Row } from '../database/connection';
import type { Ledger } from '../database/ledger';

/** The row is gone. Its VPID keeps the ID, so that the row can have it back. */
export const DELETED = 0;
/** The row has a file. */
export const PRESENT = 1;
/** The row exists but is ignored for now, like a comment marked as spam. */
export const HIDDEN = 2;

export interface Identity {
  /** Empty if the row has never had one. */
  readonly vpid: string;
  readonly scope: string;
  readonly id: string;
  readonly state: number;
}

const CACHED = 40000;
const ROWS_PER_STATEMENT = 1000;

/** The table that pairs VPIDs with this database's IDs. Reads are cached and writes wait for `flush`. */
export class Identities {
  private readonly byId = new Map<string, Identity>();
  private readonly expected = new Map<string, Identity>();
  private readonly unwritten = new Map<string, Identity>();
  private readonly unhidden = new Set<string>();

  constructor(
    private readonly ledger: Ledger,
    private readonly onWrite: ((identities: readonly Identity[]) => void) | null = null,
  ) {}

  isEmpty(): boolean {
    return this.select('1 = 1 LIMIT 1').length === 0;
  }

  /** Has these read along with the next that are. */
  expect(scope: string, ids: readonly string[]): void {
    for (const id of ids) {
      if (!this.byId.has(`${scope} ${id}`)) this.expected.set(`${scope} ${id}`, { vpid: '', scope, id, state: DELETED });
    }
  }

  /** Reads in one query what `find` would read one by one. */
  prefetch(scope: string, ids: readonly string[]): void {
    if (this.byId.size > CACHED) this.release();
    this.expect(scope, ids);
    const lists = new Map<string, string>();
    for (const [key, absent] of this.expected) {
      if (this.byId.has(key)) continue;
      this.byId.set(key, absent);
      lists.set(absent.scope, `${lists.get(absent.scope) ?? ''},${absent.id}`);
    }
    this.expected.clear();
    if (lists.size === 0) return;
    const conditions: string[] = [];
    for (const [listed, list] of lists) conditions.push(`${this.inScope(listed)} AND id IN (${list.slice(1)})`);
    for (const identity of this.select(`(${conditions.join(' OR ')}) AND state <> ${DELETED}`)) {
      this.byId.set(`${identity.scope} ${identity.id}`, identity);
    }
  }

  /** A row that was deleted a moment ago still has its VPID here. */
  find(scope: string, id: string): Identity {
    const known = this.byId.get(`${scope} ${id}`);
    if (known !== undefined) return known;
    this.prefetch(scope, [id]);
    return this.byId.get(`${scope} ${id}`) ?? { vpid: '', scope, id, state: DELETED };
  }

  /** Includes deleted rows. */
  byVpids(vpids: readonly string[]): ReadonlyMap<string, Identity> {
    this.flush();
    const found = new Map<string, Identity>();
    for (const chunk of array_chunk(vpids, ROWS_PER_STATEMENT)) {
      for (const identity of this.select(`vpid IN (${quoteList(this.ledger.connection, chunk)})`))
        found.set(identity.vpid, identity);
    }
    return found;
  }

  /** Rows that are not deleted, in the order of their IDs. */
  afterId(scope: string, id: string, limit: number): readonly Identity[] {
    this.flush();
    return this.remember(this.select(`${this.inScope(scope)} AND id > ${id} AND state <> ${DELETED} ORDER BY id LIMIT ${limit}`));
  }

  /** Rows that have files, in the order of those. */
  afterVpid(scope: string, vpid: string, limit: number): readonly Identity[] {
    this.flush();
    const after = `vpid > ${this.ledger.connection.quote(vpid)}`;
    // Hiding `scope` from the optimizer keeps it from sorting the whole table for every page.
    return this.remember(
      this.select(
        `${after} AND CONCAT(scope, '') = ${this.ledger.connection.quote(scope)} AND state = ${PRESENT} ORDER BY vpid LIMIT ${limit}`,
      ),
    );
  }

  /** Notes what has become of a row. One that takes the ID of a deleted row gets a VPID of its own. */
  settle(known: Identity, state: number): Identity {
    if (known.state === state || (known.state === DELETED && state === HIDDEN)) return known;
    const vpid = known.state === DELETED ? bin2hex(random_bytes(16)).toUpperCase() : known.vpid;
    const identity: Identity = { vpid, scope: known.scope, id: known.id, state };
    if (known.state === HIDDEN && state === PRESENT) this.unhidden.add(vpid);
    this.put(identity);
    return identity;
  }

  /** Whether `settle` has brought this row back from being ignored. */
  wasHidden(vpid: string): boolean {
    return this.unhidden.has(vpid);
  }

  /** For a row that arrives with its VPID. No other row that exists may hold the ID. */
  put(identity: Identity): void {
    this.byId.set(`${identity.scope} ${identity.id}`, identity);
    this.unwritten.set(identity.vpid, identity);
  }

  flush(): void {
    if (this.unwritten.size === 0) return;
    const connection = this.ledger.connection;
    const rows = [...this.unwritten.values()].map(
      (row) => `(${connection.quote(row.vpid)},${connection.quote(row.scope)},${row.id},${row.state})`,
    );
    for (const chunk of array_chunk(rows, ROWS_PER_STATEMENT)) {
      this.ledger.write(`REPLACE INTO ${this.ledger.table('vpdb_ids')} (vpid, scope, id, state) VALUES ${chunk.join(',')}`);
    }
    if (this.onWrite !== null) this.onWrite([...this.unwritten.values()]);
    this.unwritten.clear();
  }

  /** Writes what is waiting, and empties the cache. */
  release(): void {
    this.flush();
    this.byId.clear();
  }

  private inScope(scope: string): string {
    return `scope = ${this.ledger.connection.quote(scope)}`;
  }

  private select(condition: string): readonly Identity[] {
    const sql = `SELECT vpid, scope, id, state FROM ${this.ledger.table('vpdb_ids')} WHERE ${condition}`;
    return this.ledger.connection.select(sql).map((row) => identityOf(row));
  }

  private remember(identities: readonly Identity[]): readonly Identity[] {
    if (this.byId.size > CACHED) this.byId.clear();
    for (const identity of identities) this.byId.set(`${identity.scope} ${identity.id}`, identity);
    return identities;
  }
}

function identityOf(row: Row): Identity {
  return {
    vpid: row.get('vpid') ?? '',
    scope: row.get('scope') ?? '',
    id: row.get('id') ?? '',
    state: parseInt(row.get('state') ?? '0', 10),
  };
}
