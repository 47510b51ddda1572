import type { Recorder } from '../capture/recorder';
import type { Turn } from '../capture/turn';
import { treeWithSavedFiles } from '../history/files/saved-files';
import type { ApplyRequest } from './apply-tree';
import { mergeTrees } from './merge-trees';
import { withCurrentVpids } from './remote/former-vpids';
import { refuseUnlessInHistory, Revert, type RevertOptions } from './revert';

/** Returns the site to its state at a commit. */
export class Rollback extends Revert {
  constructor(
    recorder: Recorder,
    private readonly commit: string,
    options: RevertOptions,
  ) {
    super(recorder, options);
  }

  protected override request(turn: Turn): ApplyRequest {
    const commit = this.commit;
    refuseUnlessInHistory(turn.committer.session(), commit);
    // Frequently written rows differ from history without any file saying so.
    turn.committer.commitDelayed(PHP_INT_MAX);
    return this.requestFor(this.messageFor(turn.committer.session(), 'rollback', [commit]), (session, applied) => {
      const repository = session.heads.repository;
      const catalog = session.data.catalog;
      const options = { choose: null, includes: this.includedPaths(catalog) };
      const past = treeWithSavedFiles(repository, commit, session.heads.applied() ?? commit);
      const wanted = withCurrentVpids(session, past, applied);
      return mergeTrees(repository.objects, catalog, applied, applied, wanted, options).tree;
    });
  }
}
