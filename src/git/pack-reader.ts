import type { ByteSource } from './binary-file';
import { applyDelta } from './delta';
import { FormatError, TooBigError } from './errors';
import type { GitObject } from './git-object';
import type { ObjectCache } from './object-cache';
import { InflatedPieces, joinPieces, ObjectStream } from './object-stream';
import { type PackEntry, readEntry } from './pack-entry';

const STREAMED_SIZE = 1048576;
/** Git makes chains of 4,095 at most; a longer one is a loop. */
const LONGEST_CHAIN = 5000;

export interface OffsetLookup {
  offsetOf(rawId: string): number | null;
}

/** Unpacks the entries of one pack, finished or still being written. */
export class PackReader {
  constructor(
    private readonly name: string,
    private readonly bytes: ByteSource,
    private readonly lookup: OffsetLookup,
    private readonly cache: ObjectCache,
  ) {}

  /** A delta is unpacked whatever its size: it cannot be streamed. */
  read(offset: number, limit: number = PHP_INT_MAX): GitObject {
    const deltas: PackEntry[] = [];
    let at = offset;
    let object = this.cache.get(`${this.name}@${at}`);
    while (object === null) {
      const entry = readEntry(this.bytes, at);
      if (entry.type !== null) {
        if (at === offset && entry.size > limit) throw new TooBigError();
        object = { type: entry.type, data: this.inflate(entry) };
      } else {
        if (deltas.length > LONGEST_CHAIN) throw new FormatError('its deltas form a loop');
        deltas.push(entry);
        at = this.baseOf(entry);
        object = this.cache.get(`${this.name}@${at}`);
      }
    }
    this.cache.set(`${this.name}@${at}`, object);
    if (deltas.length === 0) return object;
    let data = object.data;
    for (let entry = deltas.pop(); entry !== undefined; entry = deltas.pop()) data = applyDelta(data, this.inflate(entry));
    const result: GitObject = { type: object.type, data };
    this.cache.set(`${this.name}@${offset}`, result);
    return result;
  }

  stream(offset: number): ObjectStream {
    const entry = readEntry(this.bytes, offset);
    if (entry.type !== null && entry.size > STREAMED_SIZE) {
      return new ObjectStream(entry.type, entry.size, '', new InflatedPieces(this.bytes, entry.dataOffset));
    }
    const object = this.read(offset);
    return new ObjectStream(object.type, object.data.length, object.data, null);
  }

  /** Where the entry lies that is so many deltas nearer to the whole object. */
  baseOffset(offset: number, steps: number): number {
    let at = offset;
    for (let step = 0; step < steps; step++) at = this.baseOf(readEntry(this.bytes, at));
    return at;
  }

  private baseOf(entry: PackEntry): number {
    const offset = entry.baseOffset ?? this.lookup.offsetOf(entry.baseRawId ?? '');
    if (offset === null) throw new FormatError('the base of its delta is not in its pack');
    return offset;
  }

  private inflate(entry: PackEntry): string {
    // A pack does not say where an entry ends, but usual compressors stay within this length.
    const likelyLength = entry.size + Math.floor(entry.size / 256) + 32;
    let data: string | false = false;
    if (entry.size <= STREAMED_SIZE) {
      const isRead = likelyLength <= entry.dataStart.length;
      data = quietly(gzuncompress(isRead ? entry.dataStart : this.bytes.readAt(entry.dataOffset, likelyLength)));
    }
    if (data === false) data = joinPieces(new InflatedPieces(this.bytes, entry.dataOffset));
    if (data.length !== entry.size) throw new FormatError('its size is not the stated one');
    return data;
  }
}
