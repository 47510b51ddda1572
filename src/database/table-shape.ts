import { type Connection, quoteName, type Row } from './connection';

export interface Column {
  /** As the table spells it. */
  readonly name: string;
  /** Lower case, such as `bigint(20) unsigned`. */
  readonly type: string;
  readonly isNullable: boolean;
  readonly defaultValue: string | null;
  /** Computed by the server, and so never stored in history. */
  readonly isGenerated: boolean;
}

export interface UniqueKey {
  readonly columns: readonly string[];
  /** It covers only the start of a column, or an expression. */
  readonly isPartial: boolean;
}

/** Columns go by their lower-case names. */
export interface TableShape {
  readonly columns: ReadonlyMap<string, Column>;
  readonly primaryKey: readonly string[];
  /** Includes the primary key. */
  readonly uniqueKeys: readonly UniqueKey[];
  readonly autoIncrement: string | null;
  readonly isTransactional: boolean;
  readonly createTable: string;
}

/** Null for a table that does not exist. */
export function readShape(connection: Connection, table: string): TableShape | null {
  const pattern = connection.quote(table.replace(/[\\%_]/g, (sign) => `\\${sign}`));
  if (connection.select(`SHOW TABLES LIKE ${pattern}`).length === 0) return null;
  const name = quoteName(table);
  const columns = new Map<string, Column>();
  let autoIncrement: string | null = null;
  for (const row of connection.select(`SHOW COLUMNS FROM ${name}`)) {
    const column = columnOf(row);
    columns.set(column.name.toLowerCase(), column);
    if ((row.get('extra') ?? '').includes('auto_increment')) autoIncrement = column.name.toLowerCase();
  }
  const keys = readUniqueKeys(connection.select(`SHOW INDEX FROM ${name}`));
  const createTable = connection.select(`SHOW CREATE TABLE ${name}`)[0]?.get('create table') ?? '';
  return {
    columns,
    primaryKey: keys.get('PRIMARY')?.columns ?? [],
    uniqueKeys: [...keys.values()],
    autoIncrement,
    isTransactional: !/^(?:MyISAM|Aria|MEMORY|MRG_MyISAM|CSV|ARCHIVE)$/i.test(engineOf(createTable)),
    createTable,
  };
}

export function isIntegerColumn(column: Column): boolean {
  return /^(?:tiny|small|medium|big)?int/.test(column.type);
}

/** The row with its columns spelled as in the table, for plugins. */
export function withSpelledColumns(shape: TableShape, row: Row): Row {
  const spelled = new Map<string, string | null>();
  for (const [column, value] of row) spelled.set(shape.columns.get(column)?.name ?? column, value);
  return spelled;
}

/** MySQL may name a tablespace before it. */
function engineOf(createTable: string): string {
  return /\n\)[^\n]*? ENGINE=(\w+)/.exec(createTable)?.[1] ?? '';
}

function columnOf(row: Row): Column {
  return {
    name: row.get('field') ?? '',
    type: (row.get('type') ?? '').toLowerCase(),
    isNullable: row.get('null') === 'YES',
    defaultValue: row.get('default') ?? null,
    isGenerated: /VIRTUAL|STORED|PERSISTENT/.test(row.get('extra') ?? ''),
  };
}

function readUniqueKeys(parts: readonly Row[]): ReadonlyMap<string, UniqueKey> {
  const keys = new Map<string, UniqueKey>();
  for (const part of parts) {
    if (part.get('non_unique') !== '0') continue;
    const name = part.get('key_name') ?? '';
    const column = (part.get('column_name') ?? '').toLowerCase();
    const earlier = keys.get(name);
    keys.set(name, {
      columns: [...(earlier?.columns ?? []), column],
      isPartial: (earlier?.isPartial ?? false) || column === '' || (part.get('sub_part') ?? '') !== '',
    });
  }
  return keys;
}
