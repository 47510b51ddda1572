import { type Connection, DatabaseError, quoteName, type Row, selectValues } from '../database/connection';
import { ANY_TABLE } from '../database/side-effects';
import { MAIN_SITE } from '../entities/entity-table';
import type { Tracker } from '../history/tracker';
import type { Insert, Modification, Statement } from '../sql/statement';
import { collisionCondition, getsNewId, insertedRows } from './inserted-rows';
import { storedText } from './literals';
import { snapshotQuery, type TrackedTarget } from './plan-modification';
import type { Planner } from './planner';
import { type ChangeEvent, WatchedRows } from './watched-rows';

export const CHANGE_HOOK = 'vp_entity_changed';

/** A table that has to be read whole, or a statement's rows, give no events beyond this many. */
const MOST_ROWS = 20000;

/** Finds, once a statement has run, the rows that it has added. */
export interface FollowUp {
  readonly rows: WatchedRows;
  /** Empty for the whole table. */
  readonly condition: string;
  /** The condition holds for other writers' new rows too: ours start at the statement's insert ID. */
  readonly newIds: string | null;
}

/** The before and after snapshots of whole rows. They are taken only while someone listens. */
export class ChangeEvents {
  private readonly tables = new Map<string, WatchedRows>();
  private mayHoldCommitted = false;

  constructor(private readonly tracker: Tracker) {}

  before(planner: Planner, statement: Statement): readonly FollowUp[] {
    if (statement.kind === 'opaque') return this.watchTables(planner, planner.opaqueTables(statement));
    if (statement.kind !== 'insert' && statement.kind !== 'update' && statement.kind !== 'delete') return [];
    if (planner.isIgnored(statement)) return [];
    const followUps = [...this.watchTables(planner, planner.indirectTables(statement))];
    if (statement.kind === 'insert') return [...followUps, ...this.watchInsert(planner, statement)];
    for (const tracked of planner.targets(statement)) {
      for (const followUp of this.watchTarget(planner, statement, tracked)) followUps.push(followUp);
    }
    return followUps;
  }

  /** `site` has run the statement; `reader` sees its effect. */
  after(followUps: readonly FollowUp[], site: Connection, isSqlite: boolean, reader: () => Connection): void {
    const firstId = isSqlite ? '0' : site.insertId();
    const count = site.matchedRows() ?? MOST_ROWS;
    for (const followUp of followUps) {
      const id = followUp.newIds;
      const ours = id === null ? '' : ` AND ${id} >= ${firstId} ORDER BY ${id} LIMIT ${Math.min(count, MOST_ROWS)}`;
      const condition = followUp.condition === '' ? '' : ` WHERE ${followUp.condition}${ours}`;
      if (this.tracker.schema.shape(reader, followUp.rows.table.name) === null) continue;
      followUp.rows.watch(reader().select(`SELECT * FROM ${quoteName(followUp.rows.table.name)}${condition}`), false);
    }
  }

  isWaiting(): boolean {
    return this.tables.size > 0;
  }

  /** Under a table lock, committed changes wait for their events, and a later rollback must not drop them. */
  notePossibleCommit(): void {
    this.mayHoldCommitted = this.isWaiting();
  }

  /** Others may change those rows from now on, and their changes are not ours to announce. */
  dropRolledBack(): void {
    if (this.mayHoldCommitted) return;
    for (const rows of [...this.tables.values()]) {
      if (rows.shape.isTransactional) this.tables.delete(rows.table.name);
    }
  }

  /** Whether the two connections see the watched rows differently. */
  differ(first: Connection, second: Connection): boolean {
    return [...this.tables.values()].some((rows) => {
      return this.exists(first, rows) && serialize(rows.events(first)) !== serialize(rows.events(second));
    });
  }

  /** Call it when no transaction is open. */
  take(connection: Connection): readonly ChangeEvent[] {
    const watched = [...this.tables.values()];
    this.tables.clear();
    this.mayHoldCommitted = false;
    const events: ChangeEvent[] = [];
    for (const rows of watched) {
      for (const event of rows.events(this.exists(connection, rows) ? connection : null)) events.push(event);
    }
    return events;
  }

  private exists(connection: Connection, rows: WatchedRows): boolean {
    return this.tracker.schema.shape(() => connection, rows.table.name) !== null;
  }

