import mysql from 'node-sql-parser/build/mysql.js';
import { tableStatements, type Statement } from './table-statements.ts';

export interface Column {
  readonly name: string;
  readonly isInteger: boolean;
  readonly isNullable: boolean;
  readonly countsUp: boolean;
}

export interface Table {
  readonly name: string;
  readonly columns: Map<string, Column>;
  primaryKey: string[];
  readonly uniqueKeys: string[][];
  /** Column => the table and column that it points to. */
  readonly foreignKeys: Map<string, { table: string; column: string }>;
}

export interface Unreadable {
  readonly table: string;
  readonly line: number;
  readonly reason: string;
}

/** The parts of node-sql-parser's tree that are read here. Its own types leave most of them out. */
interface Definition {
  resource: string;
  column?: { column: string };
  definition?: { dataType: string } | { column: string }[];
  nullable?: { type: string };
  auto_increment?: string;
  primary_key?: string;
  unique?: string;
  constraint_type?: string;
  reference_definition?: { table: { table: string }[]; definition: { column: string }[] };
  create_definitions?: Definition;
}

interface Tree {
  type: string;
  table: { table: string }[];
  create_definitions?: Definition[] | null;
  expr?: Definition[];
}

const quoted = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`/gs;

/** Takes out what the parser does not know and a draft does not need: table options, and MariaDB's own words. */
function simplified(sql: string): string {
  const masked = sql.replace(quoted, (text) => '`'.repeat(text.length));
  let depth = 0;
  const end = [...masked.matchAll(/[()]/g)].find(([bracket]) => (depth += bracket === '(' ? 1 : -1) === 0)?.index;
  return (/^CREATE/i.test(sql) && end !== undefined ? sql.slice(0, end + 1) : sql)
    .replace(/^CREATE\s+OR\s+REPLACE/i, 'CREATE')
    .replace(/(?<=`\s+)(uuid|inet[46]|vector\(\d+\))(?=[\s,)])/gi, 'blob')
    .replace(/\sINVISIBLE\b/g, '');
}

function addDefinition(table: Table, definition: Definition): void {
  if (definition.create_definitions) return addDefinition(table, definition.create_definitions);
  const { column, definition: detail, reference_definition: target } = definition;
  if (column && detail && !Array.isArray(detail)) {
    const name = column.column;
    const isInteger = /^(TINY|SMALL|MEDIUM|BIG)?INT(EGER)?$/.test(detail.dataType);
    const isNullable = definition.nullable?.type !== 'not null';
    table.columns.set(name, { name, isInteger, isNullable, countsUp: Boolean(definition.auto_increment) });
    if (definition.primary_key) table.primaryKey = [name];
    if (definition.unique) table.uniqueKeys.push([name]);
  }
  if (!Array.isArray(detail)) return;
  const columns = detail.map((part) => part.column);
  const kind = definition.constraint_type?.toLowerCase() ?? '';
  if (kind === 'primary key') table.primaryKey = columns;
  if (kind.startsWith('unique')) table.uniqueKeys.push(columns);
  if (target && columns.length === 1) {
    table.foreignKeys.set(columns[0] ?? '', { table: target.table[0]?.table ?? '', column: target.definition[0]?.column ?? '' });
  }
}

function apply({ sql }: Statement, tables: Map<string, Table>): void {
  const tree = new mysql.Parser().astify(simplified(sql)) as unknown as Tree;
  const name = tree.table[0]?.table ?? '';
  if (tree.type === 'create') tables.set(name, { name, columns: new Map(), primaryKey: [], uniqueKeys: [], foreignKeys: new Map() });
  const table = tables.get(name);
  // phpMyAdmin adds the keys afterwards, with ALTER TABLE.
  if (table) for (const definition of tree.create_definitions ?? tree.expr ?? []) addDefinition(table, definition);
}

export async function readTables(dump: string): Promise<{ tables: Table[]; unreadable: Unreadable[] }> {
  const tables = new Map<string, Table>();
  const unreadable: Unreadable[] = [];
  for await (const statement of tableStatements(dump)) {
    if (/\b(DIS|EN)ABLE\s+KEYS$/i.test(statement.sql)) continue;
    try {
      apply(statement, tables);
    } catch (error) {
      const { location } = error as { location?: { start: { line: number; offset: number } } };
      if (location === undefined) throw error;
      const rest = simplified(statement.sql).slice(location.start.offset).split('\n')[0]?.trim();
      unreadable.push({
        table: /TABLE\s+(?:IF\s+NOT\s+EXISTS\s+)?(?:\S+\.)?`?([^`\s(]+)/i.exec(statement.sql)?.[1] ?? '',
        line: statement.line + location.start.line - 1,
        reason: rest ? `cannot read ${JSON.stringify(rest.slice(0, 40))}` : 'the statement ends too early',
      });
    }
  }
  return { tables: [...tables.values()], unreadable };
}
