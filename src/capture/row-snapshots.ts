import { type Connection, DatabaseError, quoteName } from '../database/connection';
import { ANY_TABLE } from '../database/side-effects';
import { MAIN_SITE } from '../entities/entity-table';
import type { Tracker } from '../history/tracker';
import { logFault } from '../platform/errors';
import { toOpaque } from '../sql/opaque';
import type { Insert, Modification, Statement } from '../sql/statement';
import type { ChangeEvents } from './change-events';
import { exclusionCondition } from './exclusion-condition';
import { changesOthers, collisionCondition, getsNewId, insertedRows, namesId, newIdCondition } from './inserted-rows';
import { storedText } from './literals';
import { MOST_ROWS, snapshotQuery, type TrackedTarget } from './plan-modification';
import { Planner } from './planner';
import type { SnapshotReader } from './snapshot-reader';
import { CHANGE_HOOK, type RowOrigin, type WatchedRows } from './watched-rows';

const NOT_LOCKED = 1100;

/** Finds, once a statement has run, the rows that it has added. */
interface FollowUp {
  readonly rows: WatchedRows;
  /** Empty for the whole table. */
  readonly condition: string;
  /** The condition holds for other writers' new rows too: ours start at the statement's insert ID. */
  readonly newIds: string | null;
  readonly origin: RowOrigin;
}

/** The snapshots of whole rows around one statement. They are taken only while someone listens. */
export class RowSnapshots {
  private readonly followUps: FollowUp[] = [];
  private readonly planner: Planner;

  constructor(
    private readonly tracker: Tracker,
    reader: () => Connection,
    private readonly events: ChangeEvents,
  ) {
    this.planner = new Planner(tracker, reader);
  }

  before(statement: Statement): void {
    if (statement.kind !== 'insert' && statement.kind !== 'update' && statement.kind !== 'delete') {
      this.watchTables(this.planner.opaqueTables(toOpaque(statement)));
      return;
    }
    try {
      this.watchTables(this.planner.indirectTables(statement));
      if (statement.kind === 'insert') this.watchInsert(statement);
      else for (const tracked of this.planner.targets(statement)) this.watchTarget(statement, tracked);
    } catch (error) {
      if (!(error instanceof DatabaseError)) throw error;
      // The statement may still succeed: only the site's connection sees its temporary tables, for one.
      this.watchTables(this.planner.opaqueTables(toOpaque(statement)));
    }
  }

  /** `site` has run the statement; `reader` sees its effect. */
  after(site: Connection, reader: SnapshotReader): void {
    if (this.followUps.length === 0) return;
    const firstId = this.tracker.connections.isSqlite() ? '0' : site.insertId();
    const count = site.matchedRows() ?? MOST_ROWS;
    reader.discreetly(() => this.findNewRows(reader.connection(), firstId, count));
  }

  private findNewRows(connection: Connection, firstId: string, count: number): void {
    for (const followUp of this.followUps) {
      const id = followUp.newIds;
      const ours = id === null ? '' : ` AND ${id} >= ${firstId} ORDER BY ${id} LIMIT ${Math.min(count, MOST_ROWS)}`;
      if (this.tracker.schema.shape(() => connection, followUp.rows.table.name) === null) continue;
      followUp.rows.watch(connection, followUp.rows.query(where(followUp.condition) + ours), followUp.origin);
    }
  }

  private watchInsert(insert: Insert): void {
    const rows = this.planner.tracked(insert.table) === null ? null : this.rowsOf(insert.table.name);
    if (rows === null) return;
    const shape = rows.shape;
    const inserted = insertedRows(insert, shape);
    const isPlainCopy = !namesId(insert, shape) && !changesOthers(insert);
    let condition: string | null = isPlainCopy ? '' : null;
    if (inserted !== null) condition = collisionCondition(this.planner.reader(), inserted, shape);
    const movesRows = insert.assignments.some((assignment) => rows.isKey(assignment.column) && !assignment.takesInsertedValue);
    if (condition === null || movesRows || shape.uniqueKeys.length === 0) {
      this.watchWhole(rows, 'inserted');
      return;
    }
    if (condition !== '') this.watchWhere(rows, condition, 'inserted');
    if (shape.autoIncrement !== null && (inserted === null || inserted.some((row) => getsNewId(row, shape)))) {
      const hasPlainIds = !insert.hidesInsertId && insert.onDuplicate !== 'update';
      this.followUps.push({
        rows,
        condition: newIdCondition(this.planner.reader(), rows.table.name, shape.autoIncrement),
        newIds: hasPlainIds ? quoteName(shape.autoIncrement) : null,
        origin: 'inserted',
      });
    }
  }

