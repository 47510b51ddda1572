import { spawnSync } from 'node:child_process';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { capture } from '../../scripts/commands.ts';

export interface Commit {
  hash: string;
  parents: string[];
  author: string;
  email: string;
  subject: string;
  message: string;
  /** The value of each VP-Action line. */
  actions: string[];
  /** The paths that it changed. */
  files: string[];
}

const identity = { GIT_AUTHOR_NAME: 'Test', GIT_AUTHOR_EMAIL: 'test@example.com', GIT_COMMITTER_NAME: 'Test', GIT_COMMITTER_EMAIL: 'test@example.com' };
const env = { ...process.env, ...identity, GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: '1' };

/** A store, as the real git sees it. */
export abstract class Repository {
  abstract get store(): string;

  git(...args: string[]): string {
    return capture('git', this.gitArguments(args), { env });
  }

  /** Newest first. `since` is a commit to stop before, such as an earlier head(). */
  commits(since?: string): Commit[] {
    const range = since === undefined ? 'HEAD' : `${since}..HEAD`;
    const log = this.git('log', '--name-only', '--no-renames', '--format=%x00%H%x00%P%x00%an%x00%ae%x00%B%x00', range);
    const lines = (text: string) => text.split('\n').filter((line) => line !== '');
    return [...log.matchAll(/\0(\w+)\0([^\0]*)\0([^\0]*)\0([^\0]*)\0([^\0]*)\0([^\0]*)/g)]
      .map(([, hash = '', parents = '', author = '', email = '', message = '', files = '']) => ({
        hash,
        parents: parents.match(/\w+/g) ?? [],
        author,
        email,
        subject: lines(message)[0] ?? '',
        message,
        actions: message.match(/(?<=^VP-Action: ).*/gm) ?? [],
        files: lines(files),
      }));
  }

  head(): string {
    return this.git('rev-parse', 'HEAD').trim();
  }

  /** The commits that `change` makes. */
  async commitsOf(change: () => unknown): Promise<Commit[]> {
    const before = this.head();
    await change();
    return this.commits(before);
  }

  /** The paths in a commit that start with `prefix`. */
  paths(prefix = '', commit = 'HEAD'): string[] {
    return this.git('ls-tree', '-r', '-z', '--name-only', commit).split('\0').filter((path) => path !== '' && path.startsWith(prefix));
  }

  file(path: string, commit = 'HEAD'): string {
    return this.git('cat-file', 'blob', `${commit}:${path}`);
  }

  /** Path => text of the files in a commit that start with `prefix`. */
  files(prefix = '', commit = 'HEAD'): Record<string, string> {
    const paths = this.paths(prefix, commit);
    const input = Buffer.from(paths.map((path) => `${commit}:${path}\n`).join(''));
    const batch = capture('git', this.gitArguments(['cat-file', '--batch=%(objectsize)']), { env, input, encoding: 'latin1' });
    let end = -1;
    return Object.fromEntries(paths.map((path) => {
      const start = batch.indexOf('\n', end + 1) + 1;
      end = start + Number(batch.slice(end + 1, start));
      return [path, Buffer.from(batch.slice(start, end), 'latin1').toString()];
    }));
  }

  /** The contents of every object, reachable or not: for checking that a secret is nowhere. */
  allObjects(): string {
    return this.git('cat-file', '--batch', '--batch-all-objects');
  }

  /** Throws on anything that `git fsck --strict` has to say. */
  fsck(): void {
    const args = this.gitArguments(['fsck', '--strict', '--no-dangling', '--no-progress']);
    const { status, stdout, stderr } = spawnSync('git', args, { env, encoding: 'utf8' });
    if (status !== 0 || stdout + stderr !== '') throw new Error(`git fsck --strict:\n${stdout}${stderr}`);
  }

  private gitArguments(args: string[]): string[] {
    return [`--git-dir=${join(this.store, '.git')}`, '-c', 'core.quotePath=false', ...args];
  }
}
