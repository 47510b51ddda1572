import type { Catalog } from '../../entities/catalog';
import type { EntityTable } from '../../entities/entity-table';
import type { ObjectStore } from '../../git/object-store';
import { diffTrees } from '../../git/tree-diff';
import { TreeEditor } from '../../git/tree-editor';
import { folderId } from '../entity-blobs';
import { sitesIn } from './incoming-code';
import { hasReferenceInKey, type KeyedRow, NaturalKeys } from './natural-keys';

/** One row under two VPIDs, because each side made its own. */
export interface Twin {
  readonly table: EntityTable;
  readonly key: string;
  readonly ours: string;
  readonly theirs: string;
}

class RowsByKey {
  private readonly rows = new Map<string, readonly KeyedRow[]>();

  add(row: KeyedRow): void {
    this.rows.set(`${row.table.name} ${row.key}`, [...this.like(row), row]);
  }

  isEmpty(): boolean {
    return this.rows.size === 0;
  }

  like(row: KeyedRow): readonly KeyedRow[] {
    return this.rows.get(`${row.table.name} ${row.key}`) ?? [];
  }
}

/** Pairs rows that only one tree has with rows that only the other has, by their natural keys. */
export function findTwins(objects: ObjectStore, catalog: Catalog, ourTree: string, theirTree: string): readonly Twin[] {
  const ours = new NaturalKeys(objects, catalog, ourTree);
  const theirs = new NaturalKeys(objects, catalog, theirTree);
  const twins: Twin[] = [];
  const aliases = new Map<string, string>();
  const taken = new Set<string>();
  const tables = keyedTables(catalog, new TreeEditor(objects, ourTree));
  const dependent = tables.filter((table) => hasReferenceInKey(table));
  for (const table of [...tables.filter((item) => !hasReferenceInKey(item)), ...dependent]) {
    const ourFolder = folderId(objects, ourTree, table);
    const theirFolder = folderId(objects, theirTree, table);
    const byKey = new RowsByKey();
    for (const blob of addedBlobs(objects, theirFolder, ourFolder)) {
      for (const row of ours.keysOf(table, blob, aliases)) byKey.add(row);
    }
    if (byKey.isEmpty()) continue;
    for (const blob of addedBlobs(objects, ourFolder, theirFolder)) {
      for (const row of theirs.keysOf(table, blob, new Map<string, string>())) {
        const twin = byKey.like(row).find((other) => !aliases.has(other.vpid) && ours.fullKey(other) === theirs.fullKey(row));
        if (twin === undefined || taken.has(row.vpid)) continue;
        twins.push({ table, key: theirs.fullKey(row), ours: twin.vpid, theirs: row.vpid });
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
  if (fromUs.isEmpty()) return doubles;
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
    const table = catalog.tableAt(change.path);
    if (table === null || !isKeyed(table) || change.after === null) continue;
    const old: readonly KeyedRow[] = change.before === null ? [] : keys.keysOf(table, change.before.id, noAliases);
    for (const row of keys.keysOf(table, change.after.id, noAliases)) {
      if (!old.some((other) => other.key === row.key)) rows.push(row);
    }
  }
  return rows;
}

function* addedBlobs(objects: ObjectStore, before: string | null, after: string | null): Generator<string> {
  for (const change of diffTrees(objects, before, after)) {
    if (change.before === null && change.after !== null) yield change.after.id;
  }
}

function keyedTables(catalog: Catalog, tree: TreeEditor): readonly EntityTable[] {
  const tables: EntityTable[] = [];
  for (const siteId of sitesIn(tree)) {
    for (const table of catalog.fileTables(siteId)) {
      if (isKeyed(table)) tables.push(table);
    }
  }
  return tables;
}

function isKeyed(table: EntityTable): boolean {
  return table.hasVpids() && table.rules.definition.identities.length > 0;
}
