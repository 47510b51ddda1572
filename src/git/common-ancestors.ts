import { CommitFrontier } from './commit-frontier';
import type { Repository } from './repository';

const FROM_FIRST = 1;
const FROM_SECOND = 2;
const FROM_BOTH = 3;
/** An ancestor of a common ancestor, and so of no further interest. */
const BEHIND_COMMON = 7;

/** Marks the history of two commits until only what they share is left. Dates steer it, but the result needs none. */
export class CommonAncestors {
  private readonly frontier: CommitFrontier;
  private readonly marks = new Map<string, number>();
  /** Of the commits passed: the ids of their parents, joined by spaces. */
  private readonly parents = new Map<string, string>();

  constructor(repository: Repository, private readonly first: string, second: string) {
    this.frontier = new CommitFrontier(repository);
    this.mark(first, FROM_FIRST);
    this.mark(second, FROM_SECOND);
  }

  firstIsAncestor(): boolean {
    while (this.marks.get(this.first) === FROM_FIRST && this.frontier.ids().some((id) => this.marks.get(id) === FROM_SECOND)) {
      this.advance();
    }
    return this.marks.get(this.first) !== FROM_FIRST;
  }

  /** Every best common ancestor, and now and then an ancestor of one of them. */
  candidates(): readonly string[] {
    while (this.frontier.ids().some((id) => this.marks.get(id) !== BEHIND_COMMON)) this.advance();
    const found: string[] = [];
    for (const [id, mark] of this.marks) {
      if (mark === FROM_BOTH) found.push(id);
    }
    return found;
  }

  private advance(): void {
    const taken = this.frontier.take();
    if (taken === null) return;
    this.parents.set(taken.id, taken.commit.parents.join(' '));
    for (const parent of taken.commit.parents) this.mark(parent, this.markForParents(taken.id));
  }

  private markForParents(id: string): number {
    const mark = this.marks.get(id) ?? 0;
    return mark === FROM_BOTH ? BEHIND_COMMON : mark;
  }

  /** A new mark runs at once through the commits already passed, so that it catches up with the one ahead of it. */
  private mark(start: string, mark: number): void {
    const changed: string[] = [];
    if (this.addMark(start, mark)) changed.push(start);
    for (let id = changed.pop(); id !== undefined; id = changed.pop()) {
      const parents = this.parents.get(id);
      if (parents === undefined) this.frontier.add(id);
      if (parents === undefined || parents === '') continue;
      for (const parent of parents.split(' ')) {
        if (this.addMark(parent, this.markForParents(id))) changed.push(parent);
      }
    }
  }

  private addMark(id: string, mark: number): boolean {
    const old = this.marks.get(id) ?? 0;
    this.marks.set(id, old | mark);
    return (old | mark) !== old;
  }
}
