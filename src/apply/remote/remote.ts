import type { Repository } from '../../git/repository';

/** Another repository that holds a site's history. */
export interface Remote {
  /** Copies its branch into `into`, and gives the newest commit. Null if it has none yet. */
  fetch(into: Repository): string | null;
  /** The newest commit of its `main`. */
  main(): string | null;
  /** Moves its `main` forward to `commit`, provided that it is still at `expected`. */
  push(from: Repository, commit: string, expected: string | null): void;
}

export class RemoteError extends Error {}

export class NotFastForwardError extends RemoteError {
  constructor(remote: string) {
    super(`${remote} has commits that this site lacks. Run \`pull\` first, then push again.`);
  }
}
