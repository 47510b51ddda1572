import type { Deadline } from '../platform/deadline';
import { BinaryFile } from './binary-file';
import { FormatError } from './errors';
import { rawId } from './git-object';
import { LOOSE_FOLDERS, loosePrefix } from './loose-objects';
import type { ObjectStore } from './object-store';
import type { Pack } from './pack';
import { PackCopier } from './pack-copier';
import { keepPack, removePack, tidyLooseFolder } from './pack-files';
import { emptyPack, PackWriter, type SavedPack } from './pack-writer';
import type { RepackSlot, RepackSources, RepackState } from './repack-state';
import { type RepackScope, RepackWalk } from './repack-walk';

/** The table of a pack being written takes 34 bytes an object. */
const OBJECTS_PER_PACK = 750000;
/** Copying a bigger file could outlast any request, and would save neither space nor many files. */
const LARGEST_LOOSE_FILE = 33554432;
const IDS_PER_BATCH = 256;

// The stages. Each is one pass over the sources, and each waits for the walk to end.
const FIND_COMMITS = 0;
const SWEEP = 1;
const REMOVE_LOOSE = 2;
const DONE = 3;

export function newRepack(sources: RepackSources, tips: readonly string[]): RepackState {
  return {
    sources,
    finishedPacks: [],
    openPack: emptyPack(),
    walk: tips.map((tip) => ({ type: 'commit', newer: null, older: tip, folder: '' })),
    stage: FIND_COMMITS,
    batch: 0,
    position: 0,
  };
}

/**
 * Moves loose objects and whole packs into new packs. It keeps every object, reachable or not, and deletes a file only
 * once all that it holds is on the disk elsewhere. So it needs no agreement with readers, writers or a `git push`.
 */
export class Repack implements RepackScope {
  private readonly sources: RepackSources;
  private readonly finishedPacks: string[];
  private readonly walk: RepackWalk;
  private copier: PackCopier;
  private stage: number;
  /** The batches of a pass are the loose folders, then pieces of the index of each pack. */
  private batch: number;
  private position: number;
  private ids: readonly string[] | null = null;
  private copiedBefore = 0;

  constructor(
    private readonly objects: ObjectStore,
    private readonly slot: RepackSlot,
    state: RepackState,
    private readonly compression: number,
  ) {
    this.sources = state.sources;
    this.finishedPacks = [...state.finishedPacks];
    this.walk = new RepackWalk(state.walk);
    this.stage = state.stage;
    this.batch = state.batch;
    this.position = state.position;
    this.copier = openCopier(objects, slot, state.openPack, compression);
  }

  /** Does a little even if the deadline has passed. False if the rest waits in the slot. */
  run(deadline: Deadline): boolean {
    try {
      do {
        this.step();
      } while (this.stage !== DONE && !deadline.hasPassed());
      if (this.stage === DONE) this.copier.writer.output.file.discard();
      return this.stage === DONE;
    } catch (error) {
      this.copier.writer.output.file.discard();
      throw error;
    }
  }

  suspend(): void {
    const openPack = this.copier.writer.save();
    this.copier.writer.output.file.close();
    this.slot.put({
      sources: this.sources,
      finishedPacks: [...this.finishedPacks],
      openPack,
      walk: this.walk.save(),
      stage: this.stage,
      batch: this.batch,
      position: this.position,
    });
  }

  copiedObjects(): number {
    return this.copiedBefore + this.copier.writer.table.count();
  }

  wants(id: string): boolean {
    const raw = rawId(id);
    if (this.hasCopied(raw)) return false;
    const location = this.sources.packs.length === 0 ? null : this.objects.packs.find(raw);
    if (location !== null && this.sources.packs.includes(location.pack.name)) return true;
    const size = this.sources.takesLoose ? this.objects.loose.fileSize(id) : 0;
    return size > 0 && size <= LARGEST_LOOSE_FILE;
  }

