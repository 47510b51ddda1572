import { readAssignments } from './assignments';
import type { WrittenAssignment } from './assignments';
import { Cursor, UnknownSyntax, startsQuery } from './cursor';
import { Effects } from './effects';
import { readColumn, readExpression, readLiteral } from './expression';
import type { Assignment, Expression, Insert } from './statement';
import { END } from './tokens';
import type { Range, Tokens } from './tokens';

/** An expression takes about 800 bytes in PHP. With more distinct values than this, the rows count as unknown. */
const MAX_DISTINCT_VALUES = 60000;

const MODIFIERS: ReadonlySet<string> = new Set(['LOW_PRIORITY', 'DELAYED', 'HIGH_PRIORITY', 'IGNORE']);
const AFTER_ROWS: ReadonlySet<string> = new Set([END, 'AS', 'ON', 'RETURNING']);
const QUERY_ENDS: ReadonlySet<string> = new Set(['ON', 'RETURNING']);
const SET_OPERATORS: ReadonlySet<string> = new Set(['UNION', 'EXCEPT', 'INTERSECT', 'MINUS']);
const SELECT_LIST_ENDS: ReadonlySet<string> = new Set(['FROM', 'WHERE', 'GROUP', 'HAVING', 'ORDER', 'LIMIT', 'FOR', 'LOCK']);
const SELECT_OPTIONS: ReadonlySet<string> = new Set(['ALL', 'DISTINCT', 'DISTINCTROW', 'HIGH_PRIORITY', 'STRAIGHT_JOIN', '*']);

/** Reads an INSERT or REPLACE whose verb is at `from`. */
export function readInsert(tokens: Tokens, from: number): Insert {
  const cursor = new Cursor(tokens, from + 1);
  const modifiers = cursor.modifiers(MODIFIERS);
  cursor.accept('INTO');
  const table = cursor.tableName();
  if (cursor.accept('PARTITION')) cursor.skipGroup();
  const columns = cursor.peek() === '(' && !startsQuery(tokens, cursor.position) ? readColumnList(cursor) : [];
  const effects = new Effects(tokens, cursor.position);
  const source = new InsertSource(cursor, columns);
  const assignments = cursor.accept('ON') ? source.readUpdates() : [];
  const returns = cursor.accept('RETURNING');
  if (!returns) cursor.expectEnd();
  return {
    kind: 'insert',
    table,
    onDuplicate: duplicateHandling(tokens.key(from), modifiers, assignments.length > 0),
    columns: source.columns,
    rows: source.rows,
    assignments,
    hidesInsertId: returns || effects.setsInsertId || modifiers.includes('DELAYED'),
    callsUnknownFunction: effects.callsUnknownFunction,
  };
}

function duplicateHandling(verb: string, modifiers: readonly string[], updates: boolean): Insert['onDuplicate'] {
  if (updates) return 'update';
  if (verb === 'REPLACE') return 'replace';
  return modifiers.includes('IGNORE') ? 'ignore' : 'fail';
}

function readColumnList(cursor: Cursor): string[] {
  const columns: string[] = [];
  cursor.expect('(');
  while (!cursor.accept(')')) {
    if (columns.length > 0) cursor.expect(',');
    columns.push(cursor.columnName());
  }
  return columns;
}

/** Where the inserted rows come from, and the names under which ON DUPLICATE KEY UPDATE sees them. */
class InsertSource {
  columns: readonly string[] | null;
  rows: readonly (readonly Expression[])[] | null = null;
  private readonly tokens: Tokens;
  private rowAlias: string | null = null;
  private columnAliases: readonly string[] = [];
  /** Rows after the first share their equal values, which is most of them in a bulk insert. */
  private readonly shared = new Map<string, Expression>();

  constructor(private readonly cursor: Cursor, columns: readonly string[]) {
    this.tokens = cursor.tokens;
    this.columns = columns.length === 0 ? null : columns;
    if (cursor.accept('SET')) this.readSetForm();
    else if (!this.readValuesForm()) this.readQueryForm();
    if (cursor.accept('AS')) {
      this.rowAlias = cursor.name();
      if (cursor.peek() === '(') this.columnAliases = readColumnList(cursor);
    }
    this.checkWidths();
  }

  readUpdates(): Assignment[] {
    this.cursor.expect('DUPLICATE');
    this.cursor.expect('KEY');
    this.cursor.expect('UPDATE');
    return readAssignments(this.cursor).map((written) => ({
      column: written.target.column,
      value: readExpression(this.tokens, written.from, written.to),
      takesInsertedValue: this.insertedColumn(written) === written.target.column,
    }));
  }

  private readSetForm(): void {
    const assignments = readAssignments(this.cursor);
    this.columns = assignments.map((written) => written.target.column);
    this.rows = [assignments.map((written) => readExpression(this.tokens, written.from, written.to))];
  }

