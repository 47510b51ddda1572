import { type Connection, DatabaseError } from '../database/connection';
import { ANY_TABLE, tablesReached } from '../database/side-effects';
import type { TableShape } from '../database/table-shape';
import type { TrackedTable } from '../entities/catalog';
import type { IgnoredRows } from '../entities/ignored-rows';
import type { Tracker } from '../history/tracker';
import { toOpaque } from '../sql/opaque';
import type { Insert, Modification, Opaque, Statement, TableName } from '../sql/statement';
import { insertsOnlyIgnored, modifiesOnlyIgnored } from './ignored-writes';
import { insertedRows } from './inserted-rows';
import { InsertPlanner } from './plan-insert';
import { planModification, type TrackedTarget } from './plan-modification';
import { WritePlan } from './write-plan';

/** Works out which files a statement may change. It may name too many, never too few. */
export class Planner {
  constructor(
    private readonly tracker: Tracker,
    readonly reader: () => Connection,
  ) {}

  plan(statement: Statement): WritePlan {
    try {
      const plan = new WritePlan(this.reader);
      if (statement.kind === 'opaque') this.planOpaque(plan, statement);
      else if (statement.kind === 'insert' || statement.kind === 'update' || statement.kind === 'delete')
        this.planWrite(plan, statement);
      return plan;
    } catch (error) {
      if (!(error instanceof DatabaseError)) throw error;
      // The statement is likely to fail as our snapshot did, but we cannot count on that.
      const plan = new WritePlan(this.reader);
      plan.reconcileAfterwards(this.trackedNames(toOpaque(statement).tables));
      return plan;
    }
  }

  /** Whether the statement can change nothing that history holds. It reads no row. */
  isIgnored(statement: Insert | Modification): boolean {
    if (this.indirectTables(statement).length > 0) return false;
    if (statement.kind !== 'insert') {
      return statement.targets.every((target) =>
        this.passes(target.table, (rules, shape) => modifiesOnlyIgnored(rules, shape, target)),
      );
    }
    return this.passes(statement.table, (rules, shape) => {
      const rows = insertedRows(statement, shape);
      return rows !== null && insertsOnlyIgnored(rules, shape, statement, rows);
    });
  }

  tracked(name: TableName): TrackedTable | null {
    return this.isOurs(name) ? this.tracker.catalog().tracked(name.name) : null;
  }

  targets(statement: Modification): readonly TrackedTarget[] {
    const targets: TrackedTarget[] = [];
    for (const target of statement.targets) {
      const table = this.tracked(target.table);
      const shape = table === null ? null : this.shapeOf(table.name);
      if (table === null || shape === null) continue;
      const isUpdated =
        statement.targets.length === 1 || target.assignments.some((assignment) => shape.columns.has(assignment.column));
      if (statement.kind === 'delete' || isUpdated) targets.push({ target, table, shape });
    }
    return targets;
  }

  /** The tracked tables, or `*`, that it reaches through triggers, cascades, views or stored functions. */
  indirectTables(statement: Insert | Modification): readonly string[] {
    if (statement.callsUnknownFunction) return [ANY_TABLE];
    const effects = this.tracker.schema.sideEffects(this.reader);
    if (effects.length === 0) return [];
    const names = statement.kind === 'insert' ? [statement.table] : statement.targets.map((target) => target.table);
    return this.reachedFrom(names, statement.kind === 'insert' ? insertEvents(statement) : [statement.kind]);
  }

  /** The tracked tables, or `*`, whose rows it may change. */
  opaqueTables(statement: Opaque): readonly string[] {
    if (!statement.changesRows || statement.temporary !== null) return [];
    const direct = this.trackedNames(statement.tables);
    return statement.changesSchema
      ? direct
      : [...direct, ...this.reachedFrom(statement.tables ?? [], ['insert', 'update', 'delete'])];
  }

  /** Whether the table is untracked or missing, or else `isIgnored` says so. */
  private passes(name: TableName, isIgnored: (rules: IgnoredRows, shape: TableShape) => boolean): boolean {
    const table = this.isOurs(name) ? this.tracker.outlines().find(name.name) : null;
    const shape = table === null ? null : this.shapeOf(table.name);
    return table === null || shape === null || isIgnored(table.rows, shape);
  }

  /** A table that is written to exists, whatever the cache says. */
  private shapeOf(table: string): TableShape | null {
    const cached = this.tracker.schema.shape(this.reader, table);
    if (cached !== null) return cached;
    this.tracker.schema.forget();
    return this.tracker.schema.shape(this.reader, table);
  }

  private planWrite(plan: WritePlan, statement: Insert | Modification): void {
    for (const table of this.indirectTables(statement)) plan.reconcile(table);
    if (statement.kind !== 'insert') {
      planModification(plan, statement, this.targets(statement));
      return;
    }
    const table = this.tracked(statement.table);
    const shape = table === null ? null : this.shapeOf(table.name);
    if (table !== null && shape !== null) new InsertPlanner(plan, statement, table, shape).run();
  }

  private planOpaque(plan: WritePlan, statement: Opaque): void {
    for (const table of this.opaqueTables(statement)) {
      // Comparing a table is the only way to follow DDL, and so no shortfall of the analysis.
      if (statement.changesSchema && statement.tables !== null) plan.wholeTable(table);
      else plan.reconcile(table);
    }
    if (!statement.changesSchema || statement.changesRows || statement.temporary !== null) return;
    for (const table of this.trackedNames(statement.tables ?? [])) plan.schema(table);
  }

  private reachedFrom(names: readonly TableName[], events: readonly string[]): readonly string[] {
    const reached: string[] = [];
    for (const name of names) {
      if (!this.isOurs(name)) continue;
      for (const table of tablesReached(this.tracker.schema.sideEffects(this.reader), name.name, events)) {
        if (table === ANY_TABLE || this.tracker.catalog().tracked(table) !== null) reached.push(table);
      }
    }
    return reached;
  }

  private trackedNames(names: readonly TableName[] | null): readonly string[] {
    if (names === null) return [ANY_TABLE];
    return names.map((name) => this.tracked(name)?.name ?? '').filter((name) => name !== '');
  }

  private isOurs(name: TableName): boolean {
    return name.database === null || name.database.toLowerCase() === this.tracker.connections.databaseName().toLowerCase();
  }
}

function insertEvents(insert: Insert): readonly string[] {
  if (insert.onDuplicate === 'replace') return ['insert', 'delete'];
  return insert.onDuplicate === 'update' ? ['insert', 'update'] : ['insert'];
}
