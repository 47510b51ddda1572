import { readUint64, uint32, uint64 } from './big-endian';
import type { BinaryFile } from './binary-file';
import { findRecord, INDEX_SIGNATURE, LARGE_OFFSET } from './pack-index';
import type { OffsetLookup } from './pack-reader';

const BUCKETS = 1024;
/** Id (20 bytes), checksum (4), offset (8), depth (1), run (1). */
const RECORD = 34;

/** Where an object lies in a pack being written, and where in its chain of deltas. */
export interface Placement {
  readonly offset: number;
  /** The number of deltas between it and a whole object. */
  readonly depth: number;
  /** How many of these lead to its nearest anchor: see `addAsDelta`. */
  readonly run: number;
}

/** The objects of a pack being written. Records are joined into strings: a PHP array would take three times the memory. */
export class PackTable implements OffsetLookup {
  private readonly buckets: Map<number, string>;
  private records = 0;

  constructor(saved: ReadonlyMap<number, string>) {
    this.buckets = new Map(saved);
    for (const bucket of saved.values()) this.records += Math.floor(bucket.length / RECORD);
  }

  count(): number {
    return this.records;
  }

  save(): ReadonlyMap<number, string> {
    return new Map(this.buckets);
  }

  add(raw: string, checksum: string, placement: Placement): void {
    const key = bucketOf(raw);
    const chain = String.fromCharCode(placement.depth) + String.fromCharCode(placement.run);
    this.buckets.set(key, (this.buckets.get(key) ?? '') + (raw + checksum + uint64(placement.offset) + chain));
    this.records += 1;
  }

  has(raw: string): boolean {
    return findRecord(this.buckets.get(bucketOf(raw)) ?? '', raw, RECORD) !== -1;
  }

  find(raw: string): Placement | null {
    const bucket = this.buckets.get(bucketOf(raw)) ?? '';
    const at = findRecord(bucket, raw, RECORD);
    if (at === -1) return null;
    return { offset: readUint64(bucket, at + 24), depth: bucket.charCodeAt(at + 32), run: bucket.charCodeAt(at + 33) };
  }

  offsetOf(raw: string): number | null {
    return this.find(raw)?.offset ?? null;
  }

  /** Writes the `.idx` file: counts by first byte, then ids, checksums and offsets, each in the order of ids. */
  writeIndex(file: BinaryFile, packChecksum: string): void {
    const hash = hash_init('sha1');
    let counts = INDEX_SIGNATURE;
    let count = 0;
    for (let key = 0; key < BUCKETS; key++) {
      count += Math.floor((this.buckets.get(key) ?? '').length / RECORD);
      if (key % 4 === 3) counts += uint32(count);
    }
    let ids = counts;
    let checksums = '';
    let offsets = '';
    let largeOffsets = '';
    for (let key = 0; key < BUCKETS; key++) {
      for (const record of sortedRecords(this.buckets.get(key) ?? '')) {
        ids += record.slice(0, 20);
        checksums += record.slice(20, 24);
        const isLarge = readUint64(record, 24) >= LARGE_OFFSET;
        offsets += isLarge ? uint32(LARGE_OFFSET + Math.floor(largeOffsets.length / 8)) : record.slice(28, 32);
        if (isLarge) largeOffsets += record.slice(24, 32);
      }
      if (ids.length < 65536) continue;
      writeHashed(file, hash, ids);
      ids = '';
    }
    for (const part of [ids, checksums, offsets, largeOffsets, packChecksum]) writeHashed(file, hash, part);
    file.write(hash_final(hash, true));
  }
}

function bucketOf(raw: string): number {
  return raw.charCodeAt(0) * 4 + Math.floor(raw.charCodeAt(1) / 64);
}

function sortedRecords(bucket: string): readonly string[] {
  const records: string[] = [];
  for (let at = 0; at < bucket.length; at += RECORD) records.push(bucket.slice(at, at + RECORD));
  records.sort();
  return records;
}

function writeHashed(file: BinaryFile, hash: HashContext, bytes: string): void {
  hash_update(hash, bytes);
  file.write(bytes);
}
