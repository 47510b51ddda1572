import { DatabaseError, quoteName } from '../../database/connection';
import type { Ledger } from '../../database/ledger';
import type { EntityTable } from '../../entities/entity-table';
import { DELETED, Identities, type Identity, PRESENT } from '../../entities/identities';
import type { TreeEditor } from '../../git/tree-editor';

/** VersionPress forgets the ID of a deleted row. It gets one that no real row has, for as long as its files are converted. */
const FIRST_STAND_IN = 900000000000000;
const PAGE = 5000;

/** Pairs VersionPress's VPIDs with IDs. A row counts as present if the commit being converted has its file. */
export class LegacyIds extends Identities {
  private readonly ids = new Map<string, string>();
  private readonly vpids = new Map<string, string>();
  private readonly tables = new Map<string, EntityTable>();
  private files: TreeEditor | null = null;

  /** Reads `vp_id`. */
  constructor(ledger: Ledger, basePrefix: string, tables: readonly EntityTable[]) {
    super(ledger);
    try {
      for (const table of tables) this.load(ledger, quoteName(`${basePrefix}vp_id`), table);
    } catch (error) {
      if (!(error instanceof DatabaseError) || !error.isMissingTable()) throw error;
      throw new Error(`The table ${basePrefix}vp_id is missing. Import on the database that VersionPress has tracked.`, {
        cause: error,
      });
    }
  }

  useCommit(files: TreeEditor): void {
    this.files = files;
  }

  /** Null for text that only looks like a VPID. */
  idOf(vpid: string): string | null {
    const known = this.ids.get(vpid);
    if (known !== undefined && !isStandIn(known)) return known;
    const table = [...this.tables.values()].find((candidate) => this.hasFile(candidate, vpid));
    if (table === undefined) return known === undefined ? null : '0';
    const id = known ?? `${FIRST_STAND_IN + this.ids.size}`;
    this.pair(table, id, vpid);
    return id;
  }

  /** Null if VersionPress gave that row none. */
  vpidOf(scope: string, id: string): string | null {
    return this.vpids.get(`${scope} ${id}`) ?? null;
  }

  override prefetch(): void {
    // Everything is in memory.
  }

  override find(scope: string, id: string): Identity {
    const vpid = this.vpidOf(scope, id) ?? '';
    const table = this.tables.get(scope);
    return { vpid, scope, id, state: vpid !== '' && table !== undefined && this.hasFile(table, vpid) ? PRESENT : DELETED };
  }

  private hasFile(table: EntityTable, vpid: string): boolean {
    return this.files !== null && this.files.blobId(table.pathOf(vpid)) !== null;
  }

  private load(ledger: Ledger, source: string, table: EntityTable): void {
    this.tables.set(table.scope, table);
    const connection = ledger.connection;
    let after = '-1';
    for (let count = PAGE; count === PAGE;) {
      const rows = connection.select(
        `SELECT HEX(vp_id) AS vpid, id FROM ${source} WHERE \`table\` = ${connection.quote(table.scope)} AND id > ${after} ORDER BY id LIMIT ${PAGE}`,
      );
      for (const row of rows) {
        after = row.get('id') ?? '';
        this.pair(table, after, row.get('vpid') ?? '');
      }
      count = rows.length;
    }
  }

  private pair(table: EntityTable, id: string, vpid: string): void {
    this.ids.set(vpid, id);
    this.vpids.set(`${table.scope} ${id}`, vpid);
  }
}

function isStandIn(id: string): boolean {
  return parseInt(id, 10) >= FIRST_STAND_IN;
}
