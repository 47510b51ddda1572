import type { Row } from '../database/connection';
import { columnKey } from '../entities/field-keys';
import type { StoredColumn, TableLayout } from '../entities/table-layout';
import type { Value } from '../formats/entity-file';
import { keepOmitted } from '../formats/omitted';
import { type IdResolver, NO_RULES, type VpidResolver } from '../formats/reference-rules';
import type { ValueCodec } from '../formats/value-codec';
import { mapVpids } from '../formats/vpids';

/** Portable values by lower-case column name. */
export type PortableRow = ReadonlyMap<string, Value>;

/** The fields that the table has columns for. */
export function columnsOf(layout: TableLayout, fields: ReadonlyMap<string, Value>): PortableRow {
  const row = new Map<string, Value>();
  for (const column of layout.columns) {
    const key = fields.has(column.key) ? column.key : formerKey(layout, column);
    if (fields.has(key)) row.set(column.name, fields.get(key) ?? null);
  }
  return row;
}

/** Under other definitions, a column may have been a reference, or not one yet. */
function formerKey(layout: TableLayout, column: StoredColumn): string {
  return columnKey(layout.shape.columns.get(column.name)?.name ?? column.name, column.target === null);
}

/** Turns portable values into those of one site. */
export class RowDecoder implements IdResolver {
  constructor(
    private readonly codec: ValueCodec,
    private readonly ids: VpidResolver,
  ) {}

  key(portable: string): string {
    return this.codec.keyFromPortable(portable, this.ids);
  }

  /** `implied` are the columns that the file does not hold as fields. */
  row(implied: Row, portable: PortableRow): Row {
    const row = new Map(implied);
    for (const [column, value] of portable) {
      if (!implied.has(column)) row.set(column, this.codec.fromPortable(value, this.ids));
    }
    return row;
  }

  /** Puts the local row's secrets back inside the decoded one's values. */
  withSecrets(layout: TableLayout, decoded: Row, portable: PortableRow, local: Row): Row {
    if (layout.table.rules.definition.secretPaths.length === 0) return decoded;
    const row = new Map(decoded);
    for (const [column, value] of portable) {
      const rules = layout.table.rules.valueRules(decoded, column);
      if (rules.omitted.length === 0) continue;
      const incoming = value === null ? null : mapVpids(value, (vpid) => this.ids.idOf(vpid) ?? vpid);
      const stored = this.codec.toPortable(local.get(column) ?? null, NO_RULES, this);
      row.set(column, this.codec.fromPortable(keepOmitted(incoming, stored, rules), this.ids));
    }
    return row;
  }

  /** Local values keep their numbers while their secrets are taken out. */
  vpidOf(): string | null {
    return null;
  }
}
