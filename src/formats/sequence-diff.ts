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
  if (rounds === null) return settled([{ start, end, sideStart: start, sideEnd }], base, side);
  return settled(hunksOf(rounds, end - start, sideEnd - start, start), base, side);
}

/**
 * Among repeated items, an insertion or deletion fits in several places. Each joins the hunk before it if it can, and
 * otherwise goes as far down as it can, so that the same change on two sides is found in one place and taken once.
 */
function settled(hunks: readonly Hunk[], base: readonly string[], side: readonly string[]): readonly Hunk[] {
  const done: Hunk[] = [];
  let open: Hunk | null = null;
  for (const hunk of hunks) {
    if (open === null) {
      open = hunk;
      continue;
    }
    const gap: number = hunk.start - open.end;
    if (slack(hunk, -1, gap, base, side) === gap) {
      open = { start: open.start, end: hunk.end - gap, sideStart: open.sideStart, sideEnd: hunk.sideEnd - gap };
      continue;
    }
    const distance = slack(open, 1, gap, base, side);
    if (distance < gap) done.push(movedDown(open, distance));
    const joined: Hunk = { start: open.start + gap, end: hunk.end, sideStart: open.sideStart + gap, sideEnd: hunk.sideEnd };
    open = distance < gap ? hunk : joined;
  }
  if (open !== null) done.push(movedDown(open, slack(open, 1, base.length - open.end, base, side)));
  return done;
}

/** How far the hunk can move up (-1) or down (1) and still give the same result. */
function slack(hunk: Hunk, direction: number, most: number, base: readonly string[], side: readonly string[]): number {
  const inserts = hunk.start === hunk.end;
  if (!inserts && hunk.sideStart < hunk.sideEnd) return 0;
  const items = inserts ? side : base;
  const length = hunk.end - hunk.start + hunk.sideEnd - hunk.sideStart;
  let at = (inserts ? hunk.sideStart : hunk.start) + Math.min(0, direction);
  let distance = 0;
  while (distance < most && (items[at] ?? '') === (items[at + length] ?? '')) {
    at += direction;
    distance++;
  }
  return distance;
}

function movedDown(hunk: Hunk, by: number): Hunk {
  return { start: hunk.start + by, end: hunk.end + by, sideStart: hunk.sideStart + by, sideEnd: hunk.sideEnd + by };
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
