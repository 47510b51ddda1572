import type { TableShape } from '../database/table-shape';
import type { Junction } from '../definitions/model';
import type { EntityTable } from './entity-table';
import { columnKey } from './field-keys';

export interface StoredColumn {
  /** Lower case. */
  readonly name: string;
  /** In the file. */
  readonly key: string;
  /** The entity that it refers to. */
  readonly target: string | null;
  /** Whether a definition may find IDs or secrets inside its values. */
  readonly hasValueRules: boolean;
}

/** How the rows of one table are laid out in a file. */
export interface TableLayout {
  readonly table: EntityTable;
  readonly shape: TableShape;
  readonly columns: readonly StoredColumn[];
  /** Child rows only: the column by which they are grouped. */
  readonly labelColumn: string | null;
  /** Child rows that are no more than a key and a value, in the table named after their owner. */
  readonly isMeta: boolean;
}

export const META_KEY = 'meta_key';
export const META_VALUE = 'meta_value';

export function fileLayout(table: EntityTable, shape: TableShape): TableLayout {
  const rules = table.rules;
  // An ID that refers to another entity is stored as that reference.
  const keyIsStored = table.hasVpids() && rules.references.has(rules.keyColumn);
  return {
    table,
    shape,
    columns: storedColumns(table, shape, keyIsStored ? [] : [rules.keyColumn]),
    labelColumn: null,
    isMeta: false,
  };
}

export function childLayout(table: EntityTable, shape: TableShape, owner: EntityTable): TableLayout {
  const rules = table.rules;
  const parent = rules.parentColumn ?? '';
  const columns = storedColumns(table, shape, table.hasVpids() ? [parent, rules.keyColumn] : [parent]);
  const names = columns.map((column) => column.name);
  const isPair = names.length === 2 && names.includes(META_KEY) && names.includes(META_VALUE);
  const distinguishing = shape.uniqueKeys.find((key) => key.columns.length === 2 && key.columns.includes(parent))?.columns ?? [];
  const label = columns.find(
    (column) => column.name === META_KEY || (column.target === null && distinguishing.includes(column.name)),
  );
  return { table, shape, columns, labelColumn: label?.name ?? null, isMeta: isPair && isMetaOf(table, owner) };
}

export function isMetaOf(child: EntityTable, owner: EntityTable): boolean {
  return child.entity.replaceAll('_', '') === `${owner.entity.replaceAll('_', '')}meta`;
}

/** Named after its target, unless a column or another junction has a claim to that name. */
export function linkKey(layout: TableLayout, junction: Junction): string {
  const key = `vp_${junction.target}`;
  const first = layout.table.rules.definition.junctions.find((other) => !other.virtual && other.target === junction.target);
  const isFirst = first?.table === junction.table && first.targetColumn === junction.targetColumn;
  return isFirst && !layout.columns.some((column) => column.key === key) ? key : `vp_${junction.table}.${junction.targetColumn}`;
}

function storedColumns(table: EntityTable, shape: TableShape, implied: readonly string[]): readonly StoredColumn[] {
  const columns: StoredColumn[] = [];
  for (const [name, column] of shape.columns) {
    const target = table.rules.references.get(name) ?? null;
    const isLocal = column.isGenerated || (name === shape.autoIncrement && target === null);
    if (isLocal || implied.includes(name) || table.rules.ignoredColumns.includes(name)) continue;
    columns.push({ name, key: columnKey(column.name, target !== null), target, hasValueRules: table.rules.hasValueRules(name) });
  }
  return columns;
}
