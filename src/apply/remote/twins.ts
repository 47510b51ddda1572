import type { Catalog } from '../../entities/catalog';
import type { EntityTable } from '../../entities/entity-table';
import type { ObjectStore } from '../../git/object-store';
import { diffTrees } from '../../git/tree-diff';
import { hasReferenceInKey, type KeyedRow, NaturalKeys } from './natural-keys';

/** One row under two VPIDs, because each side made its own. */
export interface Twin {
  readonly table: EntityTable;
  readonly key: string;
  readonly ours: string;
  readonly theirs: string;
}

interface Candidate {
  readonly table: EntityTable;
  readonly blob: string;
  readonly isOurs: boolean;
}

class RowsByKey {
  private readonly rows = new Map<string, readonly KeyedRow[]>();

  add(row: KeyedRow): void {
    this.rows.set(`${row.table.name} ${row.key}`, [...this.like(row), row]);
  }

  like(row: KeyedRow): readonly KeyedRow[] {
    return this.rows.get(`${row.table.name} ${row.key}`) ?? [];
  }
}

/** Pairs rows that only one tree has with rows that only the other has, by their natural keys. */
export function findTwins(objects: ObjectStore, catalog: Catalog, ourTree: string, theirTree: string): readonly Twin[] {
  const candidates: Candidate[] = [];
  for (const change of diffTrees(objects, ourTree, theirTree)) {
    const entry = change.before === null ? change.after : change.before;
    const table = change.before === null || change.after === null ? keyedTableAt(catalog, change.path) : null;
    if (entry !== null && table !== null) candidates.push({ table, blob: entry.id, isOurs: change.after === null });
  }
  const ours = new NaturalKeys(objects, catalog, ourTree);
  const theirs = new NaturalKeys(objects, catalog, theirTree);
  const twins: Twin[] = [];
  const aliases = new Map<string, string>();
  const taken = new Set<string>();
  for (const isDependent of [false, true]) {
    const round = candidates.filter((candidate) => hasReferenceInKey(candidate.table) === isDependent);
    const byKey = new RowsByKey();
    const wanted = new Set<string>();
    for (const candidate of round.filter((item) => item.isOurs)) {
      for (const row of ours.keysOf(candidate.table, candidate.blob, aliases)) {
        byKey.add(row);
        wanted.add(row.table.name);
      }
    }
    for (const candidate of round.filter((item) => !item.isOurs && wanted.has(item.table.name))) {
      for (const row of theirs.keysOf(candidate.table, candidate.blob, new Map<string, string>())) {
        const twin = byKey.like(row).find((other) => !aliases.has(other.vpid) && ours.fullKey(other) === theirs.fullKey(row));
        if (twin === undefined || taken.has(row.vpid)) continue;
        twins.push({ table: row.table, key: theirs.fullKey(row), ours: twin.vpid, theirs: row.vpid });
        aliases.set(twin.vpid, row.vpid);
        taken.add(row.vpid);
      }
    }
  }
  return twins;
}

/** The keys that a merge would give to two rows, though neither side did, as when one renamed a term to the other's new one. */
export function findDoubles(
  objects: ObjectStore,
  catalog: Catalog,
  ourTree: string,
  theirTree: string,
  merged: string,
): readonly Twin[] {
  const keys = new NaturalKeys(objects, catalog, merged);
  const fromUs = new RowsByKey();
  for (const row of newlyKeyed(objects, catalog, theirTree, merged)) fromUs.add(row);
  const doubles: Twin[] = [];
  for (const row of newlyKeyed(objects, catalog, ourTree, merged)) {
    const other = fromUs.like(row).find((rival) => rival.vpid !== row.vpid && keys.fullKey(rival) === keys.fullKey(row));
    if (other !== undefined) doubles.push({ table: row.table, key: keys.fullKey(row), ours: other.vpid, theirs: row.vpid });
  }
  return doubles;
}

function newlyKeyed(objects: ObjectStore, catalog: Catalog, before: string, after: string): readonly KeyedRow[] {
  const keys = new NaturalKeys(objects, catalog, after);
  const noAliases = new Map<string, string>();
  const rows: KeyedRow[] = [];
  for (const change of diffTrees(objects, before, after)) {
    const table = keyedTableAt(catalog, change.path);
    if (table === null || change.after === null) continue;
    const old: readonly KeyedRow[] = change.before === null ? [] : keys.keysOf(table, change.before.id, noAliases);
    for (const row of keys.keysOf(table, change.after.id, noAliases)) {
      if (!old.some((other) => other.key === row.key)) rows.push(row);
    }
  }
  return rows;
}

function keyedTableAt(catalog: Catalog, path: string): EntityTable | null {
  const table = catalog.tableAt(path);
  return table !== null && table.hasVpids() && table.rules.definition.identities.length > 0 ? table : null;
}
