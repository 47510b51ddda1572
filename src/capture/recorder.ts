import type { Connection } from '../database/connection';
import { Connections } from '../database/connections';
import { Ledger } from '../database/ledger';
import { reportFault } from '../history/faults';
import { NotInstalledError } from '../history/session';
import { basePrefix, Tracker } from '../history/tracker';
import type { Note } from '../history/work';
import { Deadline } from '../platform/deadline';
import { LONG_WAIT_MILLISECONDS, StoreBusyError } from '../store/store';
import { packIfNeeded } from './auto-pack';
import { Journal } from './journal';
import { PendingWork } from './pending-work';
import { otherHome, usesQueue } from './queue/home';
import { isCron } from './request-origin';
import { SiteSession } from './site-session';
import { Turn } from './turn';

/** How long a process may keep others, or its visitor, waiting. */
export interface Patience {
  readonly lockMilliseconds: number;
  readonly workMilliseconds: number;
}

/** A store that keeps failing must not fill the disk with journals. */
const MOST_JOURNALS = 2000;

/** Collects this request's notes, and has them committed. Its faults are reported, never thrown. */
export class Recorder {
  readonly connections: Connections;
  session: SiteSession;
  private opened: Tracker | null = null;
  private pending: PendingWork | null = null;
  /** Set once a write has gone by without a note. */
  private loss: Error | null = null;
  private isFlushing = false;

  constructor(
    readonly db: wpdb,
    private readonly dropIn: string,
  ) {
    this.connections = new Connections(db);
    this.session = new SiteSession(this.connections, this.connections.databaseName());
  }

  /** Throws if the store cannot be opened. */
  tracker(): Tracker {
    if (this.opened === null) this.opened = Tracker.open(this.db, this.connections, this.dropIn);
    return this.opened;
  }

  openedTracker(): Tracker | null {
    return this.opened;
  }

  note(notes: readonly Note[]): void {
    if (notes.length === 0) return;
    if (this.pending === null) this.pending = new PendingWork(this.tracker());
    this.pending.add(notes, this.session.threadId());
  }

  /** A write has run that we could not follow. */
  noteLoss(error: Error): void {
    if (this.loss === null) this.loss = error;
    try {
      if (this.opened !== null) this.note([{ kind: 'table', table: '*', text: '' }]);
      this.pending?.noteFault();
    } catch {
      // The loss is reported when the request ends.
    }
  }

  hasWork(): boolean {
    return this.pending !== null || this.loss !== null;
  }

  /** Whether there is work that no flush has tried yet. */
  hasNewWork(): boolean {
    return this.pending !== null && this.pending.newNotes() > 0;
  }

  /** Whether a long process should commit now and not at its end. */
  hasOldWork(seconds: number, notes: number): boolean {
    const pending = this.pending;
    return pending !== null && !this.isFlushing && (pending.startedAt + seconds <= time() || pending.newNotes() >= notes);
  }

  /** Commits this request's work and whatever else is due. `mayAskCounts`: the site may yet ask about its last statement. */
  flush(patience: Patience, mayAskCounts: boolean): void {
    if (this.isFlushing) return;
    this.isFlushing = true;
    const pending = this.pending;
    const loss = this.loss;
    this.pending = null;
    this.loss = null;
    try {
      if (loss !== null && this.opened === null) throw loss;
      const fault = loss ?? pending?.journalFailure() ?? null;
      if (!this.commit(pending, patience, mayAskCounts)) this.putOff(pending);
      if (fault !== null) this.report(fault, false);
    } catch (error) {
      this.fail(error, pending, loss !== null);
    } finally {
      this.isFlushing = false;
    }
  }

