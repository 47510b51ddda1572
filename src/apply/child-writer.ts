import type { Row } from '../database/connection';
import type { EntityTable } from '../entities/entity-table';
import { groupRows } from '../entities/row-groups';
import type { SiteData } from '../entities/site-data';
import type { TableLayout } from '../entities/table-layout';
import { changedLabels, childRowsOf } from './child-rows';
import type { EntityChange } from './difference';
import type { PortableRow, RowDecoder } from './row-decoder';
import type { Statements } from './statements';

interface WantedRow {
  readonly row: Row;
  readonly portable: PortableRow;
}

/** Writes the rows of one child table, such as meta, for some owners. Ignored rows stay, and the others keep their IDs. */
export class ChildWriter {
  private readonly local: ReadonlyMap<string, readonly Row[]>;
  private readonly parentColumn: string;
  private readonly keyColumn: string;

  constructor(
    private readonly data: SiteData,
    private readonly statements: Statements,
    private readonly decoder: RowDecoder,
    private readonly layout: TableLayout,
    private readonly owner: EntityTable,
    ownerKeys: readonly string[],
  ) {
    this.parentColumn = layout.table.rules.parentColumn ?? '';
    this.keyColumn = layout.table.rules.keyColumn;
    const rows = data.rowsWhere(layout.table.name, this.parentColumn, ownerKeys, this.keyColumn);
    this.local = groupRows(data.savedRows(layout, rows), this.parentColumn);
  }

  write(ownerKey: string, change: EntityChange): void {
    const after = childRowsOf(change.after, this.layout, this.owner);
    const labels = change.before === null ? null : changedLabels(childRowsOf(change.before, this.layout, this.owner), after);
    if (labels !== null && labels.size === 0) return;
    const implied = new Map<string, string | null>([[this.parentColumn, ownerKey]]);
    const wanted: WantedRow[] = [];
    for (const child of after) {
      if (labels !== null && !labels.has(child.label)) continue;
      const row = this.decoder.row(implied, child.columns);
      if (this.data.isSaved(this.layout, row)) wanted.push({ row, portable: child.columns });
    }
    const rawLabels = new Set([...(labels ?? new Set<string>())].map((label) => this.decoder.key(label)));
    const local = (this.local.get(ownerKey) ?? []).filter((row) => labels === null || rawLabels.has(this.labelOf(row)));
    if (local.length === 0) {
      for (const item of wanted) this.statements.insert(this.layout.table.name, this.layout.shape, item.row);
      return;
    }
    for (const group of new Set([...local.map((row) => this.groupOf(row)), ...wanted.map((item) => this.groupOf(item.row))])) {
      this.writeGroup(
        local.filter((row) => this.groupOf(row) === group),
        wanted.filter((item) => this.groupOf(item.row) === group),
      );
    }
  }

  /** Rows come in the order of their IDs, so new ones can only go last. */
  private writeGroup(local: readonly Row[], wanted: readonly WantedRow[]): void {
    const table = this.layout.table.name;
    const surplus: string[] = [];
    const kept: Row[] = [];
    for (const row of local) {
      const next = wanted[kept.length];
      const canGo = local.length - surplus.length > wanted.length;
      if (next === undefined || (canGo && !holds(row, next.row))) surplus.push(row.get(this.keyColumn) ?? '');
      else kept.push(row);
    }
    this.statements.remove(table, this.layout.shape, this.keyColumn, surplus, '');
    let position = 0;
    for (const item of wanted) {
      const row = kept[position];
      position++;
      if (row === undefined) {
        this.statements.insert(table, this.layout.shape, item.row);
      } else {
        const values = this.decoder.withSecrets(this.layout, item.row, item.portable, row);
        this.statements.update(table, this.layout.shape, this.keyColumn, row, values);
      }
    }
  }

  private labelOf(row: Row): string {
    return this.layout.labelColumn === null ? '' : (row.get(this.layout.labelColumn) ?? '');
  }

  private groupOf(row: Row): string {
    return this.layout.table.hasVpids() ? this.labelOf(row) : (row.get(this.keyColumn) ?? '');
  }
}

function holds(local: Row, values: Row): boolean {
  for (const [column, value] of values) {
    if ((local.get(column) ?? null) !== value) return false;
  }
  return true;
}
