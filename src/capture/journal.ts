import { ensureFolder, FileError, listFolder } from '../platform/files';
import type { Store } from '../store/store';
import type { WorkLog } from './work-log';

/** A request's notes on disk, each written before its statement runs. It is locked for as long as its process lives. */
export class Journal implements WorkLog {
  private constructor(
    private readonly path: string,
    private readonly handle: FileHandle,
  ) {}

  static create(store: Store, attempts: number = 5): Journal {
    const path = `${store.workFile('journal')}/${Date.now()}-${bin2hex(random_bytes(6))}`;
    let handle = quietly(fopen(path, 'x'));
    if (handle === false) {
      ensureFolder(dirname(path));
      handle = quietly(fopen(path, 'x'));
    }
    if (handle === false) throw new FileError('write', path);
    // Until it is locked, another process may take it for abandoned.
    if (lockIfPresent(handle)) return new Journal(path, handle);
    fclose(handle);
    quietly(unlink(path));
    if (attempts > 1) return Journal.create(store, attempts - 1);
    throw new FileError('lock', path);
  }

  /** The journals whose processes have ended, oldest first. Each is locked until it is removed or released. */
  static *abandoned(store: Store): Generator<Journal> {
    const folder = store.workFile('journal');
    for (const name of listFolder(folder)) {
      const handle = quietly(fopen(`${folder}/${name}`, 'r+'));
      if (handle === false) continue;
      if (lockIfPresent(handle)) yield new Journal(`${folder}/${name}`, handle);
      else fclose(handle);
    }
  }

  static count(store: Store): number {
    return listFolder(store.workFile('journal')).length;
  }

  append(lines: string): void {
    if (quietly(fwrite(this.handle, lines)) !== lines.length) throw new FileError('write', this.path);
  }

  read(): string {
    const text = stream_get_contents(this.handle);
    if (text === false) throw new FileError('read', this.path);
    return text;
  }

  remove(): void {
    quietly(unlink(this.path));
    this.release();
  }

  /** Leaves it to the next writer. */
  release(): void {
    flock(this.handle, LOCK_UN);
    fclose(this.handle);
  }
}

function lockIfPresent(handle: FileHandle): boolean {
  if (!flock(handle, LOCK_EX | LOCK_NB)) return false;
  const status = fstat(handle);
  return status !== false && status.nlink > 0;
}
