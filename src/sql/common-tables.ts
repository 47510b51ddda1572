import type { Cursor } from './cursor';

/** Passes `WITH name AS (…), …` if it is there, and returns the names. */
export function readCommonTables(cursor: Cursor): string[] {
  const names: string[] = [];
  if (!cursor.accept('WITH')) return names;
  cursor.accept('RECURSIVE');
  while (true) {
    names.push(cursor.name());
    if (cursor.peek() === '(') cursor.skipGroup();
    cursor.expect('AS');
    cursor.skipGroup();
    if (cursor.accept('CYCLE')) {
      cursor.name();
      while (cursor.accept(',')) cursor.name();
      cursor.expect('RESTRICT');
    }
    if (!cursor.accept(',')) return names;
  }
}
