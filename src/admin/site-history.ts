import type { Recorder } from '../capture/recorder';
import { Ledger } from '../database/ledger';
import type { Catalog } from '../entities/catalog';
import type { EntityTable } from '../entities/entity-table';
import { DELETED, Identities } from '../entities/identities';
import { SiteData } from '../entities/site-data';
import type { Repository } from '../git/repository';
import { APPLIED } from '../history/heads';
import { Request } from '../proxy/request';
import type { Store } from '../store/store';

/** The row that a VPID stands for on this site. */
export interface LocalRow {
  readonly table: EntityTable;
  readonly id: string;
  readonly exists: boolean;
}

export function currentRecorder(): Recorder {
  const request = Request.current;
  if (request === null) throw new Error('vpdb is not running in this request');
  return request.recorder();
}

/** What a page reads of the store and of vpdb's tables. It takes no lock. */
export class SiteHistory {
  readonly store: Store;
  readonly repository: Repository;
  readonly catalog: Catalog;
  readonly data: SiteData;
  private readonly identities: Identities | null;
  private readonly rows = new Map<string, LocalRow | null>();

  constructor() {
    const recorder = currentRecorder();
    const tracker = recorder.tracker();
    const connection = recorder.connections.site();
    this.store = tracker.store;
    this.repository = tracker.store.repository();
    this.catalog = tracker.catalog();
    this.data = new SiteData(connection, this.catalog, tracker.schema);
    const ledger = Ledger.read(connection, this.catalog.basePrefix);
    this.identities = ledger === null ? null : new Identities(ledger);
  }

  /** The tree that the database reflects. */
  appliedTree(): string | null {
    const id = this.repository.refs.read(APPLIED);
    return id === null ? null : this.repository.readCommit(id).tree;
  }

  /** Reads in one query what `rowOf` would read one by one. */
  prefetch(vpids: readonly string[]): void {
    const missing = vpids.filter((vpid) => !this.rows.has(vpid));
    for (const vpid of missing) this.rows.set(vpid, null);
    if (this.identities === null) return;
    for (const identity of this.identities.byVpids(missing).values()) {
      const table = this.catalog.fileTable(this.catalog.basePrefix + identity.scope);
      if (table !== null) this.rows.set(identity.vpid, { table, id: identity.id, exists: identity.state !== DELETED });
    }
  }

  rowOf(vpid: string): LocalRow | null {
    this.prefetch([vpid]);
    return this.rows.get(vpid) ?? null;
  }

  /** Empty for a row that history does not know. */
  vpidOf(table: EntityTable, id: number): string {
    return this.identities === null ? '' : this.identities.find(table.scope, `${id}`).vpid;
  }
}
