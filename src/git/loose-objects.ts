import { listFolder } from '../platform/files';
import { BinaryFile, createTemporary } from './binary-file';
import { FormatError, TooBigError } from './errors';
import { type GitObject, isObjectId, objectHeader, type ObjectType } from './git-object';
import { InflatedPieces, ObjectStream } from './object-stream';
import { storedZlib } from './stored-zlib';

const LONGEST_HEADER = 32;
const GREATEST_EXPANSION = 1032;
/** A smaller file takes one block of the disk however well it is compressed. */
const DISK_BLOCK = 4000;

/** Objects stored one to a file, as `objects/<2 hex>/<38 hex>`. */
export class LooseObjects {
  private readonly unnamed = new Map<string, BinaryFile>();
  private defersNames = false;

  constructor(private readonly objectsDir: string) {}

  pathOf(id: string): string {
    return `${this.objectsDir}/${id.slice(0, 2)}/${id.slice(2)}`;
  }

  /** The ids that start with two given hex digits. */
  list(prefix: string): readonly string[] {
    return listFolder(`${this.objectsDir}/${prefix}`).map((name) => prefix + name).filter((id) => isObjectId(id));
  }

  has(id: string): boolean {
    return this.fileSize(id) > 0;
  }

  /** 0 if there is no such file. */
  fileSize(id: string): number {
    const path = this.pathOf(id);
    clearstatcache();
    const size = is_file(path) ? quietly(filesize(path)) : 0;
    return size === false ? 0 : size;
  }

  read(id: string, limit: number): GitObject | null {
    const file = BinaryFile.open(this.pathOf(id));
    if (file === null) return null;
    let bytes: string | false;
    try {
      const size = file.size();
      if (size * GREATEST_EXPANSION > limit && openStream(file).size > limit) throw new TooBigError();
      bytes = quietly(gzuncompress(file.readAt(0, size)));
    } finally {
      file.close();
    }
    if (bytes === false) throw new FormatError('its file does not inflate');
    const header = parseHeader(bytes);
    if (bytes.length !== header.length + header.size) throw new FormatError('its size is not the stated one');
    return { type: header.type, data: bytes.slice(header.length) };
  }

  /** False if there is no such object. */
  stream(id: string, consume: (stream: ObjectStream) => void): boolean {
    const file = BinaryFile.open(this.pathOf(id));
    if (file === null) return false;
    try {
      consume(openStream(file));
    } finally {
      file.close();
    }
    return true;
  }

  /** Whether the file is there and its content has the hash that it is named after. */
  isIntact(id: string): boolean {
    const hash = hash_init('sha1');
    try {
      return this.stream(id, (stream) => hashStream(hash, stream)) && hash_final(hash) === id;
    } catch (error) {
      if (error instanceof FormatError) return false;
      throw error;
    }
  }

  /** Reuses an intact file, and marks it as new so that a running `git prune` spares it. */
  reuse(id: string): boolean {
    return this.has(id) && this.isIntact(id) && quietly(touch(this.pathOf(id))) && this.has(id);
  }

  write(id: string, type: ObjectType, data: string): void {
    if (this.reuse(id)) return;
    // Trees are mostly hashes, which do not shrink, and packing soon replaces them with deltas.
    const isCompressed = type !== 'tree' && data.length >= DISK_BLOCK;
    const bytes = objectHeader(type, data.length) + data;
    this.install(id, (file) => file.write(isCompressed ? gzcompress(bytes, 1) : storedZlib(bytes)));
  }

  /** Stores nothing unless the stream has the hash `id`. */
  writeStream(id: string, stream: ObjectStream): void {
    this.install(id, (file) => {
      const context = deflate_init(ZLIB_ENCODING_DEFLATE, { level: 1 });
      const hash = hash_init('sha1');
      for (let piece: string | null = objectHeader(stream.type, stream.size); piece !== null; piece = stream.next()) {
        hash_update(hash, piece);
        file.write(deflate_add(context, piece, ZLIB_NO_FLUSH));
      }
      if (hash_final(hash) !== id) throw new FormatError('its content has another hash');
      file.write(deflate_add(context, '', ZLIB_FINISH));
    });
  }

  /**
   * What `work` writes can be read only once it has ended. Each rename empties PHP's cache of paths, so that the next
   * file would cost a stat for every folder above it.
   */
  together<T>(work: () => T): T {
    this.defersNames = true;
    try {
      const result = work();
      for (const [path, file] of this.unnamed) file.moveTo(path);
      return result;
    } catch (error) {
      for (const file of this.unnamed.values()) file.discard();
      throw error;
    } finally {
      this.defersNames = false;
      this.unnamed.clear();
    }
  }

  remove(id: string): void {
    quietly(unlink(this.pathOf(id)));
  }

  private install(id: string, fill: (file: BinaryFile) => void): void {
    const path = this.pathOf(id);
    if (this.unnamed.has(path)) return;
    const file = createTemporary(dirname(path), 'obj');
    try {
      fill(file);
      file.close();
      if (this.defersNames) this.unnamed.set(path, file);
      else file.moveTo(path);
    } catch (error) {
      file.discard();
      throw error;
    }
  }
}

export const LOOSE_FOLDERS = 256;

export function loosePrefix(folder: number): string {
  return bin2hex(String.fromCharCode(folder));
}

export function hashStream(hash: HashContext, stream: ObjectStream): void {
  hash_update(hash, objectHeader(stream.type, stream.size));
  for (let piece = stream.next(); piece !== null; piece = stream.next()) hash_update(hash, piece);
}

function openStream(file: BinaryFile): ObjectStream {
  const pieces = new InflatedPieces(file, 0);
  let head = '';
  while (head.length < LONGEST_HEADER) {
    const piece = pieces.next();
    if (piece === null) break;
    head += piece;
  }
  const header = parseHeader(head);
  return new ObjectStream(header.type, header.size, head.slice(header.length), pieces);
}

interface LooseHeader {
  readonly type: ObjectType;
  readonly size: number;
  readonly length: number;
}

function parseHeader(bytes: string): LooseHeader {
  const type = bytes.slice(0, strspn(bytes, 'abcegilmort'));
  if (type !== 'blob' && type !== 'tree' && type !== 'commit' && type !== 'tag') throw new FormatError('it has no header');
  const digits = bytes.length > type.length ? strspn(bytes, '0123456789', type.length + 1) : 0;
  const end = type.length + 1 + digits;
  if (digits === 0 || digits > 15 || bytes.charAt(end) !== '\x00') throw new FormatError('it has no header');
  return { type, size: parseInt(bytes.slice(type.length + 1, end), 10), length: end + 1 };
}
