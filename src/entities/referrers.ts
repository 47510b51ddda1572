import { quoteName, selectValues } from '../database/connection';
import type { Ledger } from '../database/ledger';
import type { EntityKey, EntityTable } from './entity-table';
import type { Dependency } from './id-lookup';
import type { SiteData } from './site-data';

const LONGEST_KEY = 600;

/**
 * Finds the files that change when a row enters or leaves history, because its ID becomes a VPID or a number again.
 * IDs inside values are found through an index, which may name more files than needed.
 */
export class Referrers {
  private readonly unwritten: string[] = [];

  constructor(
    private readonly data: SiteData,
    private readonly ledger: Ledger,
  ) {}

  note(source: EntityKey, dependencies: readonly Dependency[]): void {
    if (dependencies.length === 0) return;
    const key = rawurlencode(source.key);
    if (key.length > LONGEST_KEY) return;
    const connection = this.ledger.connection;
    const from = `${connection.quote(source.table.scope)},'${key}'`;
    for (const target of dependencies) this.unwritten.push(`(${connection.quote(target.scope)},${target.id},${from})`);
  }

  flush(): void {
    const columns = 'target_scope, target_id, source_scope, source_key';
    for (const rows of array_chunk(this.unwritten.splice(0), 1000)) {
      this.ledger.write(`INSERT IGNORE INTO ${this.ledger.table('vpdb_refs')} (${columns}) VALUES ${rows.join(',')}`);
    }
  }

  /** Files that hold these IDs inside a value, or held them anywhere while the row was missing. */
  indexed(target: EntityTable, ids: readonly string[]): readonly EntityKey[] {
    if (ids.length === 0) return [];
    this.flush();
    const found: EntityKey[] = [];
    for (const row of this.ledger.connection.select(
      `SELECT DISTINCT source_scope, source_key FROM ${this.ledger.table('vpdb_refs')}
       WHERE target_scope = ${this.ledger.connection.quote(target.scope)} AND target_id IN (${ids.join(',')})`,
    )) {
      const table = this.data.catalog.fileTable(this.data.catalog.basePrefix + (row.get('source_scope') ?? ''));
      if (table !== null) found.push({ table, key: rawurldecode(row.get('source_key') ?? '') });
    }
    return found;
  }

  /** Files that refer to these IDs through a column or a junction table. */
  *throughColumns(target: EntityTable, ids: readonly string[]): Generator<EntityKey> {
    if (ids.length === 0) return;
    const catalog = this.data.catalog;
    for (const siteId of target.rules.definition.network ? this.data.siteIds() : [target.siteId]) {
      for (const owner of catalog.fileTables(siteId)) {
        for (const [column, entity] of owner.rules.references) {
          if (entity === target.entity) yield* this.select(owner, owner.name, owner.rules.keyColumn, column, ids);
        }
        for (const child of catalog.children(owner)) {
          const parent = child.rules.parentColumn ?? '';
          for (const [column, entity] of child.rules.references) {
            if (entity === target.entity && column !== parent) yield* this.select(owner, child.name, parent, column, ids);
          }
        }
        for (const junction of catalog.junctions(owner)) {
          if (junction.target !== target.entity) continue;
          const table = owner.prefix + junction.table;
          yield* this.select(owner, table, junction.ownerColumn.toLowerCase(), junction.targetColumn.toLowerCase(), ids);
        }
      }
    }
  }

  private select(
    owner: EntityTable,
    table: string,
    ownerColumn: string,
    column: string,
    ids: readonly string[],
  ): readonly EntityKey[] {
    const shape = this.data.shape(table);
    if (shape === null || !shape.columns.has(column) || !shape.columns.has(ownerColumn)) return [];
    const sql = `SELECT DISTINCT ${quoteName(ownerColumn)} FROM ${quoteName(table)} WHERE ${this.data.isIn(shape, column, ids)}`;
    return selectValues(this.data.connection, sql).map((key) => ({ table: owner, key }));
  }
}
