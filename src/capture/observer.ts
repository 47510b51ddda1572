import { DatabaseError } from '../database/connection';
import { withoutErrorHandler } from '../platform/errors';
import { analyse } from '../sql/analyse';
import { toOpaque } from '../sql/opaque';
import type { Insert, Modification, Statement } from '../sql/statement';
import { aside } from './aside';
import { CHANGE_HOOK, ChangeEvents, type FollowUp } from './change-events';
import { readsSessionValues, withPlainSource } from './plain-source';
import { Planner } from './planner';
import type { Recorder } from './recorder';
import type { ChangeEvent } from './watched-rows';
import type { WritePlan } from './write-plan';

/** A statement between its snapshots. */
export interface Observation {
  readonly sql: string;
  readonly statement: Statement;
  readonly plan: WritePlan | null;
  readonly followUps: readonly FollowUp[];
}

/** Takes the snapshots around each statement that may write. Its own faults never reach the site. */
export class Observer {
  private events: ChangeEvents | null = null;
  /** The site has run a SELECT with SQL_CALC_FOUND_ROWS, and has not asked for the number yet. */
  private awaitsFoundRows = false;
  private mayHaveCommitted = false;
  /** BEGIN commits the transaction before it, and has done nothing of its own yet. */
  private hasJustBegun = false;

  constructor(private readonly recorder: Recorder) {}

  /** Tells it of the query before the one that is about to run. */
  noticePrevious(sql: string, wasRead: boolean): void {
    if (wasRead) this.awaitsFoundRows = sql.includes('SQL_CALC_FOUND_ROWS');
  }

  isIgnored(statement: Insert | Modification): boolean {
    try {
      return withoutErrorHandler(() => this.planner(false).isIgnored(statement));
    } catch {
      // The statement goes the long way, where the fault is dealt with.
      return false;
    }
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

  private observe(sql: string, hasRun: boolean): Observation | null {
    let statement: Statement | null = null;
    try {
      if (this.recorder.session.noticeReconnect()) this.events?.dropRolledBack();
      const analysed = analyse(sql, this.recorder.session.dialect());
      const writes = analysed.kind !== 'read' && analysed.kind !== 'transaction' && analysed.kind !== 'use';
      const isWatched = writes && (hasRun || seesEarlierCounts(sql));
      statement = hasRun && writes ? toOpaque(analysed) : this.safeToRepeat(analysed, isWatched);
      if (!writes) return { sql, statement, plan: null, followUps: [] };
      const planner = this.planner(isWatched);
      const plan = planner.plan(statement);
      this.recorder.note(plan.notesBefore());
      return { sql, statement, plan, followUps: hasRun || !has_filter(CHANGE_HOOK) ? [] : this.watch(planner, statement) };
    } catch (error) {
      if (error instanceof Error) this.recorder.noteLoss(error);
      return statement === null ? null : { sql, statement, plan: null, followUps: [] };
    }
  }

  private followUp(observation: Observation, hasFailed: boolean): void {
    const recorder = this.recorder;
    const statement = observation.statement;
    try {
      recorder.session.noticeReconnect();
      this.mayHaveCommitted = true;
      const action = statement.kind === 'transaction' && !hasFailed ? statement.action : '';
      this.hasJustBegun = action === 'begin';
      if (statement.kind === 'opaque' || !['', 'savepoint', 'rollback'].includes(action)) this.events?.notePossibleCommit();
      if (recorder.session.follow(observation.sql, statement, hasFailed)) this.events?.dropRolledBack();
      const plan = observation.plan;
      if (plan === null) return;
      if (statement.kind === 'opaque' && statement.changesSchema) recorder.tracker().schema.forget();
      if (plan.needsOutcome()) recorder.note(plan.notesAfter(recorder.connections.site(), hasFailed));
      if (observation.followUps.length === 0) return;
      const reader = this.planner(true).reader;
      this.events?.after(observation.followUps, recorder.connections.site(), recorder.connections.isSqlite(), reader);
    } catch (error) {
      if (error instanceof Error) recorder.noteLoss(error);
    }
  }

  private committedEvents(): readonly ChangeEvent[] {
    const recorder = this.recorder;
    try {
      if (this.events === null || !this.events.isWaiting() || !this.mayHaveCommitted) return [];
      this.mayHaveCommitted = false;
      const connections = recorder.connections;
      if (this.hasJustBegun) return this.events.take(connections.isSqlite() ? connections.site() : connections.separate());
      if (connections.isSqlite()) return connections.site().inTransaction() ? [] : this.events.take(connections.site());
      if (recorder.session.isSureOfUncommittedWork()) return [];
      // Asking the site's connection would reset its ROW_COUNT(), but the rows themselves tell.
      const isOpen =
        recorder.session.mayHaveUncommittedWork() && this.events.differ(connections.separate(), connections.peeking());
      return isOpen ? [] : this.events.take(connections.separate());
    } catch (error) {
      this.events = null;
      if (error instanceof Error) recorder.noteLoss(error);
      return [];
    }
  }

  private safeToRepeat(statement: Statement, isWatched: boolean): Statement {
    if (statement.kind !== 'update' && statement.kind !== 'delete') return statement;
    const connections = this.recorder.connections;
    const session = this.recorder.session;
    const isUnsafe = connections.isSqlite()
      ? connections.site().inTransaction()
      : readsSessionValues(statement, session.dialect()) && session.readsElsewhere(isWatched || this.awaitsFoundRows);
    return isUnsafe ? withPlainSource(statement, connections.site()) : statement;
  }

  private watch(planner: Planner, statement: Statement): readonly FollowUp[] {
    if (this.events === null) this.events = new ChangeEvents(this.recorder.tracker());
    try {
      return this.events.before(planner, statement);
    } catch (error) {
      // A statement that our snapshot cannot repeat is all but certain to fail as well.
      if (error instanceof DatabaseError) return [];
      throw error;
    }
  }

  private planner(isWatched: boolean): Planner {
    return new Planner(this.recorder.tracker(), () => this.recorder.session.reader(isWatched || this.awaitsFoundRows));
  }
}

/** It asks about the statement before it, or wpdb may refuse its text and so leave that one the server's last. */
function seesEarlierCounts(sql: string): boolean {
  return (sql.length < 4000 && /(?:ROW_COUNT|FOUND_ROWS)\s*\(/i.test(sql)) || quietly(preg_match('//u', sql)) !== 1;
}
