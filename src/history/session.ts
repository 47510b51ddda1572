import type { Connection } from '../database/connection';
import { Ledger } from '../database/ledger';
import { type EntityTable, MAIN_SITE } from '../entities/entity-table';
import { Identities } from '../entities/identities';
import { SiteData } from '../entities/site-data';
import { TreeEditor } from '../git/tree-editor';
import { checkFormat, FORMAT_VERSION } from '../store/store';
import { allFileTables, hasMoved, redefinedEntities } from './coverage';
import { Heads } from './heads';
import { IdCopy } from './id-copy';
import { Recording } from './recording';
import { SweepQueue } from './sweep-queue';
import type { Tracker } from './tracker';

export class NotInstalledError extends Error {
  constructor() {
    super('WordPress is not installed in this database');
  }
}

export class UnsafeDefinitionsError extends Error {
  constructor() {
    super('A schema.yml is broken, so its secrets are unknown. Commits wait until it is fixed: see `definitions check`.');
  }
}

/** The database and the repository, checked against each other, for one who holds the store's lock. */
export class Session {
  /** Comparisons that history is waiting for. Whoever changes it calls `saveQueue`. */
  readonly queue: SweepQueue;
  private needsSnapshot: boolean;

  private constructor(
    readonly tracker: Tracker,
    readonly data: SiteData,
    readonly ledger: Ledger,
    readonly heads: Heads,
  ) {
    checkFormat('The database', ledger.get('format'));
    this.needsSnapshot = !heads.align();
    this.queue = SweepQueue.parse(this.needsSnapshot ? '' : ledger.get('sweeps'));
  }

  /** `siteIds` are the sites whose plugins and URL to look at. */
  static open(tracker: Tracker, connection: Connection, siteIds: readonly number[]): Session {
    const data = readSites(tracker, connection, siteIds);
    const ledger = Ledger.open(connection, data.catalog.basePrefix);
    const session = new Session(tracker, data, ledger, new Heads(tracker.store, tracker.store.repository(), ledger));
    session.plan(siteIds);
    return session;
  }

  /** Whether a snapshot of everything has to be finished before any other commit. */
  isSnapshotting(): boolean {
    return this.needsSnapshot || this.heads.isStaging();
  }

  record(): Recording {
    const recording = new Recording(this.data, this.ledger, this.heads, !this.isSnapshotting());
    this.needsSnapshot = false;
    return recording;
  }

  allTables(): readonly EntityTable[] {
    return allFileTables(this.data, new TreeEditor(this.heads.repository.objects, this.heads.tree()));
  }

  saveQueue(): void {
    this.ledger.set('sweeps', this.queue.format());
  }

  /** Queues whatever has changed without a write that we saw. */
  private plan(siteIds: readonly number[]): void {
    const ledger = this.ledger;
    if (this.needsSnapshot) {
      ledger.set('format', `${FORMAT_VERSION}`);
      ledger.set('commit', this.heads.applied() ?? '');
      ledger.set('stage', '');
      ledger.set('progress', '0');
      this.restoreLostIds();
    }
    const isBehind = this.needsSnapshot || ledger.get('behind') !== '' || this.tracker.alarm.wasAway();
    if (isBehind) this.tracker.schema.forget();
    // Filters cannot be unloaded, so the next request has to do the comparing.
    const isTooEarly = this.tracker.hasOutdatedHooks();
    if (isTooEarly) this.tracker.alarm.ringNow();
    const redefined: readonly string[] = isTooEarly ? [] : redefinedEntities(ledger, this.tracker.definitions().fingerprints);
    const moved = (isBehind ? this.data.siteIds() : siteIds).filter((siteId) => hasMoved(ledger, this.data, siteId));
    if (!isBehind && redefined.length === 0 && moved.length === 0) return;
    const tables = this.allTables().filter(
      (table) => isBehind || redefined.includes(table.entity) || moved.includes(table.siteId),
    );
    this.queue.add(tables, this.needsSnapshot);
    ledger.set('behind', '');
    this.saveQueue();
  }

  private restoreLostIds(): void {
    const identities = new Identities(this.ledger);
    if (this.heads.applied() === null || !identities.isEmpty()) return;
    const tree = new TreeEditor(this.heads.repository.objects, this.heads.tree());
    new IdCopy(this.tracker.store).restore(identities, this.data.catalog, tree);
  }
}

/** The tracked tables under the definitions of the plugins that are active now. */
export function readSites(tracker: Tracker, connection: Connection, siteIds: readonly number[]): SiteData {
  const catalog = tracker.catalog();
  let data = new SiteData(connection, catalog, tracker.schema);
  if (data.siteOptions(MAIN_SITE).urls.length === 0) throw new NotInstalledError();
  for (const siteId of catalog.isNetwork && tracker.alarm.wasAway() ? data.siteIds() : siteIds) {
    tracker.noteActiveCode(siteId, data.siteOptions(siteId));
  }
  if (tracker.catalog() !== catalog) data = new SiteData(connection, tracker.catalog(), tracker.schema);
  if (tracker.definitions().unsafe) throw new UnsafeDefinitionsError();
  tracker.loadHooks();
  return data;
}
