/** Items `start` to `end` of the base became items `sideStart` to `sideEnd` of the other side. Ends are exclusive. */
export interface Hunk {
  readonly start: number;
  readonly end: number;
  readonly sideStart: number;
  readonly sideEnd: number;
}

/** The search takes memory by the square of the edits, and time by edits times items. */
const MAX_EDITS = 1000;
const MAX_COMPARISONS = 20000000;

/** A shortest edit script, by Myers's algorithm. Past the limits, one hunk from the first difference to the last. */
export function diffSequences(base: readonly string[], side: readonly string[]): readonly Hunk[] {
  let start = 0;
  let end = base.length;
  let sideEnd = side.length;
  while (start < end && start < sideEnd && (base[start] ?? '') === (side[start] ?? '')) start++;
  while (start < end && start < sideEnd && (base[end - 1] ?? '') === (side[sideEnd - 1] ?? '')) {
    end--;
    sideEnd--;
  }
  if (start === end && start === sideEnd) return [];
  const rounds = start === end || start === sideEnd ? null : search(base.slice(start, end), side.slice(start, sideEnd));
  return rounds === null ? [{ start, end, sideStart: start, sideEnd }] : hunksOf(rounds, end - start, sideEnd - start, start);
}

/** For each number of edits, how far into the base each count of deletions gets. The last round is left out. */
function search(base: readonly string[], side: readonly string[]): readonly (readonly number[])[] | null {
  const rounds: (readonly number[])[] = [];
  let comparisons = 0;
  for (let edits = 0; edits <= MAX_EDITS && comparisons <= MAX_COMPARISONS; edits++) {
    const previous = rounds[edits - 1] ?? [];
    const reached: number[] = [];
    for (let deletions = 0; deletions <= edits; deletions++) {
      const from = endsInDeletion(previous, deletions) ? (previous[deletions - 1] ?? 0) + 1 : (previous[deletions] ?? 0);
      const shift = edits - 2 * deletions;
      let at = from;
      while (at < base.length && at + shift < side.length && (base[at] ?? '') === (side[at + shift] ?? '')) at++;
      if (at === base.length && at + shift === side.length) return rounds;
      comparisons += at - from;
      reached.push(at);
    }
    rounds.push(reached);
  }
  return null;
}

function endsInDeletion(previous: readonly number[], deletions: number): boolean {
  return deletions > 0 && (previous[deletions - 1] ?? 0) >= (previous[deletions] ?? -1);
}

function hunksOf(rounds: readonly (readonly number[])[], length: number, sideLength: number, offset: number): readonly Hunk[] {
  const backwards: Hunk[] = [];
  let deletions = Math.floor((rounds.length + length - sideLength) / 2);
  let open: Hunk | null = null;
  for (let edits = rounds.length - 1; edits >= 0; edits--) {
    const round = rounds[edits] ?? [];
    const deleted = endsInDeletion(round, deletions) ? 1 : 0;
    deletions -= deleted;
    const start = offset + (round[deletions] ?? 0);
    const sideStart = start + edits - 2 * deletions;
    if (open !== null && open.start === start + deleted) {
      open = { start, end: open.end, sideStart, sideEnd: open.sideEnd };
    } else {
      if (open !== null) backwards.push(open);
      open = { start, end: start + deleted, sideStart, sideEnd: sideStart + 1 - deleted };
    }
  }
  if (open !== null) backwards.push(open);
  backwards.reverse();
  return backwards;
}
