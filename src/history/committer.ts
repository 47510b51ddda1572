import { type Connection, DatabaseError } from '../database/connection';
import { Ledger } from '../database/ledger';
import { type EntityKey, MAIN_SITE } from '../entities/entity-table';
import { Identities } from '../entities/identities';
import { ChangedTableError } from '../entities/site-data';
import { isDamage } from '../git/errors';
import type { Deadline } from '../platform/deadline';
import { logFault, messageOf } from '../platform/errors';
import { wereTablesReplaced } from './coverage';
import { DelayedFiles } from './delayed-files';
import { Delays } from './delays';
import { describe, ownAction } from './describe';
import { type DetectedAction, detectActions } from './detect-actions';
import { CommitFiles } from './files/commit-files';
import { saveDeletedFiles } from './files/existing-files';
import { Heads } from './heads';
import type { Recording } from './recording';
import { unpublishedActions } from './reported-actions';
import { Session } from './session';
import { SweepQueue } from './sweep-queue';
import type { Tracker } from './tracker';
import { type Origin, OWN_ORIGIN, type ReportedAction, type Work } from './work';
import { scopeOf, sitesOf } from './work-scope';

const DAY = 86400;

/** Turns what requests have done into commits. It lives for one turn with the store's lock. */
export class Committer {
  private current: Session | null = null;
  private delayedUntil: number | null = null;

  constructor(
    private readonly tracker: Tracker,
    private readonly connection: Connection,
  ) {}

  /** For work that is not one of the methods here, such as an undo. */
  session(): Session {
    return this.sessionFor(sitesOf(this.tracker.catalog(), []));
  }

  /** One commit, or none if nothing differs. Comparisons of whole tables that outlast the deadline are queued. */
  commit(work: Work, deadline: Deadline): void {
    this.withRecovery((isRetry) => this.commitWork(work, deadline, isRetry));
  }

  /** Goes on with the snapshot or the queued comparisons. True once there are none left. */
  catchUp(deadline: Deadline): boolean {
    this.withRecovery(() => {
      const session = this.session();
      if (session.queue.first() !== null || session.isSnapshotting()) this.sweep(session, session.queue, 'sweeps', deadline);
      else session.ledger.commit();
    });
    return this.session().queue.first() === null;
  }

  /** Commits the frequently written rows that are due by then. */
  commitDelayed(moment: number): void {
    const delayed = new DelayedFiles(this.tracker.store);
    const files = delayed.dueBy(this.tracker.catalog(), moment);
    if (files.length === 0) return;
    this.withRecovery(() => {
      const session = this.session();
      if (session.isSnapshotting()) return;
      const recording = session.record();
      recording.refresh(files, null);
      this.publish(recording, OWN_ORIGIN, []);
      for (const file of files) delayed.remove(file);
    });
  }

  /** A slice of the daily comparison of everything, which finds the writes that went past wpdb. */
  audit(deadline: Deadline): void {
    this.withRecovery(() => {
      const session = this.session();
      const queue = SweepQueue.parse(session.ledger.get('audit'));
      if (session.isSnapshotting()) return;
      const isReplaced = !this.tracker.connections.isSqlite() && wereTablesReplaced(session.ledger, session.data);
      if (!isReplaced && queue.first() === null && session.ledger.getNumber('audited') + DAY > time()) return;
      if (isReplaced || queue.first() === null) {
        queue.add(session.allTables(), false);
        session.ledger.set('oversized', '');
      }
      this.sweep(session, queue, 'audit', deadline);
    });
  }

  /** When the first of the files that this committer has held back is due. */
  earliestDelay(): number | null {
    return this.delayedUntil;
  }

  /** Drops whatever is half done. */
  abandon(): void {
    const session = this.current;
    this.current = null;
    if (session === null) return;
    session.ledger.rollBack();
    session.heads.repository.objects.abandonPack();
  }

  private sessionFor(siteIds: readonly number[]): Session {
    if (this.current !== null && siteIds.length === 1) return this.current;
    const session = Session.open(this.tracker, this.connection, siteIds);
    this.current = session;
    return session;
  }

