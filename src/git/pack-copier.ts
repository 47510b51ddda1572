import { addAsDelta, type DeltaBase } from './delta-writer';
import { isDamage } from './errors';
import { type GitObject, objectId, type ObjectType, rawId } from './git-object';
import { hashStream } from './loose-objects';
import { ObjectCache } from './object-cache';
import type { ObjectStore } from './object-store';
import type { PackWriter } from './pack-writer';

/** A bigger object is streamed, and so never becomes a delta. */
const LARGEST_IN_MEMORY = 8388608;
const LARGEST_SAMPLE = 65536;
const MOST_SAMPLES = 100;

interface Sample {
  readonly raw: string;
  readonly data: string;
}

/** Copies objects of a store into a pack being written, each checked against its id. */
export class PackCopier {
  private readonly recent = new ObjectCache(2097152);
  /** By family: a whole file, on which the other files of its kind can lean. */
  private samples = new Map<string, Sample>();

  constructor(private readonly objects: ObjectStore, readonly writer: PackWriter) {}

  /** Null if it is missing, damaged, of another type or too big for memory. */
  load(type: ObjectType, id: string): string | null {
    const object = this.loadAny(id);
    return object !== null && object.type === type ? object.data : null;
  }

  /** `newerId` is its next version, and `family` names files that look alike. False if it cannot be read. */
  copy(id: string, newerId: string | null, family: string | null): boolean {
    const object = this.loadAny(id);
    if (object === null) return this.copyStream(id);
    const raw = rawId(id);
    const newer = newerId === null ? null : this.baseFor(object.type, newerId);
    if (newer !== null && addAsDelta(this.writer, raw, object, newer)) return true;
    if (newer === null && family !== null && object.type === 'blob') this.addLikeSample(raw, object, family);
    else this.writer.addWhole(raw, object.type, object.data);
    return true;
  }

  private addLikeSample(raw: string, object: GitObject, family: string): void {
    const sample = this.samples.get(family);
    const placement = sample === undefined ? null : this.writer.table.find(sample.raw);
    if (placement !== null && addAsDelta(this.writer, raw, object, { placement, data: sample?.data ?? '' })) return;
    this.writer.addWhole(raw, object.type, object.data);
    if (this.samples.size > MOST_SAMPLES) this.samples = new Map<string, Sample>();
    if (object.data.length <= LARGEST_SAMPLE) this.samples.set(family, { raw, data: object.data });
  }

  private baseFor(type: ObjectType, id: string): DeltaBase | null {
    const placement = this.writer.table.find(rawId(id));
    const data = placement === null ? null : this.load(type, id);
    return placement === null || data === null ? null : { placement, data };
  }

  private loadAny(id: string): GitObject | null {
    const known = this.recent.get(id);
    if (known !== null) return known;
    try {
      const object = this.objects.readUpTo(id, LARGEST_IN_MEMORY);
      if (object === null || objectId(object.type, object.data) !== id) return null;
      this.recent.set(id, object);
      return object;
    } catch (error) {
      if (isDamage(error)) return null;
      throw error;
    }
  }

  /** It is read twice, since half an entry would spoil the pack. */
  private copyStream(id: string): boolean {
    const hash = hash_init('sha1');
    try {
      this.objects.stream(id, (stream) => hashStream(hash, stream));
    } catch (error) {
      if (isDamage(error)) return false;
      throw error;
    }
    if (hash_final(hash) !== id) return false;
    this.objects.stream(id, (stream) => this.writer.addStream(rawId(id), stream));
    return true;
  }
}
