import type { Connection } from '../database/connection';
import type { TableShape } from '../database/table-shape';
import type { TrackedTable } from '../entities/catalog';
import type { Tracker } from '../history/tracker';
import type { Outcome, SiteSession } from './site-session';
import { type ChangeEvent, WatchedRows } from './watched-rows';

/** Keeps the rows that statements may have changed until their transaction has ended, and then makes the events. */
export class ChangeEvents {
  private readonly tables = new Map<string, WatchedRows>();
  /** The last one that `take` has not acted on. */
  private outcome: Outcome = 'pending';
  /** Committed changes are still waiting, as under a table lock, and a rollback must not drop them. */
  private mayHoldCommitted = false;

  constructor(private readonly tracker: Tracker) {}

  rowsOf(table: TrackedTable, shape: TableShape): WatchedRows {
    const rows = this.tables.get(table.name) ?? new WatchedRows(table, shape);
    this.tables.set(table.name, rows);
    return rows;
  }

  isWaiting(): boolean {
    return this.tables.size > 0;
  }

  follow(outcome: Outcome): void {
    this.outcome = outcome;
    if (outcome === 'committed' || outcome === 'unknown') this.mayHoldCommitted = this.isWaiting();
    if (outcome !== 'rolled-back' || this.mayHoldCommitted) return;
    // Others may change those rows from now on, and their changes are not ours to announce.
    for (const rows of [...this.tables.values()]) {
      if (rows.shape.isTransactional) this.tables.delete(rows.table.name);
    }
  }

  /** The events of all the rows, which it then forgets; or none, while any of them may hold an uncommitted change. */
  take(session: SiteSession): readonly ChangeEvent[] {
    const outcome = this.outcome;
    this.outcome = 'pending';
    if (outcome === 'pending' || !this.isWaiting()) return [];
    const committed = session.committedReader();
    if (committed === null || (outcome === 'unknown' && !this.isSettled(session, committed))) return [];
    const watched = [...this.tables.values()];
    this.tables.clear();
    this.mayHoldCommitted = false;
    const events: ChangeEvent[] = [];
    for (const rows of watched) {
      for (const event of rows.events(this.exists(committed, rows) ? committed : null)) events.push(event);
    }
    return events;
  }

  /** Asking the site's connection would reset its ROW_COUNT(), but the rows themselves tell. */
  private isSettled(session: SiteSession, committed: Connection): boolean {
    if (session.mayReturnToSavepoint()) return false;
    const latest = session.reader(true);
    return [...this.tables.values()].every((rows) => !this.exists(committed, rows) || rows.lookAlike(committed, latest));
  }

  private exists(connection: Connection, rows: WatchedRows): boolean {
    return this.tracker.schema.shape(() => connection, rows.table.name) !== null;
  }
}
