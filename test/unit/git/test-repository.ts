import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { devNull, tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { Repository } from '../../../src/git/repository';
import { TreeEditor } from '../../../src/git/tree-editor';

export const MAIN = 'refs/heads/main';

const env = {
  ...process.env,
  GIT_AUTHOR_NAME: 'Test',
  GIT_AUTHOR_EMAIL: 'test@example.com',
  GIT_COMMITTER_NAME: 'Test',
  GIT_COMMITTER_EMAIL: 'test@example.com',
  GIT_CONFIG_GLOBAL: devNull,
  GIT_CONFIG_NOSYSTEM: '1',
};

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'vpdb-git-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const signature = (time) => ({ name: 'Ann', email: 'ann@example.com', time, zone: '+0000' });

/** One repository, as our code and the real git see it. It is deleted when the test ends. */
export class TestRepository {
  readonly gitDir = join(temporaryFolder(), '.git');
  readonly repository = Repository.create(this.gitDir);
  private clock = 1_700_000_000;

  tryGit(args, input = '') {
    const options = { env, input: Buffer.from(input, 'latin1'), maxBuffer: 2 ** 30 };
    const { status, stdout, stderr } = spawnSync('git', [`--git-dir=${this.gitDir}`, ...args], options);
    return { status, stdout: stdout.toString('latin1'), stderr: stderr.toString('latin1') };
  }

  git(...args) {
    const { status, stdout, stderr } = this.tryGit(args);
    if (status !== 0) throw new Error(`git ${args.join(' ')}: ${stderr}`);
    return stdout;
  }

  /** Path => content, or null to remove it. */
  commit(files, message = 'Edit\n') {
    const parent = this.repository.refs.read(MAIN);
    const editor = new TreeEditor(this.repository.objects, parent && this.repository.readCommit(parent).tree);
    for (const [path, content] of Object.entries(files)) {
      if (content === null) editor.remove(path);
      else editor.put(path, content);
    }
    const author = signature(this.clock++);
    const parents = parent ? [parent] : [];
    const id = this.repository.writeCommit({ tree: editor.write(), parents, author, committer: author, message });
    expect(this.repository.refs.update(MAIN, id, parent)).toBe(true);
    return id;
  }

  /** Commits that each edit one of 40 posts. */
  editPosts(count) {
    return Array.from({ length: count }, () => {
      const post = sha1(String(this.clock * 7 % 40));
      const text = Array.from({ length: 12 }, (_, line) => `field_${line} = "${line === this.clock % 12 ? this.clock : md5(post + line)}"\n`);
      return this.commit({ [`vpdb/posts/${post[0]}/${post}.ini`]: text.join('') });
    });
  }

  allIds() {
    return this.git('cat-file', '--batch-all-objects', '--batch-check=%(objectname)').split('\n').filter(Boolean);
  }

  loosePath(id) {
    return this.repository.objects.loose.pathOf(id);
  }

  looseCount() {
    return Number(this.git('count-objects').split(' ')[0]);
  }

  packFiles(extension = '.pack') {
    const folder = join(this.gitDir, 'objects/pack');
    return readdirSync(folder).filter((name) => name.endsWith(extension)).map((name) => join(folder, name));
  }

  expectSound() {
    expect(this.tryGit(['fsck', '--strict', '--no-dangling', '--no-progress'])).toEqual({ status: 0, stdout: '', stderr: '' });
  }

  /** Reads every object that git lists, and checks it against its id. */
  expectReadable(repository = Repository.open(this.gitDir)) {
    for (const id of this.allIds()) {
      const { type, data } = repository.objects.read(id);
      expect(sha1(`${type} ${data.length}\0${data}`)).toBe(id);
    }
  }
}
