import { CorruptObjectError } from '../../git/errors';
import { objectId, type ObjectType } from '../../git/git-object';
import type { ObjectStore } from '../../git/object-store';
import type { Repository } from '../../git/repository';
import { FOLDER_MODE, sortKey, SUBMODULE_MODE, Tree } from '../../git/tree';
import { isEscapingName } from '../../git/tree-path';

const LARGEST_IN_MEMORY = 8388608;
const DEEPEST_FOLDER = 100;
const LOOSE_OBJECTS = 50;

/** The history of `tip`, parents first, without the commits that are known and all that they descend from. */
export function commitsOldestFirst(repository: Repository, tip: string, isKnown: (id: string) => boolean): readonly string[] {
  const ordered: string[] = [];
  const isDone = new Map<string, boolean>();
  const stack = [tip];
  for (let id = stack.pop(); id !== undefined; id = stack.pop()) {
    const state = isDone.get(id);
    if (state === undefined && !isKnown(id)) {
      isDone.set(id, false);
      stack.push(id);
      for (const parent of repository.readCommit(id).parents) stack.push(parent);
    } else if (state !== undefined && !state) {
      isDone.set(id, true);
      ordered.push(id);
    }
  }
  return ordered;
}

/** Copies commits with all that they need. Each object comes after its parts, so one that is there is whole. */
export function copyHistory(from: Repository, to: Repository, tip: string): void {
  const copier = new ObjectCopier(from.objects, to.objects);
  try {
    for (const id of commitsOldestFirst(from, tip, (commit) => to.objects.has(commit))) {
      const commit = from.readCommit(id);
      const parent = commit.parents[0];
      copier.copyTree(commit.tree, parent === undefined ? null : to.readCommit(parent).tree, 0);
      copier.store('commit', id, from.objects.readAs('commit', id));
    }
    to.objects.finishPack();
  } finally {
    to.objects.abandonPack();
  }
}

/** Trusts no object of the source to have the hash that it is named after. */
export class ObjectCopier {
  private copied = 0;

  constructor(
    private readonly from: ObjectStore,
    private readonly to: ObjectStore,
  ) {}

  /** `similar` is a tree that the target has: what is the same in it needs no look. */
  copyTree(id: string, similar: string | null, depth: number): void {
    if (id === similar || this.to.has(id)) return;
    if (depth > DEEPEST_FOLDER) throw new CorruptObjectError(id, `its folders nest deeper than ${DEEPEST_FOLDER}`);
    const tree = Tree.read(this.from, id);
    checkEntries(id, tree);
    for (const change of Tree.read(this.to, similar).changesTo(tree)) {
      const entry = change.after;
      if (entry === null || entry.mode === SUBMODULE_MODE) continue;
      if (entry.mode === FOLDER_MODE) this.copyTree(entry.id, change.before?.id ?? null, depth + 1);
      else this.copyBlob(entry.id);
    }
    this.store('tree', id, tree.bytes);
  }

  copyBlob(id: string): void {
    const object = this.from.readUpTo(id, LARGEST_IN_MEMORY);
    if (object !== null) this.store('blob', id, object.data);
    else if (!this.to.has(id)) this.from.stream(id, (stream) => this.to.loose.writeStream(id, stream));
  }

  store(type: ObjectType, id: string, data: string): void {
    if (objectId(type, data) !== id) throw new CorruptObjectError(id, `it is no ${type} with that hash`);
    this.copied++;
    if (this.copied === LOOSE_OBJECTS) this.to.beginPack();
    this.to.write(type, data);
  }
}

/** In a tree that is out of order, a lookup and a walk could find different files under one name. */
function checkEntries(id: string, tree: Tree): void {
  const names = new Set<string>();
  let previous = '';
  for (const entry of tree.entries()) {
    if (isEscapingName(entry.name)) throw new CorruptObjectError(id, `it holds the name "${rawurlencode(entry.name)}"`);
    if (names.has(entry.name) || strcmp(previous, sortKey(entry)) >= 0)
      throw new CorruptObjectError(id, 'its entries are out of order');
    names.add(entry.name);
    previous = sortKey(entry);
  }
}
