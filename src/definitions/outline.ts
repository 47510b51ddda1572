import type { Definitions, RowQuery } from './model';

/** As much of a table's definition as it takes to let a write pass. */
export interface TableOutline {
  /** Without prefix. */
  readonly table: string;
  readonly entity: string;
  /** Includes the secret rows. */
  readonly ignoredRows: readonly RowQuery[];
}

/** Every table that history holds something of, by its unprefixed name in lower case. */
export function outlineTables(definitions: Definitions): ReadonlyMap<string, TableOutline> {
  const outlines = new Map<string, TableOutline>();
  const add = (table: string, entity: string, ignoredRows: readonly RowQuery[]): void => {
    // Which of two definitions of one table counts is for the catalog to say.
    const isShared = outlines.has(table.toLowerCase());
    outlines.set(table.toLowerCase(), { table, entity, ignoredRows: isShared ? [] : ignoredRows });
  };
  for (const entity of definitions.entities.values()) {
    add(entity.table, entity.name, [...entity.ignoredRows, ...entity.secretRows]);
    for (const junction of entity.junctions) add(junction.table, entity.name, []);
  }
  return outlines;
}
