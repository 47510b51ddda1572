import { type Note, Work } from '../history/work';
import type { Store } from '../store/store';
import { Journal } from './journal';
import { anonymousOrigin, loggedInOrigin } from './request-origin';

/** This request's uncommitted work, with the journal that outlives the request if it dies. */
export class PendingWork {
  readonly work = new Work();
  startedAt = time();
  private journal: Journal | null = null;
  private failure: Error | null = null;
  private triedSize = 0;
  private userName: string | null = null;

  constructor(private readonly store: Store) {}

  add(notes: readonly Note[], connectionId: number): void {
    let lines = '';
    for (const note of notes) lines += this.work.add(note);
    if (lines === '') return;
    lines = this.originLine() + this.work.add({ kind: 'connection', table: '', text: `${connectionId}` }) + lines;
    if (this.failure !== null) return;
    try {
      if (this.journal === null) this.journal = Journal.create(this.store);
      this.journal.append(lines);
    } catch (error) {
      if (!(error instanceof Error)) throw error;
      this.failure = error;
    }
  }

  /** A login names its user only after its first writes. */
  updateOrigin(): void {
    this.originLine();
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

  private originLine(): string {
    const user = loggedInOrigin();
    if (this.userName !== null && (user === null || user.name === this.userName)) return '';
    this.userName = user?.name ?? '';
    return this.work.add({ kind: 'origin', table: '', text: serialize(user ?? anonymousOrigin()) });
  }
}
