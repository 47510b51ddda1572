import { listFolder } from '../platform/files';
import type { Store } from './store';

const DAY = 86400;

/**
 * Says with one stat() whether a request that wrote nothing has work to do. It is a file whose modification time is
 * when the next work is due. Its name stands for this copy of db.php: if it is missing, db.php has been away.
 */
export class Alarm {
  private readonly path: string;

  constructor(
    private readonly store: Store,
    dropIn: string,
  ) {
    const file = quietly(stat(dropIn));
    this.path = store.workFile(file === false ? 'alarm-0' : `alarm-${file.ctime}-${file.ino}-${file.size}`);
  }

  /** Makes the next request that tracks again compare everything. */
  static notePause(store: Store): void {
    for (const path of alarmFiles(store)) quietly(unlink(path));
  }

  isDue(): boolean {
    const due = quietly(filemtime(this.path));
    return due === false || due <= time();
  }

  wasAway(): boolean {
    clearstatcache();
    return !file_exists(this.path);
  }

  /** Call it with the store's lock, once the catching up that `wasAway` asks for is on record. */
  set(due: number): void {
    clearstatcache();
    const current = quietly(filemtime(this.path));
    if (current === false) this.removeOld();
    if (current !== due) quietly(touch(this.path, due));
  }

  setNoLaterThan(due: number | null): void {
    const current = due === null ? false : quietly(filemtime(this.path));
    if (due !== null && current !== false && due < current) quietly(touch(this.path, due));
  }

  /** Needs no lock. */
  ringNow(): void {
    if (!this.wasAway()) quietly(touch(this.path));
  }

  /** Recent ones stay, since web roots that share a store have one each. */
  private removeOld(): void {
    for (const path of alarmFiles(this.store)) {
      const file = quietly(stat(path));
      if (file !== false && file.ctime < time() - 7 * DAY) quietly(unlink(path));
    }
  }
}

function alarmFiles(store: Store): readonly string[] {
  return listFolder(store.workFile(''))
    .filter((name) => name.startsWith('alarm-'))
    .map((name) => store.workFile(name));
}
