import { parseChildKey } from '../entities/field-keys';
import type { EntityTable } from '../entities/entity-table';
import { isMetaOf, META_KEY, META_VALUE, type TableLayout } from '../entities/table-layout';
import type { EntityFile, Value } from '../formats/entity-file';
import { sameValue } from '../formats/same-value';
import { columnsOf, type PortableRow } from './row-decoder';

export interface ChildRow {
  /** Portable. Empty where the table has no label column. */
  readonly label: string;
  readonly position: number;
  readonly columns: PortableRow;
}

class Fields {
  private readonly values = new Map<string, Value>();

  constructor(
    readonly label: string,
    readonly position: number,
  ) {}

  set(key: string, value: Value): void {
    this.values.set(key, value);
  }

  all(): ReadonlyMap<string, Value> {
    return new Map(this.values);
  }
}

/** The rows of one child table that a file holds, each label's in their order. */
export function childRowsOf(file: EntityFile | null, layout: TableLayout, owner: EntityTable): readonly ChildRow[] {
  if (file === null) return [];
  const isMeta = isMetaOf(layout.table, owner) && layout.shape.columns.has(META_KEY) && layout.shape.columns.has(META_VALUE);
  const rows: ChildRow[] = [];
  const wide = new Map<string, Fields>();
  for (const [key, value] of file.fields) {
    const parsed = parseChildKey(key);
    if (parsed === null) continue;
    if (parsed.entity === null && isMeta) {
      const columns = new Map<string, Value>([
        [META_KEY, parsed.label],
        [META_VALUE, value],
      ]);
      rows.push({ label: parsed.label, position: parsed.position, columns });
    } else if (parsed.entity === layout.table.entity) {
      const fields = wide.get(`${parsed.position} ${parsed.label}`) ?? new Fields(parsed.label, parsed.position);
      fields.set(parsed.column ?? '', value);
      wide.set(`${parsed.position} ${parsed.label}`, fields);
    }
  }
  for (const fields of wide.values()) {
    rows.push({ label: fields.label, position: fields.position, columns: columnsOf(layout, fields.all()) });
  }
  if (rows.some((row) => row.position > 1))
    rows.sort((a, b) => (a.label === b.label ? a.position - b.position : strcmp(a.label, b.label)));
  return rows;
}

/** The labels under which the rows differ. */
export function changedLabels(before: readonly ChildRow[], after: readonly ChildRow[]): ReadonlySet<string> {
  const unmatched = new Map<string, ChildRow>();
  for (const row of before) unmatched.set(`${row.position} ${row.label}`, row);
  const labels = new Set<string>();
  for (const row of after) {
    const old = unmatched.get(`${row.position} ${row.label}`);
    unmatched.delete(`${row.position} ${row.label}`);
    if (old === undefined || changedColumns(old.columns, row.columns).length > 0) labels.add(row.label);
  }
  for (const row of unmatched.values()) labels.add(row.label);
  return labels;
}

export function changedColumns(before: PortableRow, after: PortableRow): readonly string[] {
  const columns: string[] = [];
  for (const [column, value] of after) {
    if (!before.has(column) || !sameValue(before.get(column) ?? null, value)) columns.push(column);
  }
  return columns;
}
