import { type Connection, type Row, selectValues } from './connection';
import { MysqlConnection } from './mysql-connection';

export const ANY_TABLE = '*';

/** A write to `source` may also write to `targets`: through a trigger, a cascade, or because `source` is a view. */
export interface SideEffect {
  readonly source: string;
  /** `insert`, `update` or `delete`. */
  readonly events: readonly string[];
  readonly targets: readonly string[];
}

const EVERY_EVENT: readonly string[] = ['insert', 'update', 'delete'];

export function readSideEffects(connection: Connection): readonly SideEffect[] {
  const effects: SideEffect[] = [];
  const tables: string[] = [];
  for (const row of connection.select('SHOW FULL TABLES')) {
    const name = [...row.values()][0] ?? '';
    tables.push(name);
    if (row.get('table_type') === 'VIEW') effects.push({ source: name, events: EVERY_EVENT, targets: [ANY_TABLE] });
  }
  // The SQLite driver knows no triggers.
  const triggers: readonly Row[] = connection instanceof MysqlConnection ? connection.select('SHOW TRIGGERS') : [];
  const routines =
    triggers.length === 0
      ? []
      : selectValues(connection, 'SELECT ROUTINE_NAME FROM information_schema.ROUTINES WHERE ROUTINE_SCHEMA = DATABASE()');
  for (const trigger of triggers) effects.push(triggerEffect(trigger, tables, routines));
  for (const key of connection.select(
    `SELECT TABLE_NAME AS child, REFERENCED_TABLE_NAME AS parent, UPDATE_RULE AS on_update, DELETE_RULE AS on_delete
     FROM information_schema.REFERENTIAL_CONSTRAINTS WHERE CONSTRAINT_SCHEMA = DATABASE()`,
  )) {
    const events = ['update', 'delete'].filter((event) => /CASCADE|SET/.test(key.get(`on_${event}`) ?? ''));
    if (events.length > 0) effects.push({ source: key.get('parent') ?? '', events, targets: [key.get('child') ?? ''] });
  }
  return effects;
}

/** Every table that such a write to `table` may reach, directly or through others. */
export function tablesReached(effects: readonly SideEffect[], table: string, events: readonly string[]): readonly string[] {
  const reached = new Set<string>();
  const next: string[] = [];
  for (const effect of effects) {
    if (effect.source.toLowerCase() !== table.toLowerCase() || !effect.events.some((event) => events.includes(event))) continue;
    for (const target of effect.targets) next.push(target);
  }
  for (let current = next.pop(); current !== undefined; current = next.pop()) {
    if (reached.has(current)) continue;
    reached.add(current);
    if (current === table) continue;
    for (const effect of effects) {
      if (effect.source === current) for (const target of effect.targets) next.push(target);
    }
  }
  return [...reached];
}

function triggerEffect(trigger: Row, tables: readonly string[], routines: readonly string[]): SideEffect {
  const source = trigger.get('table') ?? '';
  const body = (trigger.get('statement') ?? '').toLowerCase();
  const events = (trigger.get('event') ?? '').toLowerCase().split(',');
  if (/\bcall\b/.test(body) || routines.some((name) => body.includes(name.toLowerCase()))) {
    return { source, events, targets: [ANY_TABLE] };
  }
  // A BEFORE trigger may rewrite the row, its key included.
  const rewritesRow = trigger.get('timing') === 'BEFORE';
  return {
    source,
    events,
    targets: tables.filter((name) => body.includes(name.toLowerCase()) || (rewritesRow && name === source)),
  };
}
