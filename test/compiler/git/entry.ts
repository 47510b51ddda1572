import { isAncestor, walkCommits } from '../../../src/git/ancestry';
import { CorruptObjectError } from '../../../src/git/errors';
import { objectId } from '../../../src/git/git-object';
import { collectGarbage, packLoose } from '../../../src/git/packing';
import { repositorySize } from '../../../src/git/repository-size';
import { recoverRef } from '../../../src/git/recovery';
import { Repository } from '../../../src/git/repository';
import { diffTrees } from '../../../src/git/tree-diff';
import { TreeEditor } from '../../../src/git/tree-editor';
import { Deadline } from '../../../src/platform/deadline';

const MAIN = 'refs/heads/main';

function editHead(repository: Repository): TreeEditor {
  const head = repository.refs.read(MAIN);
  return new TreeEditor(repository.objects, head === null ? null : repository.readCommit(head).tree);
}

function commitTree(repository: Repository, tree: string, message: string): string {
  const parent = repository.refs.read(MAIN);
  const author = { name: 'Ann', email: 'ann@example.com', time: 1700000000, zone: '+0000' };
  const id = repository.writeCommit({ tree, parents: parent === null ? [] : [parent], author, committer: author, message });
  if (!repository.refs.update(MAIN, id, parent)) throw new Error('The branch has moved');
  return id;
}

export function commit(gitDir: string, files: ReadonlyMap<string, string | null>): string {
  const repository = Repository.open(gitDir);
  const editor = editHead(repository);
  for (const [path, content] of files) {
    if (content === null) editor.remove(path);
    else editor.put(path, content);
  }
  return commitTree(repository, editor.write(), 'Edit\n');
}

/** Returns the most memory that it took. */
export function snapshot(gitDir: string, files: number): number {
  const repository = Repository.open(gitDir);
  const editor = editHead(repository);
  repository.objects.beginPack();
  for (let file = 0; file < files; file++) {
    const id = md5(`${file}`);
    editor.put(`posts/${id.slice(0, 2)}/${id}.ini`, `[${id}]\n${`post_content = "${file}"\n`.repeat(100)}`);
  }
  const tree = editor.write();
  repository.objects.finishPack();
  commitTree(repository, tree, 'Snapshot\n');
  return call_user_func('memory_get_peak_usage') as number;
}

export function storeFile(gitDir: string, path: string): string {
  const repository = Repository.open(gitDir);
  const editor = editHead(repository);
  editor.putBlob('upload', repository.objects.writeFile(path));
  return commitTree(repository, editor.write(), 'Upload\n');
}

export function restoreFile(gitDir: string, path: string): void {
  const repository = Repository.open(gitDir);
  repository.objects.copyTo(editHead(repository).blobId('upload') ?? '', path);
}

/** The number of calls that it took. */
export function packInSlices(gitDir: string, milliseconds: number): number {
  let calls = 1;
  while (!packLoose(Repository.open(gitDir), Deadline.inMilliseconds(milliseconds))) calls++;
  return calls;
}

export function collect(gitDir: string): number {
  const repository = Repository.open(gitDir);
  collectGarbage(repository, (done, total) => {
    if (done > total) throw new Error('Progress has passed its end');
  });
  return repositorySize(repository).files;
}

export function recover(gitDir: string): string | null {
  return recoverRef(Repository.open(gitDir), MAIN);
}

/** For each id: the hash of what was read, or `corrupt`. */
export function hashes(gitDir: string, ids: readonly string[]): readonly string[] {
  const objects = Repository.open(gitDir).objects;
  return ids.map((id) => {
    try {
      const object = objects.read(id);
      return objectId(object.type, object.data);
    } catch (error) {
      if (error instanceof CorruptObjectError) return 'corrupt';
      throw error;
    }
  });
}

/** Each commit's id and the paths that it changed, as `git log --format=%H --name-only` lists them. */
export function log(gitDir: string): readonly string[] {
  const repository = Repository.open(gitDir);
  const head = repository.refs.read('HEAD') ?? '';
  const lines: string[] = [];
  for (const walked of walkCommits(repository, head)) {
    if (!isAncestor(repository, walked.id, head)) throw new Error(`${walked.id} is no ancestor`);
    lines.push(walked.id);
    const parent = walked.commit.parents[0];
    const before = parent === undefined ? null : repository.readCommit(parent).tree;
    for (const change of diffTrees(repository.objects, before, walked.commit.tree)) lines.push(change.path);
  }
  return lines;
}
