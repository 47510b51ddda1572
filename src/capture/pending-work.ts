import type { Connection } from '../database/connection';
import { basePrefix, type Tracker } from '../history/tracker';
import { type Note, Work } from '../history/work';
import { Journal } from './journal';
import { handOver } from './queue/hand-over';
import { usesQueue } from './queue/home';
import { QueuedRequest } from './queue/queued-request';
import { anonymousOrigin, loggedInOrigin } from './request-origin';
import type { WorkLog } from './work-log';

/** This request's uncommitted work, with the journal that outlives the request if it dies. */
export class PendingWork {
  readonly work = new Work();
  startedAt = time();
  private journal: WorkLog | null = null;
  private failure: Error | null = null;
  private hasFault = false;
  private triedSize = 0;
  private userName: string | null = null;

  constructor(private readonly tracker: Tracker) {}

  add(notes: readonly Note[], connectionId: number): void {
    let lines = '';
    for (const note of notes) lines += this.work.add(note);
    if (lines === '') return;
    this.append(this.originLine() + this.work.add({ kind: 'connection', table: '', text: `${connectionId}` }) + lines);
  }

  /** A login names its user only after its first writes. */
  updateOrigin(): void {
    const line = this.originLine();
    if (line !== '') this.append(line);
  }

  /** With several servers, leaves the work to the one that keeps the history. */
  queue(connection: Connection, waitMilliseconds: number): void {
    this.updateOrigin();
    const entry = this.journal;
    if (entry instanceof QueuedRequest && this.failure === null)
      handOver(this.tracker, connection, this.work, entry, waitMilliseconds);
    if (this.failure !== null) throw this.failure;
    this.leaveToOthers();
  }

  noteFault(): void {
    this.hasFault = true;
  }

  isFaultless(): boolean {
    return !this.hasFault && this.failure === null;
  }

  /** Why the journal lacks some of the work, if it does. */
  journalFailure(): Error | null {
    return this.failure;
  }

  /** Lets as much time pass again before the next try. */
  restart(): void {
    this.startedAt = time();
    this.triedSize = this.work.size();
  }

  newNotes(): number {
    return this.work.size() - this.triedSize;
  }

  discard(): void {
    if (this.journal !== null) this.journal.remove();
    this.journal = null;
  }

  leaveToOthers(): void {
    if (this.journal !== null) this.journal.release();
    this.journal = null;
  }

  private append(lines: string): void {
    if (this.failure !== null) return;
    const tracker = this.tracker;
    try {
      this.journal ??= usesQueue(tracker)
        ? QueuedRequest.create(tracker.connections.connect(), basePrefix(tracker.db))
        : Journal.create(tracker.store);
      this.journal.append(lines);
    } catch (error) {
      if (!(error instanceof Error)) throw error;
      this.failure = error;
    }
  }

  private originLine(): string {
    const user = loggedInOrigin();
    if (this.userName !== null && (user === null || user.name === this.userName)) return '';
    this.userName = user?.name ?? '';
    return this.work.add({ kind: 'origin', table: '', text: serialize(user ?? anonymousOrigin()) });
  }
}
