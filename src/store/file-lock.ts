import { Deadline } from '../platform/deadline';
import { ensureFolder, FileError } from '../platform/files';

/** An exclusive lock that the system releases when its process dies. */
export class FileLock {
  private constructor(private readonly handle: FileHandle) {}

  /** Null if another process still holds it after that time. */
  static acquire(path: string, waitMilliseconds: number): FileLock | null {
    const handle = openLockFile(path);
    const deadline = Deadline.inMilliseconds(waitMilliseconds);
    // A blocking flock() has no time limit, and fails in Playground.
    for (let pause = 200; !flock(handle, LOCK_EX | LOCK_NB); pause = Math.min(pause + 200, 3000)) {
      if (deadline.hasPassed()) {
        fclose(handle);
        return null;
      }
      usleep(pause);
    }
    clearstatcache();
    return new FileLock(handle);
  }

  release(): void {
    // Closing is not enough while a child process holds a copy of the handle.
    flock(this.handle, LOCK_UN);
    fclose(this.handle);
  }
}

function openLockFile(path: string): FileHandle {
  const existing = quietly(fopen(path, 'c'));
  if (existing !== false) return existing;
  ensureFolder(dirname(path));
  const created = quietly(fopen(path, 'c'));
  if (created === false) throw new FileError('write', path);
  return created;
}
