import { ensureFolder, FileError } from '../platform/files';

export interface ByteSource {
  /** Fewer bytes at the end of the source. */
  readAt(offset: number, length: number): string;
}

/** An open file, read and written by position. It stays readable after another process deletes it. */
export class BinaryFile implements ByteSource {
  private isOpen = true;

  private constructor(readonly path: string, private readonly handle: FileHandle) {
    // Or PHP would fetch 8 KB for the few bytes that a lookup needs, and keep them for each open file.
    stream_set_read_buffer(handle, 0);
  }

  /** Null if there is no such file. One that may not be read is an error, so that it never passes for lost data. */
  static open(path: string): BinaryFile | null {
    const handle = quietly(fopen(path, 'rb'));
    if (handle !== false) return new BinaryFile(path, handle);
    clearstatcache();
    if (!file_exists(path)) return null;
    // It may have appeared just now.
    const second = quietly(fopen(path, 'rb'));
    if (second === false) throw new FileError('read', path);
    return new BinaryFile(path, second);
  }

  /** Creates the file and its folder as needed, and keeps what it holds. */
  static openForWriting(path: string): BinaryFile {
    let handle = quietly(fopen(path, 'c+b'));
    if (handle === false) {
      clearstatcache();
      ensureFolder(dirname(path));
      handle = quietly(fopen(path, 'c+b'));
    }
    if (handle === false) throw new FileError('write', path);
    return new BinaryFile(path, handle);
  }

  /** For changing a file in place. Null if it is missing or read-only, or has a second name, such as in a backup. */
  static openUnshared(path: string): BinaryFile | null {
    const handle = quietly(fopen(path, 'r+b'));
    if (handle === false) return null;
    const status = fstat(handle);
    if (status !== false && status.nlink === 1) return new BinaryFile(path, handle);
    fclose(handle);
    return null;
  }

  size(): number {
    const status = fstat(this.handle);
    if (status === false) throw new FileError('read', this.path);
    return status.size;
  }

  readAt(offset: number, length: number): string {
    if (length <= 0) return '';
    const bytes = fseek(this.handle, offset) === 0 ? quietly(fread(this.handle, length)) : '';
    if (bytes === false) throw new FileError('read', this.path);
    return bytes;
  }

  writeAt(offset: number, bytes: string): void {
    fseek(this.handle, offset);
    this.write(bytes);
  }

  /** Goes on where the last write ended. */
  write(bytes: string): void {
    if (quietly(fwrite(this.handle, bytes)) !== bytes.length) throw new FileError('write', this.path);
  }

  truncate(size: number): void {
    if (!quietly(ftruncate(this.handle, size))) throw new FileError('write', this.path);
  }

  tryLock(): boolean {
    return quietly(flock(this.handle, LOCK_EX | LOCK_NB));
  }

  close(): void {
    if (this.isOpen) fclose(this.handle);
    this.isOpen = false;
  }

  /** Closes the file and gives it its final name. */
  moveTo(path: string): void {
    this.close();
    if (quietly(rename(this.path, path))) return;
    clearstatcache();
    ensureFolder(dirname(path));
    if (!quietly(rename(this.path, path))) throw new FileError('replace', path);
  }

  /** Like `moveTo`, for a file that has to outlast a power cut because others are deleted in its favour. */
  moveDurablyTo(path: string): void {
    if (function_exists('fsync')) {
      quietly(fsync(this.handle));
    } else {
      // ext4 writes a file out before it records a rename over another file.
      this.close();
      const other = `${this.path}_synced`;
      if (quietly(touch(other)) && quietly(rename(this.path, other))) quietly(rename(other, this.path));
    }
    this.moveTo(path);
  }

  discard(): void {
    this.close();
    quietly(unlink(this.path));
  }
}

/** Git knows names that start with `tmp_obj_` and `tmp_pack_` as unfinished work, and passes over them. */
export function createTemporary(folder: string, kind: 'obj' | 'pack'): BinaryFile {
  return BinaryFile.openForWriting(`${folder}/tmp_${kind}_${bin2hex(random_bytes(8))}`);
}

export function secondsSinceChange(path: string): number {
  clearstatcache();
  const changed = quietly(filemtime(path));
  return changed === false ? 0 : time() - changed;
}
