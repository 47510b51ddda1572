import { quoteName, selectValues } from '../database/connection';
import type { Catalog } from '../entities/catalog';
import { type EntityKey, type EntityTable, MAIN_SITE } from '../entities/entity-table';
import type { SiteData } from '../entities/site-data';
import type { Note } from './work';

/** The files and tables that a request's notes point to. */
export interface WorkScope {
  readonly files: readonly EntityKey[];
  readonly tables: readonly EntityTable[];
  /** Only their CREATE TABLE has changed. */
  readonly schemas: readonly EntityTable[];
  readonly isEverything: boolean;
}

/** With `asTables`, no condition or key is used: whole tables are compared. */
export function scopeOf(data: SiteData, notes: readonly Note[], asTables: boolean): WorkScope {
  const files: EntityKey[] = [];
  const tables = new Map<string, EntityTable>();
  const schemas: EntityTable[] = [];
  for (const note of notes) {
    for (const owner of data.catalog.tracked(note.table)?.owners ?? []) {
      if (note.kind === 'schema') {
        schemas.push(owner.table);
      } else if (note.kind === 'table' || asTables) {
        tables.set(owner.table.name, owner.table);
      } else if (note.kind === 'row') {
        files.push({ table: owner.table, key: note.text });
      } else {
        const sql = `SELECT DISTINCT ${quoteName(owner.column)} FROM ${quoteName(note.table)} WHERE ${note.text}`;
        for (const key of selectValues(data.connection, sql)) files.push({ table: owner.table, key });
      }
    }
  }
  return { files, tables: [...tables.values()], schemas, isEverything: notes.some((note) => note.table === '*') };
}

export function sitesOf(catalog: Catalog, notes: readonly Note[]): readonly number[] {
  const sites = new Set([MAIN_SITE]);
  if (!catalog.isNetwork) return [...sites];
  for (const table of new Set(notes.map((note) => note.table))) sites.add(catalog.tracked(table)?.siteId ?? MAIN_SITE);
  return [...sites];
}
