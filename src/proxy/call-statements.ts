import type { Assignment, Expression, Insert, Literal, Modification } from '../sql/statement';

// What insert(), replace(), update() and delete() are about to run, built from their arguments instead of parsed.
// Only strings count as known values, and only without a format that could turn them into numbers.

const UNKNOWN: Expression = { sql: '', literal: null };

export function insertCall(table: unknown, data: unknown, format: unknown, replaces: boolean): Insert | null {
  if (typeof table !== 'string' || table.includes('`') || !is_array(data) || is_array(format) || typeof format === 'string')
    return null;
  return {
    kind: 'insert',
    table: { database: null, name: table },
    onDuplicate: replaces ? 'replace' : 'fail',
    columns: [...data.keys()].map((column) => column.toLowerCase()),
    rows: [[...data.values()].map((value) => expressionOf(value))],
    assignments: [],
    hidesInsertId: false,
    callsUnknownFunction: false,
  };
}

/** Null `data` stands for a DELETE. */
export function modificationCall(table: unknown, data: PhpArray | null, where: unknown, format: unknown): Modification | null {
  if (typeof table !== 'string' || table.includes('`') || !is_array(where) || is_array(format) || typeof format === 'string')
    return null;
  const equalities = new Map<string, readonly Literal[]>();
  for (const [column, value] of where) {
    if (typeof value === 'string') equalities.set(column.toLowerCase(), [{ type: 'string', text: value }]);
  }
  const assignments = (data === null ? [] : [...data.keys()]).map((column): Assignment => ({
    column: column.toLowerCase(),
    value: UNKNOWN,
    takesInsertedValue: false,
  }));
  return {
    kind: data === null ? 'delete' : 'update',
    targets: [
      { table: { database: null, name: table }, qualifier: '', assignments, equalities, prefixes: new Map<string, string>() },
    ],
    commonTables: '',
    source: null,
    orderedLimit: '',
    orderColumns: [],
    callsUnknownFunction: false,
  };
}

function expressionOf(value: unknown): Expression {
  return typeof value === 'string' ? { sql: '', literal: { type: 'string', text: value } } : UNKNOWN;
}
