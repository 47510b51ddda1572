import type { Connection } from '../database/connection';
import type { TrackedTable } from '../entities/catalog';
import type { Note } from '../history/work';

/** What one statement may change, as far as that is known before it runs. */
export class WritePlan {
  private readonly notes: Note[] = [];
  private readonly pending = new Set<string>();
  private newIdOwner: string | null = null;
  private expectedRows: number | null = null;
  private isUnanalysed = false;
  private isBlind = false;

  /** `reader` opens the connection for snapshots when one is needed. */
  constructor(readonly reader: () => Connection) {}

  file(table: string, key: string): void {
    this.notes.push({ kind: 'row', table, text: key });
  }

  rowsWhere(table: string, condition: string): void {
    this.notes.push({ kind: 'where', table, text: condition });
  }

  schema(table: string): void {
    this.notes.push({ kind: 'schema', table, text: '' });
  }

  /** The statement is understood, but changes more rows than are worth listing. */
  wholeTable(table: string): void {
    this.notes.push({ kind: 'table', table, text: '' });
  }

  /** The statement's effect on this table cannot be told from the statement. */
  reconcile(table: string): void {
    this.wholeTable(table);
    this.isUnanalysed = true;
  }

  /** Like `reconcile`, but it does not count as unanalysed if it fails. A MyISAM table may keep a part of it. */
  reconcileAfterwards(tables: readonly string[]): void {
    this.isBlind = true;
    for (const table of tables) this.pending.add(table);
  }

  /** The statement creates one file, whose key the server picks. */
  fileWithNewId(table: TrackedTable): void {
    this.newIdOwner = table.name;
    this.pending.add(table.name);
  }

  /** The snapshots found this many rows. If the statement matches more, they have missed some. */
  expectAtMost(rows: number, tables: readonly string[]): void {
    this.expectedRows = rows;
    for (const table of tables) this.pending.add(table);
  }

  notesBefore(): readonly Note[] {
    const notes = [...this.notes];
    if (this.isUnanalysed) notes.push({ kind: 'unanalysed', table: '', text: '' });
    for (const table of this.pending) notes.push({ kind: 'start', table, text: '' });
    return notes;
  }

  /** Reads what the driver has kept of the statement, without a query. */
  notesAfter(site: Connection, hasFailed: boolean): readonly Note[] {
    const notes: Note[] = [];
    if (this.newIdOwner !== null && !hasFailed) notes.push({ kind: 'row', table: this.newIdOwner, text: site.insertId() });
    if (this.isBlind || (this.expectedRows !== null && !hasFailed && (site.matchedRows() ?? 0) > this.expectedRows)) {
      if (!hasFailed) notes.push({ kind: 'unanalysed', table: '', text: '' });
      for (const table of this.pending) notes.push({ kind: 'table', table, text: '' });
    }
    for (const table of this.pending) notes.push({ kind: 'end', table, text: '' });
    return notes;
  }

  needsOutcome(): boolean {
    return this.pending.size > 0;
  }
}
