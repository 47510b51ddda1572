import type { Commit } from './commit';
import type { Repository } from './repository';

export interface WalkedCommit {
  readonly id: string;
  readonly commit: Commit;
}

/** The commits that a search has reached but not yet passed. */
export class CommitFrontier {
  private readonly waiting = new Map<string, Commit>();
  private takesNewest = false;

  constructor(private readonly repository: Repository) {}

  add(id: string): void {
    if (!this.waiting.has(id)) this.waiting.set(id, this.repository.readCommit(id));
  }

  size(): number {
    return this.waiting.size;
  }

  ids(): readonly string[] {
    return [...this.waiting.keys()];
  }

  newestTime(): number {
    let newest = 0;
    for (const commit of this.waiting.values()) newest = Math.max(newest, commit.committer.time);
    return newest;
  }

  /** The newest and the longest waiting in turn: dates lead lines of history together soonest, unless a clock was wrong. */
  take(): WalkedCommit | null {
    this.takesNewest = !this.takesNewest;
    let chosen: WalkedCommit | null = null;
    for (const [id, commit] of this.waiting) {
      if (chosen === null || (this.takesNewest && commit.committer.time > chosen.commit.committer.time)) chosen = { id, commit };
    }
    if (chosen !== null) this.waiting.delete(chosen.id);
    return chosen;
  }
}
