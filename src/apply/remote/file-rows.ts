import type { Row } from '../../database/connection';
import type { EntityTable } from '../../entities/entity-table';
import { parseChildKey } from '../../entities/field-keys';
import type { EntityFile } from '../../formats/entity-file';
import { flatText } from '../../formats/flat-text';
import { PREFIX_MARKER, withoutEscapes } from '../../formats/portable-text';

/** The column that a key of a file stands for, in lower case. */
export function columnOf(table: EntityTable, key: string): string {
  const name = key.toLowerCase();
  const spelled = name.endsWith('#column') ? rawurldecode(name.slice(0, -7)) : name;
  return spelled.startsWith('vp_') && table.rules.references.has(spelled.slice(3)) ? spelled.slice(3) : spelled;
}

export function plainKey(table: EntityTable, portable: string): string {
  return withoutEscapes(portable.replaceAll(PREFIX_MARKER, table.prefix));
}

/** A file's own columns, with VPIDs in place of IDs: enough to ask which rules it matches. */
export function ownRow(table: EntityTable, file: EntityFile): Row {
  const row = new Map<string, string | null>();
  for (const [key, value] of file.fields) {
    if (parseChildKey(key) === null) row.set(columnOf(table, key), flatText(value));
  }
  row.set(table.rules.keyColumn, plainKey(table, file.id));
  return row;
}