  private watchInsert(planner: Planner, insert: Insert): readonly FollowUp[] {
    const rows = this.rowsOf(planner, insert.table.name);
    if (rows === null || planner.tracked(insert.table) === null) return [];
    const shape = rows.shape;
    const inserted = insertedRows(insert, shape);
    const namesId = shape.autoIncrement === null || insert.columns === null || insert.columns.includes(shape.autoIncrement);
    const isPlainCopy = !namesId && (insert.onDuplicate === 'fail' || insert.onDuplicate === 'ignore');
    let condition: string | null = isPlainCopy ? '' : null;
    if (inserted !== null) condition = collisionCondition(planner.reader(), inserted, shape);
    const movesRows = insert.assignments.some((assignment) => rows.isKey(assignment.column) && !assignment.takesInsertedValue);
    if (condition === null || movesRows || shape.uniqueKeys.length === 0) return this.watchWhole(planner, rows);
    const followUps: FollowUp[] = [];
    const table = quoteName(rows.table.name);
    if (condition !== '') {
      rows.watch(planner.reader().select(`SELECT * FROM ${table} WHERE ${condition}`), true);
      followUps.push({ rows, condition, newIds: null });
    }
    if (shape.autoIncrement !== null && (inserted === null || inserted.some((row) => getsNewId(row, shape)))) {
      const id = quoteName(shape.autoIncrement);
      const greatest = selectValues(planner.reader(), `SELECT MAX(${id}) FROM ${table}`)[0] ?? '0';
      const hasPlainIds = !insert.hidesInsertId && insert.onDuplicate !== 'update';
      followUps.push({ rows, condition: `${id} > ${greatest}`, newIds: hasPlainIds ? id : null });
    }
    return followUps;
  }

  private watchTarget(planner: Planner, statement: Modification, tracked: TrackedTarget): readonly FollowUp[] {
    const rows = this.rowsOf(planner, tracked.table.name);
    if (rows === null) return [];
    const sql = snapshotQuery(statement, tracked, [...tracked.shape.columns.keys()], MOST_ROWS);
    if (sql === null) return this.watchWhole(planner, rows);
    const followUps: FollowUp[] = [];
    for (const assignment of tracked.target.assignments) {
      if (!rows.isKey(assignment.column)) continue;
      rows.expectNewKeys();
      const key = storedText(tracked.shape.columns.get(assignment.column), assignment.value.literal);
      if (key === null) return this.watchWhole(planner, rows);
      const condition = `${quoteName(assignment.column)} = ${planner.reader().quote(key)}`;
      rows.watch(planner.reader().select(`SELECT * FROM ${quoteName(tracked.table.name)} WHERE ${condition}`), true);
      followUps.push({ rows, condition, newIds: null });
    }
    rows.watch(this.bounded(rows, planner.reader().select(sql)), true);
    return followUps;
  }

  private watchTables(planner: Planner, names: readonly string[]): readonly FollowUp[] {
    const followUps: FollowUp[] = [];
    for (const name of new Set(names.includes(ANY_TABLE) ? this.tablesOfThisSite() : names)) {
      try {
        const rows = this.rowsOf(planner, name);
        if (rows !== null) for (const followUp of this.watchWhole(planner, rows)) followUps.push(followUp);
      } catch (error) {
        // Under LOCK TABLES, a table that we cannot read is one that the statement cannot write.
        if (!(error instanceof DatabaseError)) throw error;
      }
    }
    return followUps;
  }

  private watchWhole(planner: Planner, rows: WatchedRows): readonly FollowUp[] {
    const table = quoteName(rows.table.name);
    if (planner.reader().select(`SELECT 1 FROM ${table} LIMIT 1 OFFSET ${MOST_ROWS}`).length > 0) {
      logLimit(rows);
      return [];
    }
    rows.watch(planner.reader().select(`SELECT * FROM ${table}`), true);
    return [{ rows, condition: '', newIds: null }];
  }

  private bounded(rows: WatchedRows, found: readonly Row[]): readonly Row[] {
    if (found.length >= MOST_ROWS) logLimit(rows);
    return found;
  }

  private tablesOfThisSite(): readonly string[] {
    const catalog = this.tracker.catalog();
    const names: string[] = [];
    for (const siteId of new Set([MAIN_SITE, Math.max(parseInt(`${this.tracker.db.blogid}`, 10), MAIN_SITE)])) {
      for (const table of catalog.fileTables(siteId)) {
        names.push(table.name);
        for (const child of catalog.children(table)) names.push(child.name);
        for (const junction of catalog.junctions(table)) names.push(table.prefix + junction.table);
      }
    }
    return names;
  }

  private rowsOf(planner: Planner, name: string): WatchedRows | null {
    const table = this.tracker.catalog().tracked(name);
    const shape = table === null ? null : this.tracker.schema.shape(planner.reader, table.name);
    if (table === null || shape === null) return null;
    const rows = this.tables.get(table.name) ?? new WatchedRows(table, shape);
    this.tables.set(table.name, rows);
    return rows;
  }
}

function logLimit(rows: WatchedRows): void {
  error_log(
    `vpdb: a statement may change more than ${MOST_ROWS} rows of ${rows.table.name}; ${CHANGE_HOOK} does not fire for all of them.`,
  );
}
