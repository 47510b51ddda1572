import { isAncestor, walkCommits } from '../../git/ancestry';
import type { Repository } from '../../git/repository';
import { NotFastForwardError, type Remote } from './remote';

/** Publishes the history of `commit`, and gives the number of commits that the remote lacked. */
export function push(repository: Repository, commit: string, remote: Remote, shown: string, isDryRun: boolean): number {
  const theirs = remote.main();
  if (theirs === commit) return 0;
  const isForward = theirs === null || (repository.objects.has(theirs) && isAncestor(repository, theirs, commit));
  if (!isForward) throw new NotFastForwardError(shown);
  if (!isDryRun) remote.push(repository, commit, theirs);
  return countCommits(repository, commit, theirs);
}

export function countCommits(repository: Repository, tip: string, stopAt: string | null): number {
  let count = 0;
  for (const walked of walkCommits(repository, tip, stopAt)) {
    if (walked.id !== stopAt) count++;
  }
  return count;
}
