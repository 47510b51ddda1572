import { diffSequences, type Hunk } from './sequence-diff';

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** A stretch of the base, and what each side made of it. */
export interface Region {
  /** The side to take, or 'both' where they changed it differently. */
  readonly take: 'ours' | 'theirs' | 'both';
  readonly base: Range;
  readonly ours: Range;
  readonly theirs: Range;
}

/** Cuts three sequences into regions. With `joinNeighbours`, changes that only touch count as one, as in Git. */
export function regionsOf(
  base: readonly string[], ours: readonly string[], theirs: readonly string[], joinNeighbours: boolean,
): readonly Region[] {
  const our = new HunkCursor(diffSequences(base, ours));
  const their = new HunkCursor(diffSequences(base, theirs));
  const regions: Region[] = [];
  let at = 0;
  while (at < base.length || our.hasMore() || their.hasMore()) {
    const start = at;
    const ourStart = our.sideOffset(start);
    const theirStart = their.sideOffset(start);
    const changeAt = Math.min(our.nextStart(base.length), their.nextStart(base.length));
    const ourHunks = our.taken();
    const theirHunks = their.taken();
    at = changeAt > start ? changeAt : takeOverlapping(our, their, start, joinNeighbours);
    const ourRange = { start: ourStart, end: our.sideOffset(at) };
    const theirRange = { start: theirStart, end: their.sideOffset(at) };
    const keepsOurs = their.taken() === theirHunks || sameItems(itemsIn(ours, ourRange), itemsIn(theirs, theirRange));
    const take = keepsOurs ? 'ours' : our.taken() === ourHunks ? 'theirs' : 'both';
    regions.push({ take, base: { start, end: at }, ours: ourRange, theirs: theirRange });
  }
  return regions;
}

export function itemsIn<T>(items: readonly T[], range: Range): readonly T[] {
  return items.slice(range.start, range.end);
}

export function sameItems(a: readonly string[], b: readonly string[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) {
    if ((a[index] ?? '') !== (b[index] ?? '')) return false;
  }
  return true;
}

/** Takes the hunks at `start` and all that overlap them in turn; gives where they end. */
function takeOverlapping(our: HunkCursor, their: HunkCursor, start: number, joinNeighbours: boolean): number {
  let end = start;
  let before = -1;
  while (our.taken() + their.taken() > before) {
    before = our.taken() + their.taken();
    end = our.takeThrough(joinNeighbours ? end : Math.max(start, end - 1), end);
    end = their.takeThrough(joinNeighbours ? end : Math.max(start, end - 1), end);
  }
  return end;
}

class HunkCursor {
  private index = 0;
  private shift = 0;

  constructor(private readonly hunks: readonly Hunk[]) {}

  hasMore(): boolean {
    return this.index < this.hunks.length;
  }

  taken(): number {
    return this.index;
  }

  nextStart(otherwise: number): number {
    return this.hunks[this.index]?.start ?? otherwise;
  }

  sideOffset(baseOffset: number): number {
    return baseOffset + this.shift;
  }

  /** Takes the next hunk if it starts by `last`, and gives the later of its end and `end`. */
  takeThrough(last: number, end: number): number {
    const hunk = this.hunks[this.index];
    if (hunk === undefined || hunk.start > last) return end;
    this.index++;
    this.shift = hunk.sideEnd - hunk.end;
    return Math.max(end, hunk.end);
  }
}
