import type { Recorder } from '../capture/recorder';
import type { Turn } from '../capture/turn';
import { isAncestor } from '../git/ancestry';
import type { Repository } from '../git/repository';
import { savesFiles } from '../history/files/saved-files';
import type { Session } from '../history/session';
import type { ApplyRequest } from './apply-tree';
import { mergeTrees, type TreeConflict } from './merge-trees';
import { ConflictError, InvalidCommitError } from './refusals';
import { withCurrentVpids } from './remote/former-vpids';
import { refuseUnlessInHistory, Revert, type RevertOptions } from './revert';

/** Takes back what some commits changed, and keeps what came later. Of a merge, it takes back what came in. */
export class Undo extends Revert {
  constructor(
    recorder: Recorder,
    private readonly commits: readonly string[],
    options: RevertOptions,
  ) {
    super(recorder, options);
  }

  protected override request(turn: Turn): ApplyRequest {
    const session = turn.committer.session();
    for (const commit of this.commits) refuseUnlessInHistory(session, commit);
    const commits = newestFirst(session.heads.repository, [...new Set(this.commits)]);
    return this.requestFor(this.messageFor(session, 'undo', commits), (current, tree) => this.without(current, tree, commits));
  }

  private without(session: Session, appliedTree: string, commits: readonly string[]): string {
    const repository = session.heads.repository;
    const catalog = session.data.catalog;
    const options = { choose: this.options.choose, includes: this.includedPaths(catalog) };
    const conflicts = new Map<string, TreeConflict>();
    let tree = appliedTree;
    for (const id of commits) {
      const commit = repository.readCommit(id);
      const parent = commit.parents[0];
      if (parent === undefined)
        throw new InvalidCommitError(id.slice(0, 7), 'is the first snapshot. Undoing it would empty the site.');
      const earlier = repository.readCommit(parent).tree;
      const base = withCurrentVpids(session, commit.tree, earlier);
      // Those files were on the disk before it, so it changed nothing that could be taken back.
      if (savesFiles(commit.message)) continue;
      const merged = mergeTrees(
        repository.objects,
        catalog,
        base,
        tree,
        withCurrentVpids(session, earlier, commit.tree),
        options,
      );
      for (const conflict of merged.conflicts) conflicts.set(conflict.id, conflict);
      tree = merged.tree;
    }
    if (conflicts.size > 0) throw new ConflictError([...conflicts.values()]);
    return tree;
  }
}

/** By descent, since many commits share a second. */
function newestFirst(repository: Repository, commits: readonly string[]): readonly string[] {
  let ordered: readonly string[] = [];
  for (const id of commits) {
    const ancestor = ordered.findIndex((other) => isAncestor(repository, other, id));
    const at = ancestor === -1 ? ordered.length : ancestor;
    ordered = [...ordered.slice(0, at), id, ...ordered.slice(at)];
  }
  return ordered;
}
