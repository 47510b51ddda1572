import type { Repository } from '../../git/repository';
import { MAIN } from '../../history/heads';
import { type GitResult, runGit } from './git-program';
import { NotFastForwardError, type Remote, RemoteError } from './remote';
import { type RemoteAddress, withoutCredentials } from './remote-address';

const FETCHED = 'refs/vpdb/fetched';

/** A repository behind a URL, reached through the `git` program. */
export class NetworkRemote implements Remote {
  constructor(
    private readonly address: RemoteAddress,
    private readonly gitDir: string,
  ) {}

  fetch(into: Repository): string | null {
    const branches = this.branches();
    const branch = [MAIN, 'HEAD'].find((name) => branches.has(name));
    if (branch === undefined) return null;
    const options = ['--quiet', '--no-tags', '--no-recurse-submodules'];
    this.checked(runGit(this.gitDir, ['fetch', ...options, '--', this.address.location, `+${branch}:${FETCHED}`]));
    const tip = into.refs.read(FETCHED);
    // What is refused later on must not stay reachable.
    into.refs.remove(FETCHED);
    quietly(unlink(`${this.gitDir}/FETCH_HEAD`));
    return tip;
  }

  main(): string | null {
    return this.branches().get(MAIN) ?? null;
  }

  /** Git itself refuses anything but a fast-forward. */
  push(from: Repository, commit: string): void {
    const result = runGit(from.gitDir, ['push', '--porcelain', '--', this.address.location, `${commit}:${MAIN}`]);
    if (result.output.includes('\t[rejected]')) throw new NotFastForwardError(this.address.shown);
    this.checked(result);
  }

  private branches(): ReadonlyMap<string, string> {
    const branches = new Map<string, string>();
    const listed = this.checked(runGit(this.gitDir, ['ls-remote', '--', this.address.location, 'HEAD', MAIN]));
    for (const match of listed.matchAll(/^([0-9a-f]{40})\t(\S+)/gm)) branches.set(match[2] ?? '', match[1] ?? '');
    return branches;
  }

  private checked(result: GitResult): string {
    if (result.status === 0) return result.output;
    const said = withoutCredentials(`${result.errors}${result.output}`.trim(), this.address);
    throw new RemoteError(`Git failed with ${this.address.shown}:\n${said}`);
  }
}
