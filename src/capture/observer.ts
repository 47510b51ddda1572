import { withoutErrorHandler } from '../platform/errors';
import { analyse } from '../sql/analyse';
import type { Dialect } from '../sql/dialect';
import { toOpaque } from '../sql/opaque';
import type { Insert, Modification, Statement } from '../sql/statement';
import { aside } from './aside';
import { ChangeEvents } from './change-events';
import { readsSessionValues, withPlainSource } from './plain-source';
import { Planner } from './planner';
import type { Recorder } from './recorder';
import { RowSnapshots } from './row-snapshots';
import { SnapshotReader } from './snapshot-reader';
import { CHANGE_HOOK, type ChangeEvent } from './watched-rows';
import type { WritePlan } from './write-plan';

/** A statement between its snapshots. */
export interface Observation {
  readonly sql: string;
  readonly statement: Statement;
  readonly plan: WritePlan | null;
  readonly snapshots: RowSnapshots | null;
}

/** Takes the snapshots around each statement that may write. Its own faults never reach the site. */
export class Observer {
  private events: ChangeEvents | null = null;
  /** The site has run a SELECT with SQL_CALC_FOUND_ROWS, and has not asked for the number yet. */
  private awaitsFoundRows = false;

  constructor(private readonly recorder: Recorder) {}

  /** Tells it of the query before the one that is about to run. */
  noticePrevious(sql: string, wasRead: boolean): void {
    if (wasRead) this.awaitsFoundRows = sql.includes('SQL_CALC_FOUND_ROWS');
  }

  isIgnored(statement: Insert | Modification): boolean {
    return withoutErrorHandler(() => this.changesNothing(statement, this.readerFor('', false)));
  }

  /** `hasRun`: it was found out too late for a snapshot. */
  before(sql: string, hasRun: boolean): Observation | null {
    return withoutErrorHandler(() => this.observe(sql, hasRun));
  }

  after(observation: Observation, hasFailed: boolean): void {
    withoutErrorHandler(() => this.followUp(observation, hasFailed));
  }

  /** Fires `vp_entity_changed` for all that has been committed. What a listener throws is the site's to handle. */
  announce(): void {
    if (this.events === null) return;
    const events = withoutErrorHandler(() => this.committedEvents());
    if (events.length === 0) return;
    aside(this.recorder, () => {
      for (const event of events) do_action(CHANGE_HOOK, event.entity, event.before, event.after);
    });
  }

  /** For when no statement will follow to show that a table lock or a transaction has ended. */
  announceRest(): void {
    if (this.events === null || !this.events.isWaiting()) return;
    try {
      this.events.follow(this.recorder.session.verify());
    } catch {
      // The site has closed its connection.
      return;
    }
    this.announce();
  }

  private observe(sql: string, hasRun: boolean): Observation | null {
    const session = this.recorder.session;
    let statement: Statement | null = null;
    try {
      if (session.noticeReconnect()) this.events?.follow('rolled-back');
      const dialect = session.dialect();
      statement = analyse(sql, dialect);
      if (statement.kind !== 'read' && statement.kind !== 'transaction' && statement.kind !== 'use') {
        return this.observeWrite(sql, hasRun ? toOpaque(statement) : statement, dialect, hasRun);
      }
    } catch (error) {
      if (error instanceof Error) this.recorder.noteLoss(error);
    }
    return statement === null ? null : { sql, statement, plan: null, snapshots: null };
  }

  private observeWrite(sql: string, written: Statement, dialect: Dialect, hasRun: boolean): Observation {
    const reader = this.readerFor(sql, hasRun);
    if (this.changesNothing(written, reader)) return { sql, statement: written, plan: null, snapshots: null };
    const events = !hasRun && has_filter(CHANGE_HOOK) ? this.eventsBefore(reader) : null;
    const statement = this.repeatableForm(written, dialect, reader);
    const plan = this.planner(reader).plan(statement);
    this.recorder.note(plan.notesBefore());
    if (events === null) return { sql, statement, plan, snapshots: null };
    const snapshots = new RowSnapshots(this.recorder.tracker(), () => reader.connection(), events);
    reader.discreetly(() => snapshots.before(statement));
    return { sql, statement, plan, snapshots };
  }

  private followUp(observation: Observation, hasFailed: boolean): void {
    const recorder = this.recorder;
    const { statement, plan, snapshots } = observation;
    try {
      recorder.session.noticeReconnect();
      const outcome = recorder.session.follow(observation.sql, statement, hasFailed);
      this.events?.follow(outcome);
      if (plan === null) return;
      if (statement.kind === 'opaque' && statement.changesSchema) recorder.tracker().schema.forget();
      if (plan.needsOutcome()) recorder.note(plan.notesAfter(recorder.connections.site(), hasFailed));
      snapshots?.after(recorder.connections.site(), this.readerFor('', true));
    } catch (error) {
      if (error instanceof Error) recorder.noteLoss(error);
    }
  }

  /** History does not depend on when a transaction ends, but events do, so for them it is worth asking the server. */
  private eventsBefore(reader: SnapshotReader): ChangeEvents {
    const events = this.events ?? new ChangeEvents(this.recorder.tracker());
    this.events = events;
    if (!reader.mayAskCounts()) events.follow(this.recorder.session.verify());
    return events;
  }

  private committedEvents(): readonly ChangeEvent[] {
    try {
      return this.events?.take(this.recorder.session) ?? [];
    } catch (error) {
      this.events = null;
      if (error instanceof Error) this.recorder.noteLoss(error);
      return [];
    }
  }

  private changesNothing(statement: Statement, reader: SnapshotReader): boolean {
    if (statement.kind !== 'insert' && statement.kind !== 'update' && statement.kind !== 'delete') return false;
    try {
      return this.planner(reader).isIgnored(statement);
    } catch {
      // The statement goes the long way, where the fault is dealt with.
      return false;
    }
  }

  private repeatableForm(statement: Statement, dialect: Dialect, reader: SnapshotReader): Statement {
    if (statement.kind !== 'update' && statement.kind !== 'delete') return statement;
    const connections = this.recorder.connections;
    const isUnsafe = connections.isSqlite()
      ? connections.site().inTransaction()
      : readsSessionValues(statement, dialect) && reader.isElsewhere();
    return isUnsafe ? withPlainSource(statement, connections.site()) : statement;
  }

  private readerFor(sql: string, hasRun: boolean): SnapshotReader {
    return new SnapshotReader(this.recorder.session, sql, hasRun || this.awaitsFoundRows);
  }

  private planner(reader: SnapshotReader): Planner {
    return new Planner(this.recorder.tracker(), () => reader.unnoticed());
  }
}
