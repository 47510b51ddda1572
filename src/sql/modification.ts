import { readAssignments } from './assignments';
import { UnknownSyntax } from './cursor';
import type { Cursor } from './cursor';
import { Effects } from './effects';
import { readExpression } from './expression';
import { rowsChanged } from './opaque';
import { quoteName } from './quote-name';
import type { Restriction } from './restriction';
import { RowSelection } from './row-selection';
import type { Assignment, Literal, Modification, Opaque, TableName, Target } from './statement';
import { readAlias, readTableReferences, resolveTable, skipIndexHints } from './table-references';
import type { TableReference } from './table-references';
import type { Tokens } from './tokens';

const MODIFIERS: ReadonlySet<string> = new Set(['LOW_PRIORITY', 'QUICK', 'IGNORE']);
const AFTER_DELETE_TARGETS: ReadonlySet<string> = new Set(['USING', 'WHERE']);

interface OwnedAssignment {
  /** Positions among the table references; null for any. */
  readonly owners: readonly number[] | null;
  readonly assignment: Assignment;
}

/** Reads an UPDATE or DELETE. The cursor is at the verb, and the statement with its WITH clause starts at `from`. */
export class ModificationReader {
  private readonly tokens: Tokens;
  private readonly effects: Effects;
  private readonly commonTables: string;
  private readonly ignoresErrors: boolean;
  private references: readonly TableReference[] = [];
  private tablesSql = '';
  private tablesRepeat: boolean;

  constructor(private readonly cursor: Cursor, from: number, private readonly commonNames: readonly string[]) {
    this.tokens = cursor.tokens;
    this.effects = new Effects(this.tokens, from);
    this.commonTables = from === cursor.position ? '' : this.tokens.fragment(from, cursor.position) + ' ';
    this.tablesRepeat = this.effects.isRepeatable(from, cursor.position);
    cursor.position++;
    this.ignoresErrors = cursor.modifiers(MODIFIERS).includes('IGNORE');
  }

  readUpdate(): Modification | Opaque {
    this.readTables();
    if (this.cursor.peek() === 'FOR') return this.temporalChange();
    this.cursor.expect('SET');
    const assignments: OwnedAssignment[] = [];
    for (const written of readAssignments(this.cursor)) {
      const owner = written.target.owner;
      const value = readExpression(this.tokens, written.from, written.to);
      assignments.push({
        owners: owner === null ? null : this.resolve(owner),
        assignment: { column: written.target.column, value, takesInsertedValue: false },
      });
    }
    const selection = this.readSelection();
    const targets: Target[] = [];
    for (let index = 0; index < this.references.length; index++) {
      const own = assignmentsTo(index, assignments);
      const target = own.length === 0 ? null : this.target(index, own, selection);
      if (target !== null) targets.push(target);
    }
    return this.modification('update', targets, selection);
  }

  readDelete(): Modification | Opaque {
    const cursor = this.cursor;
    const tokens = this.tokens;
    if (cursor.peek() === 'HISTORY' && tokens.key(cursor.position + 1) === 'FROM' && this.isHistoryDelete()) {
      return this.temporalChange();
    }
    const startsWithFrom = cursor.accept('FROM');
    if (!startsWithFrom || tokens.key(tokens.find(AFTER_DELETE_TARGETS, cursor.position, tokens.count)) === 'USING') {
      return this.deletion(this.readDeleteTargets(startsWithFrom ? 'USING' : 'FROM'));
    }
    this.readSingleTable();
    return cursor.peek() === 'FOR' ? this.temporalChange() : this.deletion([0]);
  }

  /** MariaDB's `DELETE HISTORY FROM table [BEFORE …]`, unless `history` is a table or alias in a join. */
  private isHistoryDelete(): boolean {
    const start = this.cursor.position;
    this.cursor.position += 2;
    this.references = [{ table: this.cursor.tableName(), alias: null }];
    if (this.cursor.accept('PARTITION')) this.cursor.skipGroup();
    if (this.cursor.peek() === 'BEFORE' || this.cursor.position === this.tokens.count) return true;
    this.cursor.position = start;
    return false;
  }

  private readDeleteTargets(separator: string): number[] {
    const cursor = this.cursor;
    const names: TableName[] = [];
    while (names.length === 0 || cursor.accept(',')) {
      names.push(cursor.tableName());
      if (cursor.accept('.')) cursor.expect('*');
    }
    cursor.expect(separator);
    this.readTables();
    const positions = new Set<number>();
    for (const name of names) {
      for (const position of this.resolve(name)) positions.add(position);
    }
    return [...positions];
  }

