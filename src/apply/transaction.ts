import { ANY_TABLE, tablesReached } from '../database/side-effects';
import type { EntityKey, EntityTable } from '../entities/entity-table';
import { Referrers } from '../entities/referrers';
import type { SiteData } from '../entities/site-data';
import { LOOSE_FILES } from '../git/tree-editor';
import type { Recording } from '../history/recording';
import type { Session } from '../history/session';
import { Counts } from './counts';
import type { Difference } from './difference';
import { IdAssigner } from './id-assigner';
import type { Intent } from './intent';
import { Progress, type ProgressListener } from './progress';
import { keysOf, leavingIds } from './row-keys';
import { RowWriter } from './row-writer';
import { Statements } from './statements';
import type { TouchedRows } from './touched-rows';

const BATCHES_PER_TREE_WRITE = 20;

/** Writes a difference that has been checked, and ends the ledger's transaction with its commit. */
export class Transaction {
  private readonly data: SiteData;
  private readonly recording: Recording;

  constructor(
    private readonly session: Session,
    private readonly difference: Difference,
    private readonly touched: TouchedRows,
    private readonly listener: ProgressListener | null,
  ) {
    this.data = session.data;
    this.recording = session.record();
  }

  /** Without transactions, the IDs are put on record before a row has one, so that a second run gives the same. */
  writeRows(dangling: ReadonlySet<string>, isAtomic: boolean): void {
    const ledger = this.session.ledger;
    const progress = new Progress(this.listener, 'Writing', this.difference.entityCount());
    ledger.begin();
    for (const table of this.difference.tables()) {
      if (this.difference.losesRows(table)) this.writeTable(table, true, progress);
    }
    new IdAssigner(this.data, ledger, this.recording.identities, this.difference, dangling).assign();
    this.recording.identities.flush();
    if (!isAtomic) {
      ledger.commit();
      ledger.begin();
    }
    for (const table of this.difference.tables()) this.writeTable(table, false, progress);
    this.fixCounts();
    this.queueTriggeredTables();
  }

  /** The commit holds what the rows have become, which is the target wherever the database could take it. Null for no change. */
  publish(intent: Intent): string | null {
    const recording = this.recording;
    recording.draft.tree.startFrom(this.difference.target);
    if (this.difference.entityCount() > LOOSE_FILES) this.difference.objects.beginPack();
    this.renderReferrers();
    this.renderRows();
    for (const file of this.difference.schemaFiles()) {
      const owners = this.data.catalog.tracked(file.name)?.owners ?? [];
      for (const owner of owners) recording.refreshSchema(owner.table);
    }
    const ahead = intent.fastForward;
    if (ahead !== null && recording.draft.tree.write() === recording.heads.repository.readCommit(ahead).tree) {
      recording.ledger.set('commit', ahead);
      recording.finish();
      recording.heads.follow();
      return ahead;
    }
    const parents = ahead === null || intent.parents.includes(ahead) ? intent.parents : [...intent.parents, ahead];
    if (recording.hasChanges() || parents.length > 0) return recording.publish(intent.origin, intent.message, parents);
    recording.finish();
    return null;
  }

  private writeTable(table: EntityTable, removes: boolean, progress: Progress): void {
    const layout = this.data.layout(table);
    if (layout === null) return;
    const statements = new Statements(this.data, this.session.ledger, this.session.tracker.connections.isSqlite());
    const writer = new RowWriter(this.data, this.recording.identities, statements, this.difference, this.touched, layout);
    for (const batch of this.difference.entities(table)) {
      const changes = batch.changes.filter((change) => (change.after === null) === removes);
      if (removes) writer.remove(changes);
      else writer.write(changes);
      progress.advance(changes.length);
    }
  }

  private fixCounts(): void {
    const tables = this.difference.tables();
    for (const prefix of new Set(tables.map((table) => table.prefix))) {
      const entities = tables.filter((table) => table.prefix === prefix).map((table) => table.entity);
      const counts = new Counts(this.session.ledger, prefix, this.touched);
      if (entities.includes('post') || entities.includes('comment')) counts.fixComments();
      if (entities.includes('post') || entities.includes('link') || entities.includes('term_taxonomy')) counts.fixTerms();
    }
  }

  /** What a trigger has written is committed afterwards. */
  private queueTriggeredTables(): void {
    const session = this.session;
    const effects = session.tracker.schema.sideEffects(() => this.data.connection);
    const reached = new Set<string>();
    for (const owner of effects.length === 0 ? [] : this.difference.tables()) {
      for (const table of this.data.catalog.tablesOfFiles(owner)) {
        for (const name of tablesReached(effects, owner.prefix + table, ['insert', 'update', 'delete'])) reached.add(name);
      }
    }
    if (reached.has(ANY_TABLE)) session.queue.add(session.allTables(), false);
    for (const name of reached)
      session.queue.add(
        (this.data.catalog.tracked(name)?.owners ?? []).map((owner) => owner.table),
        false,
      );
    session.saveQueue();
  }

  /** Other files hold the number of a row that has come back, or the VPID of one that has left. */
  private renderReferrers(): void {
    const identities = this.recording.identities;
    const referrers = new Referrers(this.data, this.session.ledger);
    for (const table of this.difference.tables()) {
      if (!table.hasVpids()) continue;
      for (const batch of this.difference.blobs(table)) {
        const left = leavingIds(identities, table, batch.changes);
        const arrivals = batch.changes.filter((change) => change.before === null);
        const arrived = keysOf(this.data, identities, this.difference, table, arrivals).map((key) => key.key);
        const keys: readonly EntityKey[] = [
          ...referrers.indexed(table, [...left, ...arrived]),
          ...referrers.throughColumns(table, left),
        ];
        this.recording.refresh(keys, null);
      }
      this.recording.draft.tree.write();
    }
  }

  private renderRows(): void {
    const progress = new Progress(this.listener, 'Recording', this.difference.entityCount());
    let batches = 0;
    for (const table of this.difference.tables()) {
      for (const batch of this.difference.blobs(table)) {
        this.recording.reindex(keysOf(this.data, this.recording.identities, this.difference, table, batch.changes));
        progress.advance(batch.changes.length);
        batches++;
        if (batches % BATCHES_PER_TREE_WRITE === 0) this.recording.draft.tree.write();
      }
    }
  }
}

/** Rows come in the order of their files, which is not that of their foreign keys. */
export function withoutForeignKeys(session: Session, work: () => void): void {
  const connection = session.data.connection;
  if (session.tracker.connections.isSqlite()) {
    work();
    return;
  }
  connection.execute('SET @vpdb_checks = @@foreign_key_checks, foreign_key_checks = 0');
  try {
    work();
  } finally {
    connection.execute('SET foreign_key_checks = @vpdb_checks');
  }
}