  /** False if there is no VALUES list, or if it is only the start of a query. */
  private readValuesForm(): boolean {
    const cursor = this.cursor;
    const start = cursor.position;
    if (!cursor.accept('VALUES') && !cursor.accept('VALUE')) return false;
    const rows: (readonly Expression[])[] = [];
    while (true) {
      cursor.accept('ROW');
      const opener = cursor.position;
      cursor.skipGroup();
      if (this.shared.size <= MAX_DISTINCT_VALUES) rows.push(this.readRow(opener + 1, cursor.position - 1, rows.length > 0));
      if (!cursor.accept(',')) break;
    }
    if (!AFTER_ROWS.has(cursor.peek())) {
      cursor.position = start;
      return false;
    }
    if (this.shared.size <= MAX_DISTINCT_VALUES) this.rows = rows;
    return true;
  }

  private readRow(from: number, to: number, shares: boolean): Expression[] {
    const tokens = this.tokens;
    const row: Expression[] = [];
    let start = from;
    while (start < to) {
      let end = tokens.after(start);
      while (end < to && tokens.key(end) !== ',') end = tokens.after(end);
      row.push(shares ? this.sharedExpression(start, end) : readExpression(tokens, start, end));
      start = end + 1;
    }
    return row;
  }

  private sharedExpression(from: number, to: number): Expression {
    const sql = this.tokens.fragment(from, to);
    const known = this.shared.get(sql);
    if (known !== undefined) return known;
    const expression = readExpression(this.tokens, from, to);
    this.shared.set(expression.sql, expression);
    return expression;
  }

  private readQueryForm(): void {
    const cursor = this.cursor;
    const from = cursor.position;
    if (!startsQuery(this.tokens, from)) throw new UnknownSyntax('Expected VALUES, SET or a query');
    cursor.until(QUERY_ENDS);
    // The ON of a join.
    while (cursor.peek() === 'ON' && this.tokens.key(cursor.position + 2) !== 'KEY') {
      cursor.position++;
      cursor.until(QUERY_ENDS);
    }
    const row = this.readTablelessSelect(from, cursor.position);
    if (row !== null) this.rows = [row];
  }

  /** The one row that `SELECT values [FROM DUAL] [WHERE …]` gives at most. */
  private readTablelessSelect(from: number, to: number): Expression[] | null {
    const tokens = this.tokens;
    if (tokens.key(from) !== 'SELECT' || SELECT_OPTIONS.has(tokens.key(from + 1))) return null;
    const listEnd = tokens.find(SELECT_LIST_ENDS, from, to);
    if (tokens.key(listEnd) === 'FROM' && tokens.key(listEnd + 1) !== 'DUAL') return null;
    if (tokens.find(SET_OPERATORS, from, to) < to) return null;
    const row: Expression[] = [];
    for (const item of tokens.split(',', from + 1, listEnd)) {
      const end = this.selectedValueEnd(item);
      if (end === null) return null;
      row.push(readExpression(tokens, item.from, end));
    }
    return row;
  }

  /** Null where the last token could be an alias without AS. */
  private selectedValueEnd(item: Range): number | null {
    const tokens = this.tokens;
    if (item.to - item.from > 2 && tokens.key(item.to - 2) === 'AS') return item.to - 2;
    const isWhole = item.to === item.from + 1 || tokens.key(item.to - 1) === ')' || readLiteral(tokens, item.from, item.to) !== null;
    return isWhole ? item.to : null;
  }

  private checkWidths(): void {
    const rows = this.rows;
    if (rows === null) return;
    const width = this.columns?.length ?? rows[0]?.length ?? 0;
    for (const row of rows) {
      if (row.length !== width) throw new UnknownSyntax('Expected a value for each column');
    }
    // `VALUES ()` gives every column its default.
    if (width === 0) this.columns = [];
  }

  /** The column of the inserted row that a value is, if it is nothing else. */
  private insertedColumn(value: WrittenAssignment): string | null {
    const tokens = this.tokens;
    const key = tokens.key(value.from);
    if ((key === 'VALUES' || key === 'VALUE') && tokens.key(value.from + 1) === '(' && tokens.after(value.from + 1) === value.to) {
      return readColumn(tokens, value.from + 2, value.to - 1)?.column ?? null;
    }
    const reference = readColumn(tokens, value.from, value.to);
    if (reference === null || this.rowAlias === null) return null;
    const owner = reference.owner;
    if (owner !== null && (owner.database !== null || owner.name !== this.rowAlias)) return null;
    if (this.columnAliases.length === 0) return owner === null ? null : reference.column;
    const columns = this.columns ?? [];
    return columns[this.columnAliases.indexOf(reference.column)] ?? null;
  }
}