  /** Runs a command's work with the lock, once history has caught up with every finished request. Throws. */
  exclusively<T>(work: (turn: Turn) => T): T {
    const connection = this.session.committer(false);
    if (connection === null) throw new Error('A transaction or table lock is still open on this connection');
    const turn = Turn.take(this.tracker(), connection, LONG_WAIT_MILLISECONDS);
    if (turn === null) throw new StoreBusyError();
    const wasFlushing = this.isFlushing;
    this.isFlushing = true;
    try {
      const pending = this.pending;
      if (pending !== null) {
        turn.committer.commit(pending.work, Deadline.inMilliseconds(1000));
        pending.discard();
        this.pending = null;
      }
      return work(turn);
    } finally {
      turn.end();
      this.isFlushing = wasFlushing;
    }
  }

  /** False if the work is not, or not for certain, in history yet. */
  private commit(pending: PendingWork | null, patience: Patience, mayAskCounts: boolean): boolean {
    const tracker = this.tracker();
    const connection = this.session.committer(mayAskCounts);
    // Without plugins, their filters would not be asked.
    if (connection === null || (did_action('plugins_loaded') === 0 && tracker.definitions().hookFiles.length > 0)) return false;
    const isSettled = mayAskCounts || !this.hasOpenTransaction(connection);
    let isDone = isSettled;
    if (!usesQueue(tracker)) {
      isDone = this.takeTurn(connection, pending, patience, isSettled) && isSettled;
    } else {
      if (pending !== null && isSettled) pending.queue(connection, patience.lockMilliseconds);
      if (isCron() && otherHome(tracker, Ledger.read(connection, basePrefix(this.db))) === null) {
        this.takeTurn(connection, null, patience, true);
      }
    }
    if (mayAskCounts) tracker.reload();
    return isDone;
  }

  /** False if the lock was not to be had. */
  private takeTurn(connection: Connection, pending: PendingWork | null, patience: Patience, isSettled: boolean): boolean {
    const tracker = this.tracker();
    const turn = Turn.take(tracker, connection, pending === null && !isCron() ? 0 : patience.lockMilliseconds);
    if (turn === null) return false;
    try {
      const deadline = Deadline.inMilliseconds(patience.workMilliseconds);
      if (isCron()) tracker.schema.forget();
      if (pending !== null) {
        pending.updateOrigin();
        turn.committer.commit(pending.work, deadline);
        if (isSettled) pending.discard();
      }
      if (turn.catchUp(deadline) && isCron()) turn.committer.audit(deadline);
      if (pending !== null && pending.isFaultless()) turn.clearFault();
    } finally {
      turn.end();
    }
    packIfNeeded(tracker.store, Deadline.inMilliseconds(patience.workMilliseconds));
    return true;
  }

  /** A transaction that is still open may yet be committed, with rows that our commit could not see. */
  private hasOpenTransaction(used: Connection): boolean {
    if (!this.connections.isOwn(used) || !this.connections.isConnected()) return false;
    try {
      return this.connections.site().inTransaction();
    } catch {
      return false;
    }
  }

  /** The work stays with this process, and in its journal for the next writer. */
  private putOff(pending: PendingWork | null): void {
    if (pending === null) return;
    const failure = pending.journalFailure();
    if (failure !== null) this.report(failure, true);
    this.tracker().alarm.ringNow();
    if (this.pending === null) {
      pending.restart();
      this.pending = pending;
    } else {
      pending.leaveToOthers();
    }
  }

  private fail(error: unknown, pending: PendingWork | null, hasLostWrites: boolean): void {
    const store = this.opened?.store ?? null;
    const isDropped = error instanceof NotInstalledError || (store !== null && Journal.count(store) > MOST_JOURNALS);
    if (pending !== null && isDropped) pending.discard();
    else if (pending !== null) pending.leaveToOthers();
    if (error instanceof NotInstalledError) return;
    if (this.opened !== null) this.opened.alarm.ringNow();
    this.report(error, hasLostWrites || isDropped || (pending?.journalFailure() ?? null) !== null);
  }

  private report(error: unknown, hasLostWrites: boolean): void {
    reportFault(() => this.session.committer(true) ?? this.connections.separate(), basePrefix(this.db), error, hasLostWrites);
  }
}
