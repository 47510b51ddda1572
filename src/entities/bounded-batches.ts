import { freeMemory, raiseMemoryLimit } from '../platform/memory';
import type { SiteData } from './site-data';

const BATCH_BYTES = 6000000;
/** On its way into Git, a value is in memory about this many times. */
const COPIES = 6;
const RAISED_LIMIT = 536870912;

/**
 * Runs `work` on the items, in smaller and smaller batches while their rows take too much memory. It must be safe to
 * run again on the same item. Gives the items that are too big even alone.
 */
export function inBoundedBatches<T>(data: SiteData, items: readonly T[], work: (batch: readonly T[]) => void): readonly T[] {
  if (data.withinBytes(BATCH_BYTES, () => work(items))) return [];
  if (items.length > 1) {
    const tooBig: T[] = [];
    for (const part of array_chunk(items, Math.ceil(items.length / 4))) {
      for (const item of inBoundedBatches(data, part, work)) tooBig.push(item);
    }
    return tooBig;
  }
  raiseMemoryLimit(RAISED_LIMIT);
  return data.withinBytes(Math.floor(freeMemory() / COPIES), () => work(items)) ? [] : items;
}
