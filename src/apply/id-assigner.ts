import { quoteName, selectValues } from '../database/connection';
import type { Ledger } from '../database/ledger';
import { type EntityTable, isId } from '../entities/entity-table';
import { DELETED, type Identities, PRESENT } from '../entities/identities';
import type { SiteData } from '../entities/site-data';
import type { TableLayout } from '../entities/table-layout';
import type { BlobChange, Difference } from './difference';
import { LocalIds } from './local-ids';
import { DuplicateRowError, InvalidFileError } from './refusals';
import { columnsOf } from './row-decoder';

/** Gives every arriving row its ID before any is written, since rows refer to each other. */
export class IdAssigner {
  private readonly nextIds = new Map<string, number>();

  /** `dangling` holds `scope id` for each number that a file holds in place of a VPID. No new row gets one of those. */
  constructor(
    private readonly data: SiteData,
    private readonly ledger: Ledger,
    private readonly identities: Identities,
    private readonly difference: Difference,
    private readonly dangling: ReadonlySet<string>,
  ) {}

  assign(): void {
    const tables = this.difference.tables().filter((table) => table.hasVpids());
    tables.sort((a, b) => this.depthOf(a) - this.depthOf(b));
    for (const table of tables) {
      const layout = this.data.layout(table);
      if (layout === null) continue;
      for (const batch of this.difference.blobs(table)) {
        const arriving = batch.changes.filter((change) => change.after !== null);
        if (this.depthOf(table) === 0) this.assignOwn(layout, arriving);
        else this.assignBorrowed(layout, arriving);
        this.identities.flush();
      }
    }
  }

  /** How many tables a key is borrowed through. */
  private depthOf(table: EntityTable): number {
    let depth = 0;
    for (let current: EntityTable | null = table; current !== null && depth < 10; depth++) {
      current = this.data.catalog.table(current.rules.references.get(current.rules.keyColumn) ?? '', table.siteId);
    }
    return depth - 1;
  }

  private assignOwn(layout: TableLayout, changes: readonly BlobChange[]): void {
    const scope = layout.table.scope;
    const known = this.identities.byVpids(changes.map((change) => change.name));
    const formerIds = [...known.values()].filter((identity) => identity.state === DELETED).map((identity) => identity.id);
    const occupied = this.existingIds(layout, formerIds, false);
    this.identities.prefetch(scope, formerIds);
    const fresh: string[] = [];
    for (const change of changes) {
      const identity = known.get(change.name);
      if (identity === undefined) {
        fresh.push(change.name);
      } else if (identity.scope !== scope) {
        throw new InvalidFileError(change.path, `its VPID is that of a row of ${identity.scope}`);
      } else if (
        identity.state === DELETED &&
        (occupied.has(identity.id) || this.identities.find(scope, identity.id).state !== DELETED)
      ) {
        fresh.push(change.name);
      } else if (identity.state !== PRESENT) {
        this.identities.put({ ...identity, state: PRESENT });
      }
    }
    let position = 0;
    for (const id of this.reserve(layout, fresh.length)) {
      this.identities.put({ vpid: fresh[position] ?? '', scope, id, state: PRESENT });
      position++;
    }
  }

  /** For a key that is a reference, such as that of an order, which equals its placeholder post's. */
  private assignBorrowed(layout: TableLayout, blobs: readonly BlobChange[]): void {
    const table = layout.table;
    const ids = new LocalIds(this.identities);
    const known = this.identities.byVpids(blobs.map((change) => change.name));
    for (const batch of this.difference.parse(
      table,
      blobs.filter((change) => known.get(change.name)?.state !== PRESENT),
    )) {
      const references = new Map<string, string>();
      for (const change of batch.changes) {
        const value = change.after === null ? null : (columnsOf(layout, change.after.fields).get(table.rules.keyColumn) ?? null);
        references.set(change.id, typeof value === 'string' ? value : '');
      }
      ids.prefetch([...references.values()]);
      const wanted = new Map<string, string>();
      for (const [vpid, reference] of references) {
        const id = isId(reference) ? reference : ids.idOf(reference);
        if (id === null)
          throw new InvalidFileError(table.pathOf(vpid), `it names no row whose ID it takes as its ${table.rules.keyColumn}`);
        wanted.set(vpid, id);
      }
      const occupied = this.existingIds(layout, [...wanted.values()], false);
      this.identities.prefetch(table.scope, [...wanted.values()]);
      for (const [vpid, id] of wanted) {
        const holder = this.identities.find(table.scope, id);
        const isOwn = holder.vpid === vpid && holder.state !== DELETED;
        if (!isOwn && (occupied.has(id) || holder.state !== DELETED))
          throw new DuplicateRowError(table.name, `it has the ID ${id}`);
        this.identities.put({ vpid, scope: table.scope, id, state: PRESENT });
      }
    }
  }

  /** A read that `locks` also sees the rows that were inserted after our transaction began. */
  private existingIds(layout: TableLayout, ids: readonly string[], locks: boolean): ReadonlySet<string> {
    if (ids.length === 0) return new Set<string>();
    const key = layout.table.rules.keyColumn;
    const sql = `SELECT ${quoteName(key)} FROM ${quoteName(layout.table.name)} WHERE ${this.data.isIn(layout.shape, key, ids)}`;
    return new Set(selectValues(this.data.connection, locks ? `${sql} FOR UPDATE` : sql));
  }

  /** IDs that no row has had, and that the site's own inserts will pass over. */
  private reserve(layout: TableLayout, count: number): readonly string[] {
    const table = quoteName(layout.table.name);
    const key = quoteName(layout.table.rules.keyColumn);
    const ids: string[] = [];
    let next = count === 0 ? 0 : (this.nextIds.get(layout.table.name) ?? this.firstUnusedId(layout));
    while (ids.length < count) {
      const candidates: string[] = [];
      for (; candidates.length < count - ids.length; next++) {
        if (!this.dangling.has(`${layout.table.scope} ${next}`)) candidates.push(`${next}`);
      }
      // A row that comes and goes moves the counter, which ALTER TABLE could not do inside a transaction.
      if (layout.shape.autoIncrement === layout.table.rules.keyColumn) {
        const isInserted = this.data.connection.execute(`INSERT IGNORE INTO ${table} (${key}) VALUES (${next - 1})`) > 0;
        if (isInserted) this.ledger.write(`DELETE FROM ${table} WHERE ${key} = ${next - 1}`);
      }
      const taken = this.existingIds(layout, candidates, true);
      for (const id of candidates) if (!taken.has(id)) ids.push(id);
      this.nextIds.set(layout.table.name, next);
    }
    return ids;
  }

  private firstUnusedId(layout: TableLayout): number {
    const connection = this.data.connection;
    const table = quoteName(layout.table.name);
    const definition = connection.select(`SHOW CREATE TABLE ${table}`)[0]?.get('create table') ?? '';
    const counter = parseInt(/\n\) .*?AUTO_INCREMENT=(\d{1,18})/.exec(definition)?.[1] ?? '1', 10);
    const highest = selectValues(connection, `SELECT MAX(${quoteName(layout.table.rules.keyColumn)}) FROM ${table}`)[0] ?? '0';
    const scope = connection.quote(layout.table.scope);
    const given =
      selectValues(connection, `SELECT MAX(id) FROM ${this.ledger.table('vpdb_ids')} WHERE scope = ${scope}`)[0] ?? '0';
    return Math.max(counter, parseInt(highest, 10) + 1, parseInt(given, 10) + 1);
  }
}
