import { columnsTaken, jsonText, printable, printableLine } from './terminal-text';

export type Cell = string | number | boolean | null;
export type Rows = readonly (readonly Cell[])[];

/** One long cell must not push the next column of every row off the screen. */
const WIDEST_COLUMN = 70;
/** The columns' widths follow from this many rows. */
const MEASURED_ROWS = 1000;

/** Prints rows as they come, in one of the formats. */
export class TablePrinter {
  private readonly widths = new Map<number, number>();
  private readonly held: (readonly string[])[] = [];
  private count = 0;

  constructor(private readonly format: string, private readonly columns: readonly string[]) {
    if (format === 'csv') echo(csvLine(columns));
    if (format === 'json') echo('[');
  }

  add(row: readonly Cell[]): void {
    if (this.format === 'csv') {
      echo(csvLine(row));
    } else if (this.format === 'json') {
      const record = new Map<string, Cell>();
      for (const [index, column] of this.columns.entries()) record.set(column, row[index] ?? null);
      echo(`${this.count === 0 ? '' : ','}\n    ${jsonText(record).replaceAll('\n', '\n    ')}`);
    } else {
      if (this.count === 0) this.hold(this.columns.map((column) => column.toUpperCase()));
      this.hold(row.map((cell) => printableLine(textOf(cell))));
      if (this.held.length >= MEASURED_ROWS) this.printHeld();
    }
    this.count++;
  }

  end(): void {
    if (this.format === 'json') echo(this.count === 0 ? ']\n' : '\n]\n');
    this.printHeld();
  }

  private hold(line: readonly string[]): void {
    this.held.push(line);
    for (const [index, text] of line.entries()) {
      this.widths.set(index, Math.max(this.widths.get(index) ?? 0, Math.min(columnsTaken(text), WIDEST_COLUMN)));
    }
  }

  private printHeld(): void {
    for (const line of this.held.splice(0)) {
      const cells = line.map((text, index) => text + ' '.repeat(Math.max(0, (this.widths.get(index) ?? 0) - columnsTaken(text))));
      echo(`${cells.join('  ').trimEnd()}\n`);
    }
  }
}

function csvLine(row: readonly Cell[]): string {
  return `${row.map((cell) => csvCell(cell)).join(',')}\n`;
}

function csvCell(cell: Cell): string {
  if (typeof cell !== 'string') return textOf(cell);
  const text = printable(cell);
  // A spreadsheet would run it as a formula.
  const inert = /^(?:\t|[ \n]*[-=+@])/.test(text) ? `'${text}` : text;
  return /[",;\t\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

function textOf(cell: Cell): string {
  if (cell === null) return '';
  if (typeof cell === 'boolean') return cell ? 'yes' : 'no';
  return typeof cell === 'number' ? `${cell}` : cell;
}
