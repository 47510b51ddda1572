import { FileError } from '../platform/files';
import { BinaryFile, createTemporary } from './binary-file';
import { ChangedFileError, CorruptObjectError, FormatError, MissingObjectError, TooBigError } from './errors';
import { type GitObject, isHex, isObjectId, objectId, type ObjectType, rawId } from './git-object';
import { hashStream, LooseObjects } from './loose-objects';
import { ObjectCache } from './object-cache';
import { FilePieces, ObjectStream } from './object-stream';
import type { PackReader } from './pack-reader';
import { PackSet } from './pack-set';
import { emptyPack, PackWriter } from './pack-writer';

const CACHE_GENERATION = 2097152;
const RECENT_GENERATION = 1048576;
/** Looking for a smaller object in every pack costs more than the rare duplicate, which packing removes. */
const WORTH_A_SEARCH = 32768;
/** A pack's table is in memory while it is written, so a longer run of writes goes on in another pack. */
const OBJECTS_PER_PACK = 300000;
const STREAMED_FILE = 1048576;
/** Each further look needs the packs to have been replaced yet again. */
const LOOKS = 5;
const REMEMBERED_WRITES = 100;

interface Packed {
  readonly reader: PackReader;
  readonly offset: number;
}

/** All objects of a repository, loose or packed. Reading takes no lock and survives repacking by others. */
export class ObjectStore {
  readonly loose: LooseObjects;
  readonly packs: PackSet;
  readonly packDir: string;
  /** By id. A commit's objects are read again for the readable copies. */
  private recent: ObjectCache;
  private writer: PackWriter | null = null;
  private readonly recentlyWritten: string[] = [];
  /** Reads come in runs: new objects are loose and old ones are packed. */
  private lastWasPacked = false;

  constructor(readonly objectsDir: string) {
    this.packDir = `${objectsDir}/pack`;
    this.loose = new LooseObjects(objectsDir);
    this.packs = new PackSet(this.packDir, new ObjectCache(CACHE_GENERATION));
    this.recent = new ObjectCache(RECENT_GENERATION);
  }

  read(id: string): GitObject {
    const object = this.readUpTo(id, PHP_INT_MAX);
    if (object === null) throw new MissingObjectError(id);
    return object;
  }

  /** Null for an object that is bigger than `limit`, and can be streamed instead. */
  readUpTo(id: string, limit: number): GitObject | null {
    if (!isObjectId(id)) throw new MissingObjectError(id);
    let damage: string | null = null;
    for (let look = 0; look < LOOKS; look++) {
      for (const isPacked of [this.lastWasPacked, !this.lastWasPacked]) {
        try {
          const object = isPacked ? this.readPacked(id, limit) : this.loose.read(id, limit);
          if (object === null) continue;
          this.lastWasPacked = isPacked;
          return object;
        } catch (error) {
          if (error instanceof TooBigError) return null;
          if (!(error instanceof FormatError)) throw error;
          damage = error.message;
        }
      }
      if (!this.packs.refresh()) break;
    }
    if (damage !== null) throw new CorruptObjectError(id, damage);
    throw new MissingObjectError(id);
  }

  /** The data of an object that must be of the given type. */
  readAs(type: ObjectType, id: string): string {
    const object = this.recent.get(id) ?? this.read(id);
    if (!this.lastWasPacked) this.recent.set(id, object);
    if (object.type !== type) throw new CorruptObjectError(id, `it is a ${object.type}, not a ${type}`);
    return object.data;
  }

  /** Hands an object of any size to `consume`, piece by piece. */
  stream(id: string, consume: (stream: ObjectStream) => void): void {
    try {
      for (let look = 0; look < LOOKS && isObjectId(id); look++) {
        const packed = this.findPacked(id);
        if (packed !== null) {
          consume(packed.reader.stream(packed.offset));
          return;
        }
        if (this.loose.stream(id, consume)) return;
        if (!this.packs.refresh()) break;
      }
    } catch (error) {
      if (error instanceof FormatError) throw new CorruptObjectError(id, error.message);
      throw error;
    }
    throw new MissingObjectError(id);
  }

  has(id: string): boolean {
    for (let look = 0; look < LOOKS && isObjectId(id); look++) {
      if (this.isPacked(rawId(id)) || this.loose.has(id)) return true;
      if (!this.packs.refresh()) break;
    }
    return false;
  }

