import { Repository } from '../../git/repository';
import { MAIN } from '../../history/heads';
import { readFile } from '../../platform/files';
import { FileLock } from '../../store/file-lock';
import { checkFormat, LONG_WAIT_MILLISECONDS } from '../../store/store';
import { findGitFolder, isMainCheckedOut, storeOrFolder } from './git-folder';
import { copyHistory } from './object-copier';
import { NotFastForwardError, type Remote, RemoteError } from './remote';

/** A repository on this machine, read and written without the `git` program. */
export class LocalRemote implements Remote {
  private readonly gitDir: string;
  private readonly repository: Repository;

  constructor(private readonly path: string) {
    this.gitDir = findGitFolder(storeOrFolder(path));
    this.repository = Repository.open(this.gitDir);
  }

  fetch(into: Repository): string | null {
    const tip = this.main() ?? this.repository.refs.read('HEAD');
    if (tip !== null) copyHistory(this.repository, into, tip);
    return tip;
  }

  main(): string | null {
    return this.repository.refs.read(MAIN);
  }

  push(from: Repository, commit: string, expected: string | null): void {
    if (isMainCheckedOut(this.gitDir)) {
      throw new RemoteError(
        `${this.path} has \`main\` checked out. Push to a bare repository or a store, or run \`git pull\` there.`,
      );
    }
    const lock = this.lockIfStore();
    try {
      copyHistory(from, this.repository, commit);
      if (!this.repository.refs.update(MAIN, commit, expected)) throw new NotFastForwardError(this.path);
    } finally {
      if (lock !== null) lock.release();
    }
  }

  /** That site's requests move `main` too, and its `gc` drops what no ref names. */
  private lockIfStore(): FileLock | null {
    const workFolder = `${dirname(this.gitDir)}/.vpdb`;
    const format = readFile(`${workFolder}/format`);
    if (format === null) return null;
    checkFormat(this.path, format);
    const lock = FileLock.acquire(`${workFolder}/lock`, LONG_WAIT_MILLISECONDS);
    if (lock === null)
      throw new RemoteError(`Another process has held the lock on ${this.path} for 30 seconds. Try again later.`);
    return lock;
  }
}
