import type { EntityFile } from '../formats/entity-file';
import { readUint32, readUint64, uint32, uint64 } from '../git/big-endian';
import { rawId } from '../git/git-object';
import type { ObjectStore } from '../git/object-store';
import { findRecord } from '../git/pack-index';
import { parseEntity } from './entity-blobs';
import { Spool } from './spool';

export interface ParsedBlob {
  readonly file: EntityFile;
  /** Of its text. */
  readonly size: number;
}

/** A small change is not worth the keeping. */
const KEPT_FROM = 100;
/** Their records take 16 MB. */
const MOST_KEPT = 500000;
/** Id (20 bytes), offset (8), length (4). */
const RECORD = 32;

/** Parses entities' files, and keeps the results on the disk: reading one back takes a fifth of the time. */
export class ParsedBlobs {
  private readonly spool = new Spool();
  /** By the start of the id. Records are joined into strings: a PHP array would take three times the memory. */
  private readonly buckets = new Map<string, string>();
  private parsed = 0;

  /** @throws InvalidFileError */
  get(objects: ObjectStore, path: string, blob: string): ParsedBlob {
    const raw = rawId(blob);
    const key = blob.slice(0, 3);
    const bucket = this.buckets.get(key) ?? '';
    const at = findRecord(bucket, raw, RECORD);
    if (at !== -1) {
      const kept = this.spool.read(readUint64(bucket, at + 20), readUint32(bucket, at + 28));
      return unserialize(kept, { allowed_classes: false }) as ParsedBlob;
    }
    const text = objects.readAs('blob', blob);
    const result: ParsedBlob = { file: parseEntity(path, text), size: text.length };
    this.parsed++;
    if (this.parsed < KEPT_FROM || this.parsed > MOST_KEPT) return result;
    const serialized = serialize(result);
    const offset = this.spool.add(serialized);
    if (offset !== null) this.buckets.set(key, bucket + raw + uint64(offset) + uint32(serialized.length));
    return result;
  }
}
