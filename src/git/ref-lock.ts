import { Deadline } from '../platform/deadline';
import { ensureFolder, FileError } from '../platform/files';
import { secondsSinceChange } from './binary-file';
import { RefLockedError } from './errors';

const WAIT_MILLISECONDS = 1000;
/** Git holds a ref's lock for milliseconds. */
const ABANDONED_SECONDS = 600;

/**
 * Git's lock on a file: whoever creates `<file>.lock` may replace it. Git makes that lock a file, and we make it a
 * folder. It keeps Git out just the same, and tells from its first instant whose it is. Since our writers take turns
 * under a lock of their own, a folder that we find was left by a killed process, and is taken over at once.
 */
export class RefLock {
  private constructor(private readonly path: string) {}

  static acquire(path: string): RefLock {
    const lock = `${path}.lock`;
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
    return new RefLock(path);
  }

  replace(content: string): void {
    const next = `${this.path}.lock/next`;
    if (quietly(file_put_contents(next, content)) !== content.length) throw new FileError('write', next);
    if (!quietly(rename(next, this.path))) throw new FileError('replace', this.path);
  }

  release(): void {
    if (quietly(rmdir(`${this.path}.lock`))) return;
    quietly(unlink(`${this.path}.lock/next`));
    quietly(rmdir(`${this.path}.lock`));
  }
}
