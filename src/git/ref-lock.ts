import { Deadline } from '../platform/deadline';
import { ensureFolder, FileError } from '../platform/files';
import { BinaryFile, secondsSinceChange } from './binary-file';
import { RefLockedError } from './errors';

const WAIT_MILLISECONDS = 1000;
/** Git holds a ref's lock for milliseconds. */
const ABANDONED_SECONDS = 600;

/**
 * Git's lock on a file: whoever creates `<file>.lock` may replace it. Git makes that lock a file, and we make it a
 * folder. It keeps Git out just the same, and tells from its first instant whose it is. Since our writers take turns
 * under a lock of their own, a folder that we find was left by a killed process, and is taken over at once.
 *
 * The folder is put aside and used again, since making and removing one allocates and frees a block of the disk.
 */
export class RefLock {
  private constructor(private readonly path: string, private readonly spare: string) {}

  static acquire(gitDir: string, name: string): RefLock {
    const path = `${gitDir}/${name}`;
    const lock = `${path}.lock`;
    const spare = `${gitDir}/vpdb-spare-lock`;
    // Only on Windows could a folder replace Git's file.
    if (PHP_OS_FAMILY !== 'Windows' && quietly(rename(spare, lock))) return new RefLock(path, spare);
    const deadline = Deadline.inMilliseconds(WAIT_MILLISECONDS);
    while (!quietly(mkdir(lock))) {
      clearstatcache();
      if (is_dir(lock)) break;
      if (!file_exists(lock)) {
        ensureFolder(dirname(lock));
        if (quietly(mkdir(lock))) break;
        if (deadline.hasPassed() || !is_writable(dirname(lock))) throw new FileError('lock', path);
      } else if (secondsSinceChange(lock) > ABANDONED_SECONDS && quietly(unlink(lock))) {
        continue;
      } else if (deadline.hasPassed()) {
        throw new RefLockedError(lock);
      }
      usleep(5000);
    }
    return new RefLock(path, spare);
  }

  /**
   * False unless the file holds exactly `before`, which is as long as `after`. One short write is not cut by a kill,
   * and unlike a rename over the file it does not wait for the disk.
   */
  overwrite(before: string, after: string): boolean {
    const file = BinaryFile.openUnshared(this.path);
    if (file === null) return false;
    try {
      if (file.readAt(0, before.length + 1) !== before) return false;
      file.writeAt(0, after);
      return true;
    } finally {
      file.close();
    }
  }

  replace(content: string): void {
    const next = `${this.path}.lock/next`;
    if (quietly(file_put_contents(next, content)) !== content.length) throw new FileError('write', next);
    if (!quietly(rename(next, this.path))) throw new FileError('replace', this.path);
  }

  release(): void {
    const lock = `${this.path}.lock`;
    if (quietly(rename(lock, this.spare)) || quietly(rmdir(lock))) return;
    quietly(unlink(`${lock}/next`));
    quietly(rmdir(lock));
  }
}
