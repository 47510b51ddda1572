import type { Row } from '../database/connection';

/** Rows by the value of one column, each group in the order given. */
export function groupRows(rows: readonly Row[], column: string): ReadonlyMap<string, readonly Row[]> {
  const groups = new Map<string, readonly Row[]>();
  let key = '';
  let run: Row[] = [];
  for (const row of rows) {
    const value = row.get(column) ?? '';
    if (value !== key && run.length > 0) {
      groups.set(key, [...(groups.get(key) ?? []), ...run]);
      run = [];
    }
    key = value;
    run.push(row);
  }
  if (run.length > 0) groups.set(key, [...(groups.get(key) ?? []), ...run]);
  return groups;
}