  private readTables(): void {
    const from = this.cursor.position;
    this.references = readTableReferences(this.cursor);
    this.tablesSql = this.tokens.fragment(from, this.cursor.position);
    if (!this.effects.isRepeatable(from, this.cursor.position)) this.tablesRepeat = false;
  }

  /** A single-table DELETE may have its alias before PARTITION, where a SELECT wants it after. */
  private readSingleTable(): void {
    const cursor = this.cursor;
    const from = cursor.position;
    const table = cursor.tableName();
    const nameEnd = cursor.position;
    const alias = readAlias(cursor);
    const aliasEnd = cursor.position;
    if (alias === null || !cursor.accept('PARTITION')) {
      cursor.position = from;
      this.readTables();
      if (this.references.length > 1) throw new UnknownSyntax('Expected one table');
      return;
    }
    cursor.skipGroup();
    const partitions = this.tokens.fragment(aliasEnd, cursor.position);
    this.tablesSql = `${this.tokens.fragment(from, nameEnd)} ${partitions} ${this.tokens.fragment(nameEnd, aliasEnd)}`;
    this.references = [{ table, alias }];
    skipIndexHints(cursor);
  }

  /** FOR PORTION OF splits rows, and DELETE HISTORY removes rows that no plain SELECT shows. */
  private temporalChange(): Opaque {
    const table = this.references[0]?.table ?? null;
    if (table === null || this.references.length > 1 || this.tokens.key(this.cursor.position + 1) === 'SYSTEM_TIME') {
      return rowsChanged(null);
    }
    return rowsChanged(this.effects.callsUnknownFunction ? null : [table]);
  }

  private resolve(owner: TableName): number[] {
    const positions = resolveTable(this.references, owner);
    if (positions.length === 0) throw new UnknownSyntax('Unknown table');
    return positions;
  }

  /** A LIMIT counts rows differently in a join, and may pass over the rows that IGNORE skips. */
  private readSelection(): RowSelection {
    return new RowSelection(this.cursor, this.effects, this.tablesRepeat && this.references.length === 1 && !this.ignoresErrors);
  }

  private deletion(positions: readonly number[]): Modification {
    const selection = this.readSelection();
    const targets: Target[] = [];
    for (const position of positions) {
      const target = this.target(position, [], selection);
      if (target !== null) targets.push(target);
    }
    return this.modification('delete', targets, selection);
  }

  /** Null for derived and common tables, which cannot be written to. */
  private target(position: number, assignments: readonly Assignment[], selection: RowSelection): Target | null {
    const table = this.references[position]?.table ?? null;
    if (table === null || (table.database === null && this.commonNames.includes(table.name))) return null;
    const equalities = new Map<string, readonly Literal[]>();
    const prefixes = new Map<string, string>();
    for (const restriction of selection.restrictions) {
      if (!this.restricts(restriction, position)) continue;
      const column = restriction.subject.column;
      const values = restriction.values;
      if (values !== null && values.length <= (equalities.get(column) ?? values).length) equalities.set(column, values);
      if (restriction.prefix.length > (prefixes.get(column) ?? '').length) prefixes.set(column, restriction.prefix);
    }
    return { table, qualifier: qualifier(table, this.references[position]?.alias ?? null), assignments, equalities, prefixes };
  }

  private restricts(restriction: Restriction, position: number): boolean {
    const owner = restriction.subject.owner;
    if (owner === null) return this.references.length === 1;
    const positions = resolveTable(this.references, owner);
    return positions.length === 1 && positions.includes(position);
  }

  private modification(kind: Modification['kind'], targets: readonly Target[], selection: RowSelection): Modification {
    if (targets.length === 0) throw new UnknownSyntax('Expected a table to write to');
    return {
      kind,
      targets,
      commonTables: this.commonTables,
      source: this.tablesRepeat ? this.tablesSql + selection.where : null,
      orderedLimit: selection.orderedLimit,
      orderColumns: selection.orderColumns,
      callsUnknownFunction: this.effects.callsUnknownFunction,
    };
  }
}

function assignmentsTo(position: number, assignments: readonly OwnedAssignment[]): Assignment[] {
  const own: Assignment[] = [];
  for (const owned of assignments) {
    if (owned.owners === null || owned.owners.includes(position)) own.push(owned.assignment);
  }
  return own;
}

function qualifier(table: TableName, alias: string | null): string {
  if (alias !== null) return quoteName(alias);
  return table.database === null ? quoteName(table.name) : `${quoteName(table.database)}.${quoteName(table.name)}`;
}
