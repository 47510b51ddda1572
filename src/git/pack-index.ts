import { readUint32, readUint64 } from './big-endian';
import type { BinaryFile } from './binary-file';
import { FormatError } from './errors';
import { rawId } from './git-object';
import type { OffsetLookup } from './pack-reader';

export const INDEX_SIGNATURE = '\xfftOc\x00\x00\x00\x02';
/** An offset from here up stands in a table of 64-bit numbers. */
export const LARGE_OFFSET = 0x80000000;
const IDS_START = 1032;
/** Ids fetched by one read. */
const WINDOW = 128;
/** 4 MB of index. */
const MOST_HELD_OBJECTS = 150000;

/** A pack's `.idx` file, version 2. Only its first kilobyte is kept in memory, unless it is told to `hold` the rest. */
export class PackIndex implements OffsetLookup {
  readonly count: number;
  private held = '';
  private hits = 0;

  private constructor(private readonly file: BinaryFile, private readonly head: string) {
    this.count = this.countBelow(256);
  }

  /** Null if the file is not a whole index. */
  static open(file: BinaryFile): PackIndex | null {
    const head = file.readAt(0, IDS_START);
    if (head.length < IDS_START || !head.startsWith(INDEX_SIGNATURE)) return null;
    const index = new PackIndex(file, head);
    return file.size() < IDS_START + index.count * 28 + 40 ? null : index;
  }

  offsetOf(raw: string): number | null {
    const position = raw.length === 20 ? this.positionOf(raw) : -1;
    if (position === -1) return null;
    this.hits++;
    const offset = readUint32(this.readExactly(IDS_START + this.count * 24 + position * 4, 4), 0);
    if (offset < LARGE_OFFSET) return offset;
    return readUint64(this.readExactly(IDS_START + this.count * 28 + (offset - LARGE_OFFSET) * 8, 8), 0);
  }

  /** Whether single lookups have by now cost more than reading all of it. */
  isWorthHolding(): boolean {
    return this.held === '' && this.hits > 50 + Math.floor(this.count / 100) && this.count <= MOST_HELD_OBJECTS;
  }

  hold(): void {
    this.held = this.file.readAt(0, IDS_START + this.count * 28);
  }

  release(): void {
    this.held = '';
    this.hits = 0;
  }

  /** Up to `limit` ids in order, from a position on. */
  ids(start: number, limit: number): readonly string[] {
    const hex = bin2hex(this.readIds(start, Math.min(start + limit, this.count)));
    const ids: string[] = [];
    for (let at = 0; at < hex.length; at += 40) ids.push(hex.slice(at, at + 40));
    return ids;
  }

  /** `prefix` has two hex digits or more. */
  idsStartingWith(prefix: string): readonly string[] {
    const first = rawId(prefix.padEnd(40, '0')).charCodeAt(0);
    const start = this.countBelow(first);
    return this.ids(start, this.countBelow(first + 1) - start).filter((id) => id.startsWith(prefix));
  }

  /** The last 20 bytes of the pack that this index belongs to. */
  packChecksum(): string {
    return this.file.readAt(this.file.size() - 40, 20);
  }

  close(): void {
    this.release();
    this.file.close();
  }

  private positionOf(raw: string): number {
    let low = this.countBelow(raw.charCodeAt(0));
    let high = this.countBelow(raw.charCodeAt(0) + 1);
    // Hashes spread evenly, so the next two bytes nearly always point into the right window.
    let middle = low + Math.floor((high - low) * (raw.charCodeAt(1) * 0x100 + raw.charCodeAt(2)) / 0x10000);
    while (low < high) {
      const start = Math.max(low, middle - Math.floor(WINDOW / 2));
      const end = Math.min(high, start + WINDOW);
      const ids = this.readIds(start, end);
      const at = findRecord(ids, raw, 20);
      if (at !== -1) return start + Math.floor(at / 20);
      if (raw < ids.slice(0, 20)) high = start;
      else if (raw > ids.slice(ids.length - 20)) low = end;
      else return -1;
      middle = Math.floor((low + high) / 2);
    }
    return -1;
  }

  private countBelow(firstByte: number): number {
    return firstByte === 0 ? 0 : readUint32(this.head, 4 + firstByte * 4);
  }

  private readIds(start: number, end: number): string {
    return end <= start ? '' : this.readExactly(IDS_START + start * 20, (end - start) * 20);
  }

  private readExactly(offset: number, length: number): string {
    if (offset + length <= this.held.length) return this.held.slice(offset, offset + length);
    const bytes = this.file.readAt(offset, length);
    if (bytes.length !== length) throw new FormatError(`${this.file.path} is cut short`);
    return bytes;
  }
}

/** Where the record that starts with `key` begins, among records of one width; -1 if there is none. */
export function findRecord(records: string, key: string, width: number): number {
  let at = records.indexOf(key);
  while (at !== -1 && at % width !== 0) at = records.indexOf(key, at + 1);
  return at;
}
