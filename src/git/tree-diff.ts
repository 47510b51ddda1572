import { CorruptObjectError } from './errors';
import type { ObjectStore } from './object-store';
import { FOLDER_MODE, Tree, type TreeEntry } from './tree';
import { isEscapingName } from './tree-path';

/** No disk takes a longer one, and it bounds how deep folders nest. */
const LONGEST_PATH = 4096;

export interface FileChange {
  readonly path: string;
  readonly before: TreeEntry | null;
  readonly after: TreeEntry | null;
}

/**
 * The files that differ in content or mode, in Git's order. Null stands for an empty tree. A path that could lead
 * outside is a `CorruptObjectError`. Symlinks and submodules are given with their modes, for the caller to judge.
 */
export function diffTrees(objects: ObjectStore, beforeTree: string | null, afterTree: string | null): Generator<FileChange> {
  return diffFolder(objects, '', beforeTree, afterTree);
}

function* diffFolder(objects: ObjectStore, prefix: string, before: string | null, after: string | null): Generator<FileChange> {
  if (before === after) return;
  for (const change of Tree.read(objects, before).changesTo(Tree.read(objects, after))) {
    const entry = change.after ?? change.before;
    if (entry === null) continue;
    const path = prefix + entry.name;
    if (isEscapingName(entry.name) || path.length > LONGEST_PATH) {
      throw new CorruptObjectError((change.after === null ? before : after) ?? '', `it holds the path "${path.slice(0, 200)}"`);
    }
    if (entry.mode === FOLDER_MODE) yield* diffFolder(objects, `${path}/`, change.before?.id ?? null, change.after?.id ?? null);
    else yield { path, before: change.before, after: change.after };
  }
}
