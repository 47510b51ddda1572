import { ensureFolder, replaceFile } from '../platform/files';
import { type Commit, formatCommit, parseCommit } from './commit';
import { ObjectStore } from './object-store';
import { Refs } from './refs';

/**
 * What a push or fetch brings is checked, and starts no `git gc`, which could drop objects that an unfinished
 * snapshot still needs. Without a reflog, `git fsck` passes after a recovery.
 */
const CONFIG = `[core]
\trepositoryformatversion = 0
\tbare = true
\tlogAllRefUpdates = false
[gc]
\tauto = 0
[maintenance]
\tauto = false
[receive]
\tautogc = false
[transfer]
\tfsckObjects = true
`;

/** A bare SHA-1 repository, read and written without the `git` program. */
export class Repository {
  readonly objects: ObjectStore;
  readonly refs: Refs;

  private constructor(readonly gitDir: string) {
    this.objects = new ObjectStore(`${gitDir}/objects`);
    this.refs = new Refs(gitDir);
  }

  /** Touches no file. */
  static open(gitDir: string): Repository {
    return new Repository(gitDir);
  }

  /** Adds whatever is missing. `HEAD` comes last: with it, Git takes the folder for a repository. */
  static create(gitDir: string): Repository {
    clearstatcache();
    for (const folder of ['objects/pack', 'objects/info', 'refs/heads', 'refs/tags']) ensureFolder(`${gitDir}/${folder}`);
    writeUnlessPresent(`${gitDir}/config`, CONFIG);
    writeUnlessPresent(`${gitDir}/HEAD`, 'ref: refs/heads/main\n');
    return new Repository(gitDir);
  }

  readCommit(id: string): Commit {
    return parseCommit(id, this.objects.readAs('commit', id));
  }

  writeCommit(commit: Commit): string {
    return this.objects.write('commit', formatCommit(commit));
  }
}

function writeUnlessPresent(path: string, content: string): void {
  const size = quietly(filesize(path));
  if (size === false || size === 0) replaceFile(path, content);
}
