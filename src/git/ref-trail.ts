import { readFile } from '../platform/files';
import { isObjectId } from './git-object';

const LONGEST_FILE = 65536;

/**
 * The latest values of a ref, for recovery. It is not Git's reflog, because `git fsck` fails on a reflog that names
 * a lost commit. Two files take turns, so that what is on the disk is never rewritten.
 */
export class RefTrail {
  private readonly path: string;

  constructor(gitDir: string, refName: string) {
    this.path = `${gitDir}/vpdb-trail-${rawurlencode(refName)}`;
  }

  /** The old value too, since Git may have set it. A failure here is no reason to fail a commit. */
  record(before: string | null, after: string): void {
    quietly(file_put_contents(this.path, `\n${before ?? ''}\n${after}`, FILE_APPEND));
    clearstatcache();
    const size = quietly(filesize(this.path));
    if (size !== false && size > LONGEST_FILE) quietly(rename(this.path, `${this.path}~`));
  }

  newestFirst(): readonly string[] {
    const lines = `${readFile(`${this.path}~`) ?? ''}${readFile(this.path) ?? ''}`.split('\n');
    const ids = lines.map((line) => line.slice(0, 40)).filter((id) => isObjectId(id));
    ids.reverse();
    return [...new Set(ids)];
  }

  remove(): void {
    quietly(unlink(`${this.path}~`));
    quietly(unlink(this.path));
  }
}