  private commitWork(work: Work, deadline: Deadline, asTables: boolean): void {
    const notes = work.notes();
    const session = this.sessionFor(sitesOf(this.tracker.catalog(), notes));
    if (notes.some((note) => note.kind === 'table' || note.kind === 'schema')) this.tracker.schema.forget();
    const rendered = work.renderedFiles();
    const scope = scopeOf(session.data, rendered === null ? notes : [], asTables);
    const tables = scope.isEverything ? session.allTables() : scope.tables;
    const isSnapshotting = session.isSnapshotting();
    const isFresh = isSnapshotting && !session.heads.isStaging();
    saveDeletedFiles(session, work);
    const recording = session.record();
    for (const table of scope.schemas) recording.refreshSchema(table);
    if (isSnapshotting) {
      // A snapshot that has not begun will come by every row anyway.
      if (!isFresh) {
        session.queue.add(tables, false);
        recording.refresh(scope.files, null);
        recording.place(rendered ?? [], null);
      }
      this.continueSnapshot(session, recording, deadline);
      if (!session.isSnapshotting() && work.actions().length > 0) this.commitWork(work, deadline, asTables);
      return;
    }
    const delays = new Delays(this.tracker.store, work.origin());
    recording.refresh(scope.files, delays);
    recording.place(rendered ?? [], delays);
    const flooded: readonly EntityKey[] = recording.draft.changes().length > 0 ? delays.floodedFiles() : [];
    if (rendered === null) recording.refresh(flooded, null);
    else
      recording.place(
        rendered.filter((file) => flooded.some((key) => key.table.name === file.table && key.key === file.key)),
        null,
      );
    const own = new SweepQueue();
    own.add(tables, false);
    recording.sweep(own, deadline);
    own.add(new CommitFiles(recording, this.tracker.store).addRequested(work), false);
    recording.sweep(own, deadline);
    session.queue.append(own.remaining());
    session.saveQueue();
    if (work.unanalysedStatements() > 0) {
      session.ledger.set('reconciled', `${session.ledger.getNumber('reconciled') + work.unanalysedStatements()}`);
    }
    this.publish(recording, work.origin(), unpublishedActions(session.ledger, work));
    delays.learnFrom(recording.draft.changes());
    const due = delays.earliestDue();
    if (due !== null) this.delayedUntil = Math.min(this.delayedUntil ?? due, due);
  }

  private sweep(session: Session, queue: SweepQueue, name: string, deadline: Deadline): void {
    const isSnapshotting = session.isSnapshotting();
    const recording = session.record();
    if (isSnapshotting) {
      this.continueSnapshot(session, recording, deadline);
      return;
    }
    recording.sweep(queue, deadline);
    session.ledger.set(name, queue.format());
    if (name === 'audit' && queue.first() === null) session.ledger.set('audited', `${time()}`);
    const reconcile: ReportedAction = {
      action: ownAction('reconcile', '').action,
      siteId: MAIN_SITE,
      files: [],
      isForced: false,
      token: '',
    };
    this.publish(recording, OWN_ORIGIN, recording.hasChanges() ? [reconcile] : []);
  }

  private continueSnapshot(session: Session, recording: Recording, deadline: Deadline): void {
    recording.sweep(session.queue, deadline);
    session.saveQueue();
    const applied = session.heads.applied();
    if (session.queue.first() !== null) {
      recording.stage();
    } else if (applied !== null && recording.draft.tree.write() === session.heads.repository.readCommit(applied).tree) {
      session.ledger.set('stage', '');
      recording.finish();
      session.heads.follow();
    } else {
      const action = applied === null ? ownAction('activate', VPDB_VERSION) : ownAction('reconcile', '');
      recording.publish(OWN_ORIGIN, describe(session.data.catalog.definitions, [action], 0), []);
    }
  }

  private publish(recording: Recording, origin: Origin, reported: readonly ReportedAction[]): void {
    const changes = recording.draft.changes();
    new CommitFiles(recording, this.tracker.store).addAttachments();
    if (!recording.hasChanges() && reported.length === 0) {
      recording.finish();
      return;
    }
    const forced = reported.filter((item) => item.isForced);
    const outside = (forced.length > 0 ? forced : reported).map((item): DetectedAction => ({
      action: item.action,
      entity: null,
    }));
    const actions = forced.length > 0 ? outside : [...outside, ...detectActions(recording, changes)];
    recording.publish(origin, describe(recording.data.catalog.definitions, actions, recording.draft.undescribedFiles()), []);
  }

  /** Tries once more after mending what the failure points to. */
  private withRecovery(attempt: (isRetry: boolean) => void): void {
    try {
      attempt(false);
    } catch (error) {
      this.abandon();
      if (!this.mend(error)) throw error;
      attempt(true);
    }
  }

  private mend(error: unknown): boolean {
    if (!isDamage(error) && !(error instanceof DatabaseError) && !(error instanceof ChangedTableError)) return false;
    this.tracker.schema.forget();
    const ledger = Ledger.open(this.connection, this.tracker.catalog().basePrefix);
    if (!isDamage(error)) {
      ledger.createTables();
      if (new Identities(ledger).isEmpty()) ledger.set('commit', '');
      ledger.commit();
      return true;
    }
    const whole = Heads.repair(this.tracker.store.repository());
    const notice = `${messageOf(error)}. History goes on from ${whole ?? 'nothing'}, the last whole commit.`;
    logFault(notice);
    ledger.set('recovery', `${time()} ${notice}`);
    for (const name of ['commit', 'stage', 'written']) ledger.set(name, '');
    ledger.commit();
    return true;
  }
}
