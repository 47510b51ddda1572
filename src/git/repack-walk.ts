import { type Commit, parseCommit } from './commit';
import { CorruptObjectError } from './errors';
import { isObjectId, type ObjectType } from './git-object';
import type { PackCopier } from './pack-copier';
import { FOLDER_MODE, SUBMODULE_MODE, Tree } from './tree';

/** Two versions of one commit, folder or file. */
export interface VersionPair {
  readonly type: ObjectType;
  readonly newer: string | null;
  readonly older: string | null;
  /** The path of the folder, or of the one that holds the file. */
  readonly folder: string;
}

export interface RepackScope {
  /** Whether the object belongs in the new packs and is not there yet. */
  wants(id: string): boolean;
}

/**
 * Goes through history from new to old, and copies each object right after its next version, which makes the best base
 * for a delta. It decides only the order: whatever it misses or cannot read is left to a sweep.
 */
export class RepackWalk {
  private readonly pending: VersionPair[];

  constructor(saved: readonly VersionPair[]) {
    this.pending = [...saved];
  }

  save(): readonly VersionPair[] {
    return [...this.pending];
  }

  startAt(commitId: string): void {
    this.pending.push({ type: 'commit', newer: null, older: commitId, folder: '' });
  }

  /** False if there was nothing left to do. */
  step(copier: PackCopier, scope: RepackScope): boolean {
    const pair = this.pending.pop();
    if (pair === undefined) return false;
    try {
      if (pair.type === 'commit') this.copyCommit(copier, scope, pair.older ?? '', pair.newer);
      else this.copyPair(copier, scope, pair);
    } catch (error) {
      if (!(error instanceof CorruptObjectError)) throw error;
    }
    return true;
  }

  private copyCommit(copier: PackCopier, scope: RepackScope, id: string, childId: string | null): void {
    const commit = isObjectId(id) && scope.wants(id) ? loadCommit(copier, id) : null;
    if (commit === null) return;
    copier.copy(id, childId, null);
    for (const parent of commit.parents.slice(1)) this.startAt(parent);
    const first = commit.parents[0] ?? null;
    if (first !== null) this.pending.push({ type: 'commit', newer: id, older: first, folder: '' });
    const older = first === null ? null : loadCommit(copier, first);
    this.pending.push({ type: 'tree', newer: commit.tree, older: older === null ? null : older.tree, folder: '' });
  }

  private copyPair(copier: PackCopier, scope: RepackScope, pair: VersionPair): void {
    const newer = pair.newer;
    const older = pair.older;
    if (newer === null || newer === older) return;
    // Files are spread over subfolders by their names, so those of one kind share the folder above.
    const family = pair.folder.slice(0, Math.max(0, pair.folder.lastIndexOf('/')));
    if (scope.wants(newer)) copier.copy(newer, null, family);
    if (older !== null && scope.wants(older)) copier.copy(older, newer, family);
    if (pair.type !== 'tree') return;
    const olderTree = new Tree(older ?? '', older === null ? '' : copier.load('tree', older) ?? '');
    for (const change of olderTree.changesTo(new Tree(newer, copier.load('tree', newer) ?? ''))) {
      const entry = change.after;
      if (entry === null || entry.mode === SUBMODULE_MODE) continue;
      const isFolder = entry.mode === FOLDER_MODE;
      const folder = isFolder ? `${pair.folder}/${entry.name}` : pair.folder;
      this.pending.push({ type: isFolder ? 'tree' : 'blob', newer: entry.id, older: change.before?.id ?? null, folder });
    }
  }
}

function loadCommit(copier: PackCopier, id: string): Commit | null {
  const text = copier.load('commit', id);
  return text === null ? null : parseCommit(id, text);
}
