import { Deadline } from '../platform/deadline';
import { listFolder } from '../platform/files';
import { BinaryFile } from './binary-file';
import { LOOSE_FOLDERS, loosePrefix } from './loose-objects';
import type { ObjectStore } from './object-store';
import type { Pack } from './pack';
import { isKept, tidyPackFolder } from './pack-files';
import { newRepack, Repack } from './repack';
import { RepackSlot, type RepackSources, type RepackState } from './repack-state';
import type { Repository } from './repository';

/** Asked after each commit, a folder picked at random first holds so many when there are about 600 in all. */
const CROWDED_FOLDER = 6;
const OVERFULL_FOLDER = 100;
/** A commit of many files is a pack of its own, with an index. */
const MOST_PACK_FILES = 100;
const WORTH_A_PACK = 256;
const MOST_SMALL_PACKS = 10;
/** In objects, or blocks of 4 KB. Heavier packs are merged only by `collectGarbage`. */
const HEAVIEST_MERGE = 250000;
// Levels of compression.
const QUICK = 1;
const THOROUGH = 6;
const LOCK_WAIT_MILLISECONDS = 60000;
const PROGRESS_MILLISECONDS = 200;

/** A cheap guess from a sample. Meant to be asked often, such as after each commit. */
export function needsPacking(repository: Repository): boolean {
  return (
    repository.objects.loose.list(bin2hex(random_bytes(1))).length >= CROWDED_FOLDER ||
    listFolder(repository.objects.packDir).length > MOST_PACK_FILES ||
    new RepackSlot(repository.gitDir, 'merge').isTaken()
  );
}

/** Like `needsPacking`, at about 20,000 loose objects. */
export function isPackingOverdue(repository: Repository): boolean {
  return repository.objects.loose.list(bin2hex(random_bytes(1))).length >= OVERFULL_FOLDER;
}

/**
 * Packs loose objects, and merges small packs once there are many. False if work is left for another call.
 * It has a lock of its own: readers and writers may go on meanwhile.
 */
export function packLoose(repository: Repository, deadline: Deadline): boolean {
  const lock = lockPacking(repository, Deadline.inMilliseconds(0));
  if (lock === null) return false;
  try {
    const objects = repository.objects;
    const loose = new RepackSlot(repository.gitDir, 'loose');
    const merge = new RepackSlot(repository.gitDir, 'merge');
    objects.packs.refresh();
    // A merge that takes many calls must not leave a tiny pack behind at each of them.
    if (loose.isTaken() || countLoose(objects) >= (merge.isTaken() ? WORTH_A_PACK : 1)) {
      const state = resumable(objects, loose) ?? start(repository, { takesLoose: true, packs: [] });
      if (!runOrSuspend(new Repack(objects, loose, state, QUICK), deadline)) return false;
    }
    tidyPackFolder(objects.packDir);
    const merging = resumable(objects, merge) ?? start(repository, { takesLoose: false, packs: packsToMerge(objects) });
    return merging.sources.packs.length === 0 || runOrSuspend(new Repack(objects, merge, merging, QUICK), deadline);
  } finally {
    lock.close();
  }
}

/**
 * Moves everything into as few packs as memory allows, with fresh deltas. It drops only duplicates and abandoned
 * temporary files. Like `packLoose`, it lets readers and writers go on.
 */
export function collectGarbage(repository: Repository, onProgress: (done: number, total: number) => void): void {
  const lock = lockPacking(repository, Deadline.inMilliseconds(LOCK_WAIT_MILLISECONDS));
  if (lock === null) throw new Error(`Another process is packing ${repository.gitDir}`);
  try {
    const objects = repository.objects;
    const slot = new RepackSlot(repository.gitDir, 'merge');
    slot.clear();
    new RepackSlot(repository.gitDir, 'loose').clear();
    objects.packs.refresh();
    const packs = movablePacks(objects);
    let total = countLoose(objects);
    for (const pack of packs) total += pack.index.count;
    const state = start(repository, { takesLoose: true, packs: packs.map((pack) => pack.name) });
    const repack = new Repack(objects, slot, state, THOROUGH);
    while (!repack.run(Deadline.inMilliseconds(PROGRESS_MILLISECONDS))) {
      onProgress(Math.min(repack.copiedObjects(), total), total);
    }
    tidyPackFolder(objects.packDir);
    onProgress(total, total);
  } finally {
    lock.close();
  }
}

function lockPacking(repository: Repository, deadline: Deadline): BinaryFile | null {
  const file = BinaryFile.openForWriting(`${repository.gitDir}/vpdb-packing`);
  while (!file.tryLock()) {
    if (deadline.hasPassed()) {
      file.close();
      return null;
    }
    usleep(50000);
  }
  return file;
}

function start(repository: Repository, sources: RepackSources): RepackState {
  return newRepack(sources, [...repository.refs.list().values()]);
}

/** Null if nothing waits, or if Git has replaced packs that the work relies on. */
function resumable(objects: ObjectStore, slot: RepackSlot): RepackState | null {
  const state = slot.take();
  if (state === null) return null;
  return [...state.sources.packs, ...state.finishedPacks].every((name) => objects.packs.named(name) !== null) ? state : null;
}

function runOrSuspend(repack: Repack, deadline: Deadline): boolean {
  if (repack.run(deadline)) return true;
  repack.suspend();
  return false;
}

function countLoose(objects: ObjectStore): number {
  let count = 0;
  for (let folder = 0; folder < LOOSE_FOLDERS; folder++) count += objects.loose.list(loosePrefix(folder)).length;
  return count;
}

function movablePacks(objects: ObjectStore): readonly Pack[] {
  return objects.packs.all().filter((pack) => !isKept(objects.packDir, pack.name));
}

/** The lightest packs, as long as the next weighs no more than those before it: each copy then doubles an object's pack. */
function packsToMerge(objects: ObjectStore): readonly string[] {
  const small = movablePacks(objects).filter((pack) => weightOf(pack) < HEAVIEST_MERGE);
  if (small.length <= MOST_SMALL_PACKS) return [];
  small.sort((first, second) => weightOf(first) - weightOf(second));
  const names: string[] = [];
  let weight = 0;
  for (const pack of small) {
    if (names.length >= 2 && (weightOf(pack) > weight || weight >= HEAVIEST_MERGE)) break;
    names.push(pack.name);
    weight += weightOf(pack);
  }
  return names;
}

function weightOf(pack: Pack): number {
  return Math.max(pack.index.count, Math.floor(pack.size() / 4096));
}