  private watchTarget(statement: Modification, tracked: TrackedTarget): void {
    const rows = this.rowsOf(tracked.table.name);
    if (rows === null) return;
    const sql = snapshotQuery(statement, tracked, [...tracked.shape.columns.keys()], MOST_ROWS);
    let needsWhole = false;
    for (const assignment of tracked.target.assignments) {
      if (!rows.isKey(assignment.column)) continue;
      const key = storedText(tracked.shape.columns.get(assignment.column), assignment.value.literal);
      if (key === null) needsWhole = true;
      else this.watchWhere(rows, `${quoteName(assignment.column)} = ${this.planner.reader().quote(key)}`, 'moved');
    }
    if (sql === null || needsWhole) {
      this.watchWhole(rows, 'moved');
      return;
    }
    if (rows.watch(this.planner.reader(), sql, 'old') >= MOST_ROWS) logLimit(rows);
  }

  private watchTables(names: readonly string[]): void {
    for (const name of new Set(names.includes(ANY_TABLE) ? this.tablesOfThisSite() : names)) {
      try {
        const rows = this.rowsOf(name);
        if (rows !== null) this.watchWhole(rows, 'inserted');
      } catch (error) {
        if (!(error instanceof DatabaseError)) throw error;
        // A table that is missing, or that LOCK TABLES has left out, is one that the statement cannot write.
        if (error.errorNumber !== NOT_LOCKED && !error.isMissingTable()) logGap(name, error.message);
      }
    }
  }

  private watchWhole(rows: WatchedRows, origin: RowOrigin): void {
    if (this.fits(rows, '', Math.min(rows.room(), MOST_ROWS))) {
      this.watchWhere(rows, '', origin);
      return;
    }
    // A table may be big with spam or transients alone.
    const ignored = this.tracker.connections.isSqlite() ? [] : (rows.table.rules?.definition.ignoredRows ?? []);
    const condition = exclusionCondition(this.planner.reader(), rows.shape, ignored);
    if (this.fits(rows, condition, MOST_ROWS)) this.watchWhere(rows, condition, origin);
    else logLimit(rows);
  }

  private fits(rows: WatchedRows, condition: string, most: number): boolean {
    const sql = `SELECT 1 FROM ${quoteName(rows.table.name)}${where(condition)} LIMIT 1 OFFSET ${most}`;
    return this.planner.reader().select(sql).length === 0;
  }

  /** `origin` is that of the rows that meet the condition only afterwards. */
  private watchWhere(rows: WatchedRows, condition: string, origin: RowOrigin): void {
    rows.watch(this.planner.reader(), rows.query(where(condition)), 'old');
    this.followUps.push({ rows, condition, newIds: null, origin });
  }

  private tablesOfThisSite(): readonly string[] {
    const catalog = this.tracker.catalog();
    const names: string[] = [];
    for (const siteId of new Set([MAIN_SITE, Math.max(parseInt(`${this.tracker.db.blogid}`, 10), MAIN_SITE)])) {
      for (const table of catalog.fileTables(siteId)) {
        for (const name of catalog.tablesOfFiles(table)) names.push(table.prefix + name);
      }
    }
    return names;
  }

  private rowsOf(name: string): WatchedRows | null {
    const table = this.tracker.catalog().tracked(name);
    const shape = table === null ? null : this.tracker.schema.shape(this.planner.reader, table.name);
    return table === null || shape === null ? null : this.events.rowsOf(table, shape);
  }
}

function where(condition: string): string {
  return condition === '' ? '' : ` WHERE ${condition}`;
}

function logLimit(rows: WatchedRows): void {
  logFault(
    `a statement may change more than ${MOST_ROWS} rows of ${rows.table.name}; ${CHANGE_HOOK} does not fire for all of them.`,
  );
}

function logGap(table: string, cause: string): void {
  logFault(`${table} could not be read before a statement, so ${CHANGE_HOOK} does not fire for it: ${cause}`);
}
