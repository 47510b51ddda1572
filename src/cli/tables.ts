import { columnsTaken, jsonText, printable, printableLine } from './terminal-text';

export type Cell = string | number | boolean | null;
export type Rows = readonly (readonly Cell[])[];

/** One long cell must not push the next column of every row off the screen. */
const WIDEST_COLUMN = 70;

export function alignedTable(columns: readonly string[], rows: Rows): string {
  const header = columns.map((column) => column.toUpperCase());
  const lines = [header, ...rows.map((row) => row.map((cell) => printableLine(textOf(cell))))];
  const widths = new Map<number, number>();
  for (const line of lines) {
    for (const [index, text] of line.entries()) {
      widths.set(index, Math.max(widths.get(index) ?? 0, Math.min(columnsTaken(text), WIDEST_COLUMN)));
    }
  }
  const pad = (text: string, index: number): string => text + ' '.repeat(Math.max(0, (widths.get(index) ?? 0) - columnsTaken(text)));
  return lines.map((line) => line.map((text, index) => pad(text, index)).join('  ').trimEnd()).join('\n');
}

export function jsonTable(columns: readonly string[], rows: Rows): string {
  return jsonText(rows.map((row) => {
    const record = new Map<string, Cell>();
    for (const [index, column] of columns.entries()) record.set(column, row[index] ?? null);
    return record;
  }));
}

export function csvTable(columns: readonly string[], rows: Rows): string {
  return [columns.map((column) => csvCell(column)).join(','), ...rows.map((row) => row.map((cell) => csvCell(cell)).join(','))].join('\n');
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