  write(type: ObjectType, data: string): string {
    const id = objectId(type, data);
    if (this.writer === null) {
      // Asking every pack first would cost more than the rare duplicate, which packing removes.
      this.loose.write(id, type, data);
      if (this.recentlyWritten.length < REMEMBERED_WRITES) this.recentlyWritten.push(id);
    } else {
      const raw = rawId(id);
      const isStored = data.length < WORTH_A_SEARCH ? this.writer.table.has(raw) : this.isPacked(raw);
      // Trees are mostly hashes, and packing replaces them with deltas.
      if (!isStored && type === 'tree') this.writerWithRoom(this.writer).addStored(raw, type, data);
      else if (!isStored) this.writerWithRoom(this.writer).addWhole(raw, type, data);
    }
    this.recent.set(id, { type, data });
    return id;
  }

  /** The first loose objects written since the last call. Unlike packs, they are not synced to the disk. */
  takeRecentlyWritten(): readonly string[] {
    return this.recentlyWritten.splice(0);
  }

  /** Stores a file of any size as a blob. */
  writeFile(path: string): string {
    const file = BinaryFile.open(path);
    if (file === null) throw new FileError('read', path);
    try {
      const size = file.size();
      return size <= STREAMED_FILE ? this.write('blob', file.readAt(0, size)) : this.writeBigFile(file, size);
    } catch (error) {
      if (error instanceof FormatError) throw new ChangedFileError(path);
      throw error;
    } finally {
      file.close();
    }
  }

  /** Writes a blob of any size to a file, which is replaced whole or not at all. */
  copyTo(id: string, path: string): void {
    const file = createTemporary(dirname(path), 'obj');
    try {
      this.stream(id, (stream) => {
        for (let piece = stream.next(); piece !== null; piece = stream.next()) file.write(piece);
      });
      file.moveTo(path);
    } catch (error) {
      file.discard();
      throw error;
    }
  }

  /** The ids that start with 2 to 40 hex digits, sorted. An open pack is not searched. */
  resolvePrefix(hex: string): readonly string[] {
    const prefix = hex.toLowerCase();
    if (prefix.length < 2 || prefix.length > 40 || !isHex(prefix)) return [];
    const found = new Set(this.loose.list(prefix.slice(0, 2)).filter((id) => id.startsWith(prefix)));
    this.packs.refresh();
    for (const pack of this.packs.all()) {
      for (const id of pack.index.idsStartingWith(prefix)) found.add(id);
    }
    return [...found].sort();
  }

  /** Until `finishPack`, writes go into one pack, and only this instance can read them. */
  beginPack(): void {
    if (this.writer !== null) return;
    this.packs.refresh();
    this.writer = this.createWriter();
  }

  finishPack(): void {
    const writer = this.writer;
    if (writer === null) return;
    this.writer = null;
    writer.finish(this.packDir);
    this.packs.refresh();
  }

  abandonPack(): void {
    if (this.writer !== null) this.writer.output.file.discard();
    this.writer = null;
    this.forgetRecent();
  }

  /** For one who must know what the disk holds. */
  forgetRecent(): void {
    this.recent = new ObjectCache(RECENT_GENERATION);
  }

  private createWriter(): PackWriter {
    return new PackWriter(createTemporary(this.packDir, 'pack'), emptyPack(), 1);
  }

  private writerWithRoom(current: PackWriter): PackWriter {
    if (current.table.count() < OBJECTS_PER_PACK) return current;
    this.finishPack();
    const next = this.createWriter();
    this.writer = next;
    return next;
  }

  /** Always loose, also while a pack is open: a file that changes midway then spoils nothing else. */
  private writeBigFile(file: BinaryFile, size: number): string {
    const hash = hash_init('sha1');
    hashStream(hash, new ObjectStream('blob', size, '', new FilePieces(file, size)));
    const id = hash_final(hash);
    if (this.isPacked(rawId(id)) || this.loose.reuse(id)) return id;
    this.loose.writeStream(id, new ObjectStream('blob', size, '', new FilePieces(file, size)));
    return id;
  }

  private isPacked(raw: string): boolean {
    return (this.writer !== null && this.writer.table.has(raw)) || this.packs.find(raw) !== null;
  }

  private readPacked(id: string, limit: number): GitObject | null {
    const packed = this.findPacked(id);
    return packed === null ? null : packed.reader.read(packed.offset, limit);
  }

  private findPacked(id: string): Packed | null {
    const raw = rawId(id);
    const offset = this.writer === null ? null : this.writer.table.offsetOf(raw);
    if (this.writer !== null && offset !== null) return { reader: this.writer.reader, offset };
    const location = this.packs.find(raw);
    const reader = location === null ? null : location.pack.reader();
    return location === null || reader === null ? null : { reader, offset: location.offset };
  }
}
