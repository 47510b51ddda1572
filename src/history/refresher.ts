import type { Row } from '../database/connection';
import { inBoundedBatches } from '../entities/bounded-batches';
import { type EntityKey, type EntityTable, isId } from '../entities/entity-table';
import { DELETED, HIDDEN, type Identities, PRESENT } from '../entities/identities';
import type { Referrers } from '../entities/referrers';
import { Renderer } from '../entities/renderer';
import type { RowChange } from '../entities/row-changes';
import type { SiteData } from '../entities/site-data';
import type { EntityFile } from '../formats/entity-file';
import type { IdResolver } from '../formats/reference-rules';
import type { Postponement } from './draft';

/** Decides about rows that are written too often to commit each time. */
export interface DelayPolicy {
  postpones(file: EntityKey, changes: readonly RowChange[]): boolean;
}

/** Takes the files as they are rendered; null for one that is gone. False says that nothing has changed. */
export interface FileSink {
  set(table: EntityTable, path: string, file: EntityFile | null, postpone: Postponement | null): boolean;
}

interface LoadedRows {
  readonly table: EntityTable;
  readonly saved: readonly Row[];
}

const BATCH = 200;

/** Makes files in a draft equal to their rows, along with the files that depend on those rows being there. */
export class Refresher {
  private readonly queue = new Map<string, EntityKey>();
  private readonly skipped: EntityKey[] = [];

  constructor(
    private readonly data: SiteData,
    private readonly identities: Identities,
    private readonly referrers: Referrers,
    private readonly draft: FileSink,
  ) {}

  /** With `reindex`, references are noted also for files that have not changed. */
  refresh(keys: readonly EntityKey[], delays: DelayPolicy | null, reindex: boolean): void {
    for (const key of keys) this.enqueue(key);
    let policy = delays;
    while (this.queue.size > 0) {
      const round = [...this.queue.values()];
      this.queue.clear();
      for (const batch of array_chunk(round, BATCH)) {
        const tooBig = inBoundedBatches(this.data, batch, (part) => {
          // All rows get their VPIDs first, since they tend to refer to each other.
          for (const loaded of this.loadAll(part)) this.write(loaded, policy, reindex);
        });
        for (const key of tooBig) this.skipped.push(key);
      }
      // A file must not go on naming a VPID that has left.
      policy = null;
    }
  }

  /** The files that did not fit in memory, and are as they were. */
  takeSkipped(): readonly EntityKey[] {
    return this.skipped.splice(0);
  }

  private enqueue(key: EntityKey): void {
    if (!key.table.hasVpids() || isId(key.key)) this.queue.set(`${key.table.name} ${key.key}`, key);
  }

  private loadAll(batch: readonly EntityKey[]): readonly LoadedRows[] {
    const tables = new Map<string, EntityTable>();
    for (const key of batch) tables.set(key.table.name, key.table);
    const loaded: LoadedRows[] = [];
    for (const table of tables.values()) {
      const keys = batch.filter((key) => key.table.name === table.name).map((key) => key.key);
      loaded.push({ table, saved: table.hasVpids() ? this.loadWithVpids(table, keys) : this.loadWithNaturalKeys(table, keys) });
    }
    return loaded;
  }

  private loadWithVpids(table: EntityTable, ids: readonly string[]): readonly Row[] {
    const layout = this.data.layout(table);
    const rows = this.data.rowsByKey(table, ids);
    this.identities.prefetch(table.scope, ids);
    const saved: Row[] = [];
    const entered: string[] = [];
    const left: string[] = [];
    for (const id of ids) {
      const row = rows.get(id);
      const known = this.identities.find(table.scope, id);
      let state = DELETED;
      if (row !== undefined && layout !== null) state = this.data.isSaved(layout, row) ? PRESENT : HIDDEN;
      this.identities.settle(known, state);
      if (row !== undefined && state === PRESENT) {
        saved.push(row);
        if (known.state !== PRESENT) entered.push(id);
      } else if (known.state === PRESENT) {
        this.draft.set(table, table.pathOf(known.vpid), null, null);
        left.push(id);
      }
    }
    for (const key of this.referrers.indexed(table, [...entered, ...left])) this.enqueue(key);
    for (const key of this.referrers.throughColumns(table, left)) this.enqueue(key);
    return saved;
  }

  private loadWithNaturalKeys(table: EntityTable, keys: readonly string[]): readonly Row[] {
    const layout = this.data.layout(table);
    if (layout === null) return [];
    const rows = this.data.rowsByKey(table, keys);
    const renderer = new Renderer(this.data, this.identities, layout);
    const saved: Row[] = [];
    for (const key of new Set([...keys, ...rows.keys()])) {
      const row = rows.get(key);
      const isSaved = row !== undefined && this.data.isSaved(layout, row);
      if (row !== undefined && isSaved) saved.push(row);
      const current = renderer.currentPathOf(key);
      // A key that holds an ID has another path while that ID has no VPID.
      const paths =
        table.rules.definition.keyReferences.length === 0
          ? [current]
          : [
              renderer.pathOf(key, new KeyIds(this.data, this.identities, table, true)),
              renderer.pathOf(key, new KeyIds(this.data, this.identities, table, false)),
            ];
      for (const path of new Set(paths)) {
        if (!isSaved || path !== current) this.draft.set(table, path, null, null);
      }
    }
    return saved;
  }

  private write(loaded: LoadedRows, delays: DelayPolicy | null, reindex: boolean): void {
    const table = loaded.table;
    const layout = this.data.layout(table);
    if (layout === null || loaded.saved.length === 0) return;
    for (const rendered of new Renderer(this.data, this.identities, layout).render(loaded.saved)) {
      const key: EntityKey = { table, key: rendered.key };
      const postpone: Postponement | null = delays === null ? null : (changes) => delays.postpones(key, changes);
      if (this.draft.set(table, rendered.path, rendered.file, postpone) || reindex)
        this.referrers.note(key, rendered.dependencies);
    }
  }
}

/** Resolves the ID in a natural key always, even if its row has just left history, or never. */
class KeyIds implements IdResolver {
  constructor(
    private readonly data: SiteData,
    private readonly identities: Identities,
    private readonly table: EntityTable,
    private readonly resolves: boolean,
  ) {}

  vpidOf(entity: string, id: string): string | null {
    const target = this.data.catalog.table(entity, this.table.siteId);
    if (target === null || !this.resolves || !isId(id)) return null;
    const vpid = this.identities.find(target.scope, id).vpid;
    return vpid === '' ? null : vpid;
  }
}
