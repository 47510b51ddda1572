import type { Repository } from '../git/repository';
import { APPLIED, MAIN } from '../history/heads';

export class UnknownCommitError extends Error {}

/**
 * The full id for 4 to 40 hex digits, `HEAD` or `main`, each with any `~n` and `^n` as in Git. `HEAD` is the commit
 * that the database reflects.
 */
export function resolveCommit(repository: Repository, name: string): string {
  const parts = /^(head|main|[0-9a-f]{4,40})((?:[~^]\d{0,9})*)$/i.exec(name.trim().slice(0, 200));
  if (parts === null) {
    throw new UnknownCommitError(`"${name}" is not a commit. Give at least 4 digits of a commit's id, HEAD, or such as HEAD~2.`);
  }
  let id = startOf(repository, (parts[1] ?? '').toLowerCase());
  for (const step of (parts[2] ?? '').matchAll(/([~^])(\d*)/g)) {
    const number = (step[2] ?? '') === '' ? 1 : parseInt(step[2] ?? '', 10);
    const isAncestor = (step[1] ?? '') === '~';
    for (let left = isAncestor ? number : Math.min(number, 1); left > 0; left--) {
      const parent = repository.readCommit(id).parents[isAncestor ? 0 : number - 1];
      if (parent === undefined) throw new UnknownCommitError(`There is no commit ${name}: history does not go back that way.`);
      id = parent;
    }
  }
  return id;
}

function startOf(repository: Repository, name: string): string {
  if (name === 'head' || name === 'main') {
    const tip = (name === 'head' ? repository.refs.read(APPLIED) : null) ?? repository.refs.read(MAIN);
    if (tip === null) throw new UnknownCommitError('History has no commit yet.');
    return tip;
  }
  const objects = repository.objects.resolvePrefix(name);
  const commits = objects.filter((id) => isCommit(repository, id));
  const first = commits[0];
  if (first === undefined && objects.length > 0) throw new UnknownCommitError(`${name} is not a commit, but a file or a folder.`);
  if (first === undefined) throw new UnknownCommitError(`There is no commit ${name}.`);
  if (commits.length === 1) return first;
  throw new UnknownCommitError(`Several commits start with ${name}: ${commits.map((id) => id.slice(0, 12)).join(', ')}.`);
}

function isCommit(repository: Repository, id: string): boolean {
  // An upload with the same first digits may not fit in memory.
  return (repository.objects.readUpTo(id, 8000000)?.type ?? '') === 'commit';
}
