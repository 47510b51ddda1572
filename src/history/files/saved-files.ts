import { walkCommits } from '../../git/ancestry';
import type { Repository } from '../../git/repository';
import { diffTrees } from '../../git/tree-diff';
import { TreeEditor } from '../../git/tree-editor';
import { OWN_SCOPE, parseMessage } from '../commit-message';
import { SAVE_ACTION } from './existing-files';

export function savesFiles(message: string): boolean {
  if (!message.includes(SAVE_ACTION)) return false;
  return parseMessage(message).actions.some((action) => action.scope === OWN_SCOPE && action.name === SAVE_ACTION);
}

/** The tree of `past` with the files that the site had all along, and that history took in on the way to `tip`. */
export function treeWithSavedFiles(repository: Repository, past: string, tip: string): string {
  const pastTree = repository.readCommit(past).tree;
  const original = new TreeEditor(repository.objects, pastTree);
  const tree = new TreeEditor(repository.objects, pastTree);
  for (const walked of walkCommits(repository, tip, past)) {
    const parent = walked.commit.parents[0];
    if (parent === undefined || !savesFiles(walked.commit.message)) continue;
    for (const change of diffTrees(repository.objects, repository.readCommit(parent).tree, walked.commit.tree)) {
      const added = change.before === null ? change.after : null;
      if (added !== null && original.blobId(change.path) === null) tree.putBlob(change.path, added.id);
    }
  }
  return tree.write();
}
