import { uint32 } from './big-endian';
import { type BinaryFile, createTemporary } from './binary-file';
import type { ObjectType } from './git-object';
import { ObjectCache } from './object-cache';
import type { ObjectStream } from './object-stream';
import { encodeDistance, encodeEntryHeader, OFFSET_DELTA, typeCode } from './pack-entry';
import { PackOutput } from './pack-output';
import { PackReader } from './pack-reader';
import { PackTable, type Placement } from './pack-table';
import { storedZlib } from './stored-zlib';

const SMALL_OBJECT = 4096;
/** A window of that size. */
const SMALL_WINDOW_BITS = 12;

export interface SavedPack {
  readonly blocks: string;
  readonly table: ReadonlyMap<number, string>;
}

export function emptyPack(): SavedPack {
  return { blocks: '', table: new Map<number, string>() };
}

/** Streams objects into a temporary file, which Git and other readers see only after `finish`. Add an id once. */
export class PackWriter {
  readonly table: PackTable;
  readonly output: PackOutput;
  readonly reader: PackReader;
  private isTorn = false;
  private smallDeflater: DeflateContext | null = null;

  constructor(file: BinaryFile, saved: SavedPack, private readonly level: number) {
    this.table = new PackTable(saved.table);
    this.output = new PackOutput(file, saved.blocks);
    this.reader = new PackReader('', this.output, this.table, new ObjectCache(1048576));
  }

  addWhole(raw: string, type: ObjectType, data: string): void {
    this.addEntry(raw, encodeEntryHeader(typeCode(type), data.length) + this.compress(data), 0, 0);
  }

  /** For what shrinks too little to be worth the time. */
  addStored(raw: string, type: ObjectType, data: string): void {
    this.addEntry(raw, encodeEntryHeader(typeCode(type), data.length) + storedZlib(data), 0, 0);
  }

  addDelta(raw: string, delta: string, base: Placement, run: number): void {
    const header = encodeEntryHeader(OFFSET_DELTA, delta.length) + encodeDistance(this.output.length() - base.offset);
    this.addEntry(raw, header + this.compress(delta), base.depth + 1, run);
  }

  addStream(raw: string, stream: ObjectStream): void {
    const offset = this.beginEntry();
    const checksum = hash_init('crc32b');
    const context = deflate_init(ZLIB_ENCODING_DEFLATE, { level: 1 });
    this.appendSummed(checksum, encodeEntryHeader(typeCode(stream.type), stream.size));
    for (let piece = stream.next(); piece !== null; piece = stream.next()) {
      this.appendSummed(checksum, deflate_add(context, piece, ZLIB_NO_FLUSH));
    }
    this.appendSummed(checksum, deflate_add(context, '', ZLIB_FINISH));
    this.table.add(raw, hash_final(checksum, true), { offset, depth: 0, run: 0 });
    this.isTorn = false;
  }

  save(): SavedPack {
    this.checkWhole();
    return { blocks: this.output.save(), table: this.table.save() };
  }

  /** Returns the pack's name; null if it holds nothing. The index goes in last, since it makes the pack visible. */
  finish(packDir: string): string | null {
    if (this.table.count() === 0) {
      this.output.file.discard();
      return null;
    }
    const index = createTemporary(packDir, 'pack');
    try {
      this.checkWhole();
      const checksum = this.output.seal(this.table.count());
      const name = `pack-${bin2hex(checksum)}`;
      this.table.writeIndex(index, checksum);
      this.output.file.moveDurablyTo(`${packDir}/${name}.pack`);
      index.moveDurablyTo(`${packDir}/${name}.idx`);
      return name;
    } catch (error) {
      index.discard();
      this.output.file.discard();
      throw error;
    }
  }

  /** Setting up zlib's usual tables takes longer than compressing a small object. */
  private compress(data: string): string {
    if (data === '' || data.length > SMALL_OBJECT) return gzcompress(data, this.level);
    const deflater =
      this.smallDeflater ?? deflate_init(ZLIB_ENCODING_DEFLATE, { level: this.level, window: SMALL_WINDOW_BITS, memory: 5 });
    this.smallDeflater = deflater;
    return deflate_add(deflater, data, ZLIB_FINISH);
  }

  private addEntry(raw: string, entry: string, depth: number, run: number): void {
    const offset = this.beginEntry();
    this.output.append(entry);
    this.table.add(raw, uint32(crc32(entry)), { offset, depth, run });
    this.isTorn = false;
  }

  private beginEntry(): number {
    this.checkWhole();
    this.isTorn = true;
    return this.output.length();
  }

  private checkWhole(): void {
    if (this.isTorn) throw new Error(`An earlier write to ${this.output.file.path} failed midway`);
  }

  private appendSummed(checksum: HashContext, bytes: string): void {
    hash_update(checksum, bytes);
    this.output.append(bytes);
  }
}
