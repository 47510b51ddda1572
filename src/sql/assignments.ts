import { UnknownSyntax } from './cursor';
import type { Cursor } from './cursor';
import { readColumn } from './expression';
import type { ColumnReference } from './expression';

export interface WrittenAssignment {
  readonly target: ColumnReference;
  /** The tokens of the value. */
  readonly from: number;
  readonly to: number;
}

const VALUE_ENDS: ReadonlySet<string> = new Set([',', 'WHERE', 'ORDER', 'LIMIT', 'RETURNING', 'AS', 'ON', 'FROM']);

/** Reads `column = value, …` as UPDATE, INSERT … SET and ON DUPLICATE KEY UPDATE have it. */
export function readAssignments(cursor: Cursor): WrittenAssignment[] {
  const tokens = cursor.tokens;
  const assignments: WrittenAssignment[] = [];
  while (true) {
    let operator = cursor.position + 1;
    while (tokens.key(operator) === '.') operator += 2;
    const target = readColumn(tokens, cursor.position, operator);
    const key = tokens.key(operator);
    if (target === null || (key !== '=' && key !== ':=')) throw new UnknownSyntax('Expected an assignment');
    cursor.position = operator + 1;
    const value = cursor.until(VALUE_ENDS);
    assignments.push({ target, from: value.from, to: value.to });
    if (!cursor.accept(',')) return assignments;
  }
}
