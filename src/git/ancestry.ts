import type { WalkedCommit } from './commit-frontier';
import { CommitOrder } from './commit-order';
import { CommonAncestors } from './common-ancestors';
import type { Repository } from './repository';

/** A commit counts as its own ancestor. */
export function isAncestor(repository: Repository, ancestor: string, descendant: string): boolean {
  return ancestor === descendant || new CommonAncestors(repository, ancestor, descendant).firstIsAncestor();
}

/** The best common ancestor; the newest, if several are equally good. */
export function mergeBase(repository: Repository, first: string, second: string): string | null {
  const candidates = new CommonAncestors(repository, first, second).candidates();
  let best: string | null = null;
  for (const id of candidates) {
    if (candidates.some((other) => other !== id && isAncestor(repository, id, other))) continue;
    if (best === null || repository.readCommit(id).committer.time > repository.readCommit(best).committer.time) best = id;
  }
  return best;
}

/** The history of `tip` without that of `stopAt`, newest first and no parent before its child. */
export function* walkCommits(repository: Repository, tip: string, stopAt: string | null = null): Generator<WalkedCommit> {
  const order = new CommitOrder(repository, stopAt === null ? [tip] : [tip, stopAt]);
  const hidden = new Set<string>(stopAt === null ? [] : [stopAt]);
  const wanted = new Set<string>(tip === stopAt ? [] : [tip]);
  while (wanted.size > 0) {
    const walked = order.next();
    if (walked === null) return;
    const isHidden = hidden.has(walked.id);
    hidden.delete(walked.id);
    wanted.delete(walked.id);
    for (const parent of walked.commit.parents) {
      if (isHidden) hidden.add(parent);
      if (hidden.has(parent)) wanted.delete(parent);
      else wanted.add(parent);
    }
    if (!isHidden) yield walked;
  }
}
