import { sameItems } from './sequence-merge';

/** Every key of either side: in our order unless only they reordered, with each added key after the one that it followed. */
export function mergeKeyOrder(base: readonly string[], ours: readonly string[], theirs: readonly string[]): readonly string[] {
  return keepsOrder(base, ours) && !keepsOrder(base, theirs) ? interleave(theirs, ours) : interleave(ours, theirs);
}

function keepsOrder(base: readonly string[], side: readonly string[]): boolean {
  const inBase = new Set(base);
  const inSide = new Set(side);
  return sameItems(base.filter((key) => inSide.has(key)), side.filter((key) => inBase.has(key)));
}

function interleave(leading: readonly string[], other: readonly string[]): readonly string[] {
  const known = new Set(leading);
  // Where each run of the other side's own keys starts, by the shared key before it.
  const runs = new Map<string, number>();
  let index = 0;
  for (const key of other) {
    index++;
    if (known.has(key)) runs.set(key, index);
  }
  const keys: string[] = [];
  for (const added of runAt(other, 0, known)) keys.push(added);
  for (const key of leading) {
    keys.push(key);
    for (const added of runAt(other, runs.get(key) ?? other.length, known)) keys.push(added);
  }
  return keys;
}

function runAt(keys: readonly string[], start: number, known: ReadonlySet<string>): readonly string[] {
  let end = start;
  while (end < keys.length && !known.has(keys[end] ?? '')) end++;
  return keys.slice(start, end);
}
