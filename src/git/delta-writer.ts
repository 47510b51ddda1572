import { createDelta } from './delta';
import type { GitObject } from './git-object';
import type { Placement } from './pack-table';
import type { PackWriter } from './pack-writer';

/** Reading an object applies this many deltas at most, as in Git. */
const DEEPEST_CHAIN = 50;
const LONGEST_RUN = 15;

export interface DeltaBase {
  readonly placement: Placement;
  readonly data: string;
}

/**
 * Adds an object as a delta if that saves enough. Each version leans on the next newer one. After a run of those comes
 * an anchor, which leans on the anchor before it, so that a chain of bounded depth holds hundreds of versions.
 */
export function addAsDelta(writer: PackWriter, raw: string, object: GitObject, newer: DeltaBase): boolean {
  const endsRun = newer.placement.run >= LONGEST_RUN;
  if (endsRun && newer.placement.depth >= DEEPEST_CHAIN) return false;
  const base = endsRun ? anchorOf(writer, newer.placement) : newer;
  const delta = createDelta(base.data, object.data, Math.floor(object.data.length * 3 / 4));
  if (delta === null) return false;
  writer.addDelta(raw, delta, base.placement, endsRun ? 0 : newer.placement.run + 1);
  return true;
}

function anchorOf(writer: PackWriter, placement: Placement): DeltaBase {
  const offset = writer.reader.baseOffset(placement.offset, placement.run);
  return { placement: { offset, depth: placement.depth - placement.run, run: 0 }, data: writer.reader.read(offset).data };
}
