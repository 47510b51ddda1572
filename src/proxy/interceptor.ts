import { aside } from '../capture/aside';
import { type Observation, Observer } from '../capture/observer';
import type { Patience, Recorder } from '../capture/recorder';
import { withoutErrorHandler } from '../platform/errors';
import { isPlainRead } from '../sql/read-check';
import type { Insert, Modification } from '../sql/statement';

/** One call of query(). Calls nest when a `query` filter runs queries of its own. */
class Call {
  /** As the last `query` filter left it. */
  finalSql: string | null = null;
  observation: Observation | null = null;

  constructor(
    readonly db: wpdb,
    readonly sql: unknown,
    readonly isIgnored: boolean,
  ) {}
}

const IN_PASSING: Patience = { lockMilliseconds: 2000, workMilliseconds: 1000 };
const NOTES_PER_COMMIT = 5000;

/** Gets hold of each statement that may write at the last moment: after the `query` filter, before the server. */
export class Interceptor {
  private readonly calls: Call[] = [];
  private readonly observer: Observer;
  private readonly lastFilter: (sql: unknown) => unknown;
  /** The depth at which the next statement is known to touch only ignored rows; -1 if it is not. */
  private ignoredDepth = -1;
  private hasRequestEnded = false;

  constructor(readonly recorder: Recorder) {
    this.observer = new Observer(recorder);
    this.lastFilter = (sql) => this.see(sql);
  }

  /** Whether even a read has to pass through `enter` and `leave`. */
  isBusy(): boolean {
    return this.calls.length > 0 || this.ignoredDepth !== -1;
  }

  /** Announces the statement that insert(), update() or the like will run, which saves parsing it. Null takes that back. */
  expect(statement: Insert | Modification | null): void {
    this.noticePrevious(this.recorder.db);
    this.ignoredDepth = statement !== null && this.observer.isIgnored(statement) ? this.calls.length : -1;
  }

  enter(db: wpdb, sql: unknown): void {
    const isExpected = this.ignoredDepth === this.calls.length && typeof sql === 'string' && !isPlainRead(sql);
    if (isExpected) this.ignoredDepth = -1;
    this.noticePrevious(db);
    if (this.calls.length === 0) add_filter('query', this.lastFilter, PHP_INT_MAX);
    this.calls.push(new Call(db, sql, isExpected));
  }

  leave(hasFailed: boolean): void {
    const call = this.calls.pop();
    if (this.calls.length === 0) remove_filter('query', this.lastFilter, PHP_INT_MAX);
    if (call === undefined) return;
    if (call.observation !== null) this.observer.after(call.observation, hasFailed);
    const sql = call.db.last_query;
    // Another drop-in may skip the filter, or rewrite the statement after it.
    if (!hasFailed && sql !== null && sql !== call.finalSql) this.noticeLate(sql);
    if (this.calls.length === 0) this.afterStatement();
  }

  /** For a statement that has run without `enter`: a read that a filter has turned into a write. */
  noticeLate(sql: string): void {
    const observation = isPlainRead(sql) ? null : this.observer.before(sql, true);
    if (observation !== null) this.observer.after(observation, false);
  }

  /** A commit would make the SQLite driver forget what FOUND_ROWS() is to answer. */
  afterRead(): void {
    if (this.recorder.hasWork() && !this.recorder.connections.isSqlite()) this.afterStatement();
  }

  /** Fires what is ready to be fired, and lets a long process commit as it goes. */
  private afterStatement(): void {
    this.observer.announce();
    const recorder = this.recorder;
    const isDue = this.hasRequestEnded
      ? recorder.hasOldWork(0, 0)
      : recorder.hasOldWork(PHP_SAPI === 'cli' ? 5 : 30, NOTES_PER_COMMIT);
    if (!isDue || recorder.session.mayHaveUncommittedWork() || did_action('plugins_loaded') === 0) return;
    try {
      withoutErrorHandler(() => aside(recorder, () => recorder.flush(IN_PASSING, true)));
    } catch (error) {
      if (error instanceof Error) recorder.noteLoss(error);
    }
  }

  /** At the request's end: fires the events whose commit no later statement has shown. */
  announceRest(): void {
    this.observer.announceRest();
  }

  /** No later moment is certain to come, so each further write is committed at once. */
  endRequest(): void {
    this.hasRequestEnded = true;
  }

  /** After `exit` or a fatal error in the middle of a query, its call never ends. */
  forgetCalls(): void {
    if (this.calls.length > 0) remove_filter('query', this.lastFilter, PHP_INT_MAX);
    this.calls.splice(0);
    this.ignoredDepth = -1;
  }

  private noticePrevious(db: wpdb): void {
    const previous = db.last_query;
    if (previous !== null) this.observer.noticePrevious(previous, isPlainRead(previous));
  }

  private see(sql: unknown): unknown {
    const call = this.calls[this.calls.length - 1];
    if (call === undefined || call.finalSql !== null || typeof sql !== 'string') return sql;
    call.finalSql = sql;
    if (sql === '' || isPlainRead(sql)) return sql;
    const original = call.sql;
    const isUntouched =
      call.isIgnored &&
      typeof original === 'string' &&
      (sql === original || sql === this.recorder.db.remove_placeholder_escape(original));
    if (!isUntouched) call.observation = this.observer.before(sql, false);
    return sql;
  }
}