  private step(): void {
    if (this.copier.writer.table.count() >= OBJECTS_PER_PACK) this.finishPack();
    if (this.walk.step(this.copier, this)) return;
    const ids = this.ids ?? this.readBatch();
    this.ids = ids;
    if (ids === null) {
      this.endStage();
      return;
    }
    const id = ids[this.position];
    if (id === undefined) {
      if (this.stage === REMOVE_LOOSE) tidyLooseFolder(this.objects, loosePrefix(this.batch));
      this.startBatch(this.batch + 1);
      return;
    }
    // A folder is listed anew after a pause, and by then it is shorter by what was removed.
    if (this.stage === REMOVE_LOOSE) this.removeLoose(ids);
    else this.visit(id);
    this.position = this.stage === REMOVE_LOOSE ? ids.length : this.position + 1;
  }

  private visit(id: string): void {
    if (this.hasCopied(rawId(id))) return;
    const isLoose = this.batch < LOOSE_FOLDERS;
    if (isLoose && !this.wants(id)) return;
    if (this.stage === FIND_COMMITS) {
      if (this.copier.load('commit', id) !== null) this.walk.startAt(id);
    } else if (!this.copier.copy(id, null, '') && !isLoose) {
      this.keepPacksWith(id);
    }
  }

  private removeLoose(ids: readonly string[]): void {
    for (const id of ids) {
      if (this.hasCopied(rawId(id))) this.objects.loose.remove(id);
    }
  }

  private keepPacksWith(id: string): void {
    for (const name of this.sources.packs) {
      if (this.pack(name).index.offsetOf(rawId(id)) !== null) keepPack(this.objects.packDir, name, `cannot read ${id}`);
    }
  }

  /** Null after the last one. */
  private readBatch(): readonly string[] | null {
    if (this.batch < LOOSE_FOLDERS) return this.sources.takesLoose ? this.objects.loose.list(loosePrefix(this.batch)) : [];
    if (this.stage === REMOVE_LOOSE) return null;
    let skipped = this.batch - LOOSE_FOLDERS;
    for (const name of this.sources.packs) {
      const index = this.pack(name).index;
      const batches = Math.ceil(index.count / IDS_PER_BATCH);
      if (skipped < batches) return index.ids(skipped * IDS_PER_BATCH, IDS_PER_BATCH);
      skipped -= batches;
    }
    return null;
  }

  private startBatch(batch: number): void {
    this.batch = batch;
    this.position = 0;
    this.ids = null;
  }

  private endStage(): void {
    if (this.stage === SWEEP) {
      this.finishPack();
      this.removeSourcePacks();
    }
    this.stage = this.stage === SWEEP && !this.sources.takesLoose ? DONE : this.stage + 1;
    this.startBatch(this.sources.takesLoose ? 0 : LOOSE_FOLDERS);
  }

  private finishPack(): void {
    this.copiedBefore = this.copiedObjects();
    const name = this.copier.writer.finish(this.objects.packDir);
    if (name !== null) this.finishedPacks.push(name);
    this.copier = openCopier(this.objects, this.slot, emptyPack(), this.compression);
    this.objects.packs.refresh();
  }

  private removeSourcePacks(): void {
    for (const name of this.finishedPacks) {
      if (!this.pack(name).isComplete()) throw new FormatError(`${name} is cut short`);
    }
    for (const name of this.sources.packs) {
      // Equal content gives an equal name.
      if (!this.finishedPacks.includes(name)) removePack(this.objects.packDir, name);
    }
    this.objects.packs.refresh();
  }

  private hasCopied(raw: string): boolean {
    return this.copier.writer.table.has(raw) || this.finishedPacks.some((name) => this.pack(name).index.offsetOf(raw) !== null);
  }

  private pack(name: string): Pack {
    const pack = this.objects.packs.named(name);
    if (pack === null) throw new Error(`Another process replaced ${name} while it was being repacked`);
    return pack;
  }
}

function openCopier(objects: ObjectStore, slot: RepackSlot, saved: SavedPack, compression: number): PackCopier {
  return new PackCopier(objects, new PackWriter(BinaryFile.openForWriting(slot.packPath), saved, compression));
}
