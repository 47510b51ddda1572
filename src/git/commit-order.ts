import { CommitFrontier, type WalkedCommit } from './commit-frontier';
import type { Repository } from './repository';

const LOOKAHEAD_COMMITS = 1000;
const CLOCK_ERROR_SECONDS = 3600;

/**
 * Gives commits newest first and no parent before its child, reading ahead no further than it must. Where lines of
 * history run side by side, it reads until they meet. If they stay apart for over a thousand commits, it trusts that
 * no commit beyond these is dated more than an hour before its parent.
 */
export class CommitOrder {
  private readonly frontier: CommitFrontier;
  /** Read, and not given yet: only their dates, since a whole history may have to be held. */
  private readonly held = new Map<string, number>();
  private last: WalkedCommit | null = null;
  private readonly ready = new Set<string>();
  private readonly heldChildren = new Map<string, number>();
  private readonly given = new Set<string>();
  private hasSeenRoot = false;

  constructor(private readonly repository: Repository, tips: readonly string[]) {
    this.frontier = new CommitFrontier(repository);
    for (const tip of tips) this.frontier.add(tip);
  }

  next(): WalkedCommit | null {
    let best = this.newestReady();
    while (best === null || !this.hasNoUnreadChild(best)) {
      const taken = this.frontier.take();
      if (taken === null) return null;
      this.hold(taken);
      best = this.newestReady();
    }
    const last = this.last;
    const walked = last !== null && last.id === best ? last : { id: best, commit: this.repository.readCommit(best) };
    this.release(walked);
    return walked;
  }

  private hasNoUnreadChild(candidate: string): boolean {
    // Without a root among them, all held commits descend from a lone commit in the frontier.
    if (this.frontier.size() <= (this.hasSeenRoot ? 0 : 1)) return true;
    return this.held.size > LOOKAHEAD_COMMITS
      && this.frontier.newestTime() < (this.held.get(candidate) ?? 0) - CLOCK_ERROR_SECONDS;
  }

  private newestReady(): string | null {
    let best: string | null = null;
    for (const id of this.ready) {
      if (best === null || (this.held.get(id) ?? 0) > (this.held.get(best) ?? 0)) best = id;
    }
    return best;
  }

  private hold(walked: WalkedCommit): void {
    this.last = walked;
    this.held.set(walked.id, walked.commit.committer.time);
    if (!this.heldChildren.has(walked.id)) this.ready.add(walked.id);
    if (walked.commit.parents.length === 0) this.hasSeenRoot = true;
    for (const parent of walked.commit.parents) {
      this.heldChildren.set(parent, (this.heldChildren.get(parent) ?? 0) + 1);
      this.ready.delete(parent);
      if (!this.held.has(parent) && !this.given.has(parent)) this.frontier.add(parent);
    }
  }

  private release(walked: WalkedCommit): void {
    this.held.delete(walked.id);
    this.ready.delete(walked.id);
    // With a wrong date, a commit given on trust could be reached again.
    if (this.frontier.size() > (this.hasSeenRoot ? 0 : 1)) this.given.add(walked.id);
    for (const parent of walked.commit.parents) {
      const children = (this.heldChildren.get(parent) ?? 1) - 1;
      if (children > 0) {
        this.heldChildren.set(parent, children);
        continue;
      }
      this.heldChildren.delete(parent);
      if (this.held.has(parent)) this.ready.add(parent);
    }
  }
}
