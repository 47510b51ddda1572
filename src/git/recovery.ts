import { isDamage } from './errors';
import { rawId } from './git-object';
import { LOOSE_FOLDERS, loosePrefix } from './loose-objects';
import type { ObjectStore } from './object-store';
import type { Repository } from './repository';
import { SUBMODULE_MODE } from './tree';
import { diffTrees } from './tree-diff';

/** Packs are synced to the disk, so behind this many whole commits in packs a power loss has harmed nothing. */
const TRUSTED_AFTER = 200;

/**
 * The newest commit of the ref that lacks nothing, in itself or in its recent history. That is the ref's own value
 * unless a power loss has emptied the ref or an object. It changes nothing, and reads hundreds of commits.
 */
export function lastWholeCommit(repository: Repository, refName: string): string | null {
  repository.objects.forgetRecent();
  const search = new WholeCommitSearch(repository);
  const current = repository.refs.read(refName);
  for (const tip of [...(current === null ? [] : [current]), ...repository.refs.formerValues(refName)]) {
    const whole = search.from(tip);
    if (whole !== null) return whole;
  }
  return null;
}

/** Deletes damaged loose objects and sets the ref to `lastWholeCommit`, or removes it. Needs the writers' lock. */
export function recoverRef(repository: Repository, refName: string): string | null {
  const loose = repository.objects.loose;
  for (let folder = 0; folder < LOOSE_FOLDERS; folder++) {
    for (const id of loose.list(loosePrefix(folder))) {
      if (!loose.isIntact(id)) loose.remove(id);
    }
  }
  const current = repository.refs.read(refName);
  const whole = lastWholeCommit(repository, refName);
  if (whole === null) repository.refs.remove(refName);
  else if (whole !== current && !repository.refs.update(refName, whole, current)) return repository.refs.read(refName);
  return whole;
}

class WholeCommitSearch {
  /** A search ends at its first success, so all that earlier ones passed is damaged or built on damage. */
  private readonly passed = new Set<string>();

  constructor(private readonly repository: Repository) {}

  /** Follows first parents. Null if the line breaks off. */
  from(tip: string): string | null {
    let whole: string | null = null;
    let packedInRow = 0;
    let id: string | null = tip;
    while (id !== null && packedInRow < TRUSTED_AFTER) {
      if (this.passed.has(id)) return null;
      this.passed.add(id);
      const parents = this.parentsOf(id);
      if (parents === null) return null;
      whole = this.hasItsChanges(id, parents) ? whole ?? id : null;
      packedInRow = whole !== null && this.repository.objects.packs.find(rawId(id)) !== null ? packedInRow + 1 : 0;
      id = parents[0] ?? null;
    }
    return whole;
  }

  private parentsOf(id: string): readonly string[] | null {
    try {
      return this.repository.readCommit(id).parents;
    } catch (error) {
      if (isDamage(error)) return null;
      throw error;
    }
  }

  private hasItsChanges(id: string, parents: readonly string[]): boolean {
    const objects = this.repository.objects;
    try {
      const parentTrees = parents.map((parent) => this.repository.readCommit(parent).tree);
      for (const change of diffTrees(objects, parentTrees[0] ?? null, this.repository.readCommit(id).tree)) {
        if (change.after !== null && change.after.mode !== SUBMODULE_MODE && !isWhole(objects, change.after.id)) return false;
      }
      return true;
    } catch (error) {
      if (isDamage(error)) return false;
      throw error;
    }
  }
}

function isWhole(objects: ObjectStore, id: string): boolean {
  if (objects.packs.find(rawId(id)) !== null || objects.loose.isIntact(id)) return true;
  return objects.packs.refresh() && objects.packs.find(rawId(id)) !== null;
}
