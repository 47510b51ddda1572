import { diffSequences, type Hunk } from '../formats/sequence-diff';

const CONTEXT = 3;

/** The hunks of a unified diff, line by line. */
export function* unifiedDiff(before: string, after: string): Generator<string> {
  const old = linesOf(before);
  const fresh = linesOf(after);
  let group: Hunk[] = [];
  for (const hunk of diffSequences(old, fresh)) {
    const last = group[group.length - 1];
    if (last !== undefined && hunk.start - last.end > 2 * CONTEXT) {
      yield* groupLines(old, fresh, [...group]);
      group = [];
    }
    group.push(hunk);
  }
  yield* groupLines(old, fresh, [...group]);
}

function* groupLines(old: readonly string[], fresh: readonly string[], group: readonly Hunk[]): Generator<string> {
  const first = group[0];
  const last = group[group.length - 1];
  if (first === undefined || last === undefined) return;
  const lead = Math.min(CONTEXT, first.start);
  const trail = Math.min(CONTEXT, old.length - last.end);
  yield `@@ -${range(first.start - lead, last.end + trail)} +${range(first.sideStart - lead, last.sideEnd + trail)} @@`;
  let position = first.start - lead;
  for (const hunk of group) {
    for (const line of old.slice(position, hunk.start)) yield ` ${line}`;
    for (const line of old.slice(hunk.start, hunk.end)) yield `-${line}`;
    for (const line of fresh.slice(hunk.sideStart, hunk.sideEnd)) yield `+${line}`;
    position = hunk.end;
  }
  for (const line of old.slice(position, position + trail)) yield ` ${line}`;
}

function range(start: number, end: number): string {
  return `${end === start ? start : start + 1},${end - start}`;
}

function linesOf(text: string): readonly string[] {
  return text === '' ? [] : (text.endsWith('\n') ? text.slice(0, -1) : text).split('\n');
}
