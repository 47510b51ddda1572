import type { Ledger } from '../database/ledger';
import type { EntityKey, EntityTable } from '../entities/entity-table';
import { Identities } from '../entities/identities';
import { Referrers } from '../entities/referrers';
import type { SiteData } from '../entities/site-data';
import { readIni } from '../formats/ini-reader';
import type { Signature } from '../git/commit';
import { FILES_PER_TREE_WRITE } from '../git/tree-editor';
import type { Deadline } from '../platform/deadline';
import { DATABASE_FOLDER } from '../store/checkout';
import { FORMAT_VERSION } from '../store/store';
import { type CommitMessage, formatMessage } from './commit-message';
import { Draft } from './draft';
import { reportOversized } from './faults';
import type { Heads } from './heads';
import { IdCopy } from './id-copy';
import { type DelayPolicy, Refresher } from './refresher';
import type { RenderedChange } from './rendered-files';
import { schemaFiles } from './schema-files';
import type { SweepJob, SweepQueue } from './sweep-queue';
import { TableWalk } from './table-walk';
import { type Origin, OWN_ORIGIN } from './work';

export const FORMAT_PATH = `${DATABASE_FOLDER}/.format`;

/** A small site is done in one go, however slow its server. */
const ROWS_BEFORE_DEADLINE = 1500;
/** A step that finds nothing to do has still read a page of keys. */
const ROWS_PER_IDLE_STEP = 50;

/** The making of one commit. It needs the store's lock, and ends with `publish` or `stage`. */
export class Recording {
  readonly draft: Draft;
  readonly identities: Identities;
  private readonly referrers: Referrers;
  private readonly refresher: Refresher;
  private sweptRows = 0;

  /** A snapshot of a whole site is not `isDescribed`. */
  constructor(
    readonly data: SiteData,
    readonly ledger: Ledger,
    readonly heads: Heads,
    isDescribed: boolean,
  ) {
    this.draft = new Draft(heads.repository.objects, heads.tree(), data.catalog, isDescribed);
    const copy = new IdCopy(heads.store);
    this.identities = new Identities(ledger, (written) => copy.append(written));
    this.referrers = new Referrers(data, ledger);
    this.refresher = new Refresher(data, this.identities, this.referrers, this.draft);
  }

  /** Makes these files equal to their rows. */
  refresh(keys: readonly EntityKey[], delays: DelayPolicy | null): void {
    this.refresher.refresh(keys, delays, false);
  }

  /** Like `refresh`, for files that have come into the draft without being rendered here: notes what they refer to. */
  reindex(keys: readonly EntityKey[]): void {
    this.refresher.refresh(keys, null, true);
    this.referrers.flush();
  }

  /** Like `refresh`, for files that another server has rendered. */
  place(changes: readonly RenderedChange[], delays: DelayPolicy | null): void {
    for (const change of changes) {
      const table = this.data.catalog.fileTable(change.table);
      const key = change.key;
      if (table === null) continue;
      const mayWait = delays !== null && key !== null && change.text !== null;
      const file = change.text === null ? null : readIni(change.text);
      this.draft.set(table, change.path, file, mayWait ? (rows) => delays.postpones({ table, key }, rows) : null);
    }
  }

  refreshSchema(table: EntityTable): void {
    for (const [path, text] of schemaFiles(this.data, table)) {
      if (text === null) this.draft.tree.remove(path);
      else this.draft.tree.put(path, text);
    }
  }

  /** Works through the queue until it is empty or time is up. */
  sweep(queue: SweepQueue, deadline: Deadline): void {
    let unwritten = 0;
    for (let job = queue.first(); job !== null; job = queue.first()) {
      if (this.sweptRows >= ROWS_BEFORE_DEADLINE && deadline.hasPassed()) return;
      const before = this.sweptRows;
      queue.advance(this.sweepStep(job));
      unwritten += this.sweptRows - before;
      if (unwritten < FILES_PER_TREE_WRITE) continue;
      // Lets go of the folders read so far.
      this.draft.tree.write();
      this.referrers.flush();
      unwritten = 0;
    }
  }

  hasChanges(): boolean {
    return this.draft.tree.write() !== this.draft.baseTree;
  }

  /** Ends the ledger's transaction with a commit on top of the applied one. */
  publish(origin: Origin, message: CommitMessage, otherParents: readonly string[]): string {
    const applied = this.heads.applied();
    if (this.heads.isStaging() || applied === null) this.draft.tree.put(FORMAT_PATH, `${FORMAT_VERSION}\n`);
    const id = this.writeCommit(origin, formatMessage(message), applied === null ? otherParents : [applied, ...otherParents]);
    this.ledger.set('commit', id);
    this.ledger.set('stage', '');
    this.finish();
    this.heads.follow(this.draft);
    return id;
  }

  /** Keeps an unfinished snapshot for the next request to go on with. */
  stage(): void {
    this.ledger.set('stage', this.writeCommit(OWN_ORIGIN, 'Unfinished snapshot\n', []));
    this.finish();
    this.heads.follow();
  }

  /** Ends the ledger's transaction without a commit. */
  finish(): void {
    this.heads.repository.objects.finishPack();
    reportOversized(this.ledger, this.refresher.takeSkipped());
    this.identities.flush();
    this.referrers.flush();
    this.ledger.commit();
  }

  private writeCommit(origin: Origin, message: string, parents: readonly string[]): string {
    const repository = this.heads.repository;
    const tree = this.draft.tree.write();
    const id = repository.writeCommit({ tree, parents, author: signature(origin), committer: signature(OWN_ORIGIN), message });
    this.ledger.set('written', repository.objects.takeRecentlyWritten().join(' '));
    return id;
  }

  private sweepStep(job: SweepJob): string | null {
    const table = this.data.catalog.fileTable(job.table);
    if (table === null) return null;
    if (job.position.phase === 'files' && job.position.after === null) this.refreshSchema(table);
    const step = new TableWalk(this.data, this.identities, this.draft.tree, table).step(job.position);
    for (const path of step.strays) this.draft.set(table, path, null, null);
    const keys = [...step.keys];
    for (const misfit of step.misfits) {
      if (job.onlyAssigns) this.identities.settle(misfit.known, misfit.state);
      else keys.push(misfit.known.id);
    }
    this.refresher.refresh(
      keys.map((key) => ({ table, key })),
      null,
      true,
    );
    this.sweptRows += Math.max(keys.length + step.strays.length, step.last === null ? 1 : ROWS_PER_IDLE_STEP);
    if (job.onlyAssigns) this.identities.release();
    if (this.heads.isStaging() || job.onlyAssigns)
      this.ledger.set('progress', `${this.ledger.getNumber('progress') + step.keys.length}`);
    return step.last;
  }
}

function signature(origin: Origin): Signature {
  return { name: origin.name, email: origin.email, time: time(), zone: '+0000' };
}
