import { type Connection, selectValues } from '../database/connection';
import type { NamedLock } from '../database/named-lock';
import { isId } from '../entities/entity-table';
import { Committer } from '../history/committer';
import { DelayedFiles } from '../history/delayed-files';
import { basePrefix, type Tracker } from '../history/tracker';
import { Work } from '../history/work';
import { Deadline } from '../platform/deadline';
import type { FileLock } from '../store/file-lock';
import { Journal } from './journal';
import { claimHome, lockDatabase, usesQueue } from './queue/home';
import { QueuedRequest } from './queue/queued-request';
import type { WorkLog } from './work-log';

const YEAR = 31536000;
/** The working file that exists while a change is being applied. */
export const APPLYING_FILE = 'applying';

/** One process's turn with the store's lock. */
export class Turn {
  /** Finishes a change that a killed process was applying. It is set from above, since applying builds on this layer. */
  static resumer: ((turn: Turn) => void) | null = null;
  readonly committer: Committer;
  private readonly wasDue: boolean;
  private isBehind = false;
  private databaseLock: NamedLock | null = null;

  private constructor(
    private readonly tracker: Tracker,
    private readonly connection: Connection,
    private readonly lock: FileLock,
  ) {
    this.committer = new Committer(tracker, connection);
    this.wasDue = tracker.alarm.isDue();
  }

  /** Null if the lock stays taken for that long. Call `end` whatever happens. */
  static take(tracker: Tracker, connection: Connection, waitMilliseconds: number): Turn | null {
    const lock = tracker.store.lock(waitMilliseconds);
    if (lock === null) return null;
    const turn = new Turn(tracker, connection, lock);
    const resume = Turn.resumer;
    try {
      if (usesQueue(tracker)) {
        turn.databaseLock = lockDatabase(tracker, connection, waitMilliseconds);
        if (turn.databaseLock === null) {
          turn.end();
          return null;
        }
        claimHome(tracker, connection, false);
        turn.commitRendered();
      }
      // Before any other commit, which would record the half-done rows as someone's edit.
      if (resume !== null && file_exists(tracker.store.workFile(APPLYING_FILE))) resume(turn);
    } catch (error) {
      turn.end();
      throw error;
    }
    return turn;
  }

  /** Does what other requests have left undone, and sets the alarm for what remains. True if nothing does. */
  catchUp(deadline: Deadline): boolean {
    this.isBehind = false;
    for (const journal of this.abandonedLogs()) {
      this.adopt(journal, deadline);
      if (!deadline.hasPassed()) continue;
      this.isBehind = true;
      break;
    }
    if (this.wasDue) this.committer.commitDelayed(time());
    if (!this.committer.catchUp(deadline)) this.isBehind = true;
    this.setAlarm();
    return !this.isBehind;
  }

  /** Call it once a write has gone all the way into history. */
  clearFault(): void {
    const ledger = this.committer.session().ledger;
    ledger.set('fault', '');
    ledger.commit();
  }

  end(): void {
    this.committer.abandon();
    if (this.databaseLock !== null) this.databaseLock.release();
    this.lock.release();
  }

  /** All of them go in before any row is read here, or older files would come to replace newer ones. */
  private commitRendered(): void {
    for (const request of QueuedRequest.rendered(this.connection, basePrefix(this.tracker.db))) {
      this.committer.commit(Work.parse(request.read()), Deadline.inMilliseconds(0));
      request.remove();
      this.clearFault();
    }
  }

  private *abandonedLogs(): Generator<WorkLog> {
    yield* Journal.abandoned(this.tracker.store);
    if (this.databaseLock !== null) yield* QueuedRequest.abandoned(this.connection, basePrefix(this.tracker.db));
  }

  private adopt(journal: WorkLog, deadline: Deadline): void {
    let isDone = false;
    try {
      const work = Work.parse(journal.read());
      // The server finishes a statement even if its client has died.
      const isRunning = this.isBusy(work.connectionId());
      if (work.size() > 0 || work.notes().length > 0) this.committer.commit(work, deadline);
      isDone = !isRunning;
    } finally {
      if (isDone) journal.remove();
      else journal.release();
    }
    if (!isDone) this.isBehind = true;
  }

  private isBusy(connectionId: string): boolean {
    if (connectionId === '0' || !isId(connectionId)) return false;
    const others = `ID = ${connectionId} AND ID <> CONNECTION_ID() AND COMMAND = 'Query'`;
    return selectValues(this.connection, `SELECT ID FROM information_schema.PROCESSLIST WHERE ${others}`).length > 0;
  }

  private setAlarm(): void {
    const alarm = this.tracker.alarm;
    if (this.isBehind) alarm.set(time());
    else if (this.wasDue) alarm.set(new DelayedFiles(this.tracker.store).nextDue() ?? time() + YEAR);
    else alarm.setNoLaterThan(this.committer.earliestDelay());
  }
}
