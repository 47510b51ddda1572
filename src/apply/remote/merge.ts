import type { Recorder } from '../../capture/recorder';
import { MAIN_SITE } from '../../entities/entity-table';
import type { Side } from '../../formats/conflicts';
import { mergeBase } from '../../git/ancestry';
import { TreeEditor } from '../../git/tree-editor';
import type { Session } from '../../history/session';
import { mergeTrees, type TreeChooser, type TreeConflict } from '../merge-trees';
import { ConflictError, RefusedError } from '../refusals';
import { Incoming, type IncomingOptions, type Target } from './incoming';
import { atOurAddress } from './network-address';
import { settleRoles } from './twin-roles';
import { findDoubles, findTwins, type Twin } from './twins';
import { VpidRenaming } from './vpid-renaming';

/** They differ between any two rows that were made apart. */
const CREATION_FIELDS: readonly string[] = ['user_registered', 'post_date', 'post_date_gmt', 'guid'];

class DoubledKeyError extends RefusedError {
  constructor(doubles: readonly Twin[]) {
    const lines = doubles.map((item) => `\n  ${item.table.entity} with ${item.key}: ${item.ours} here, ${item.theirs} there`);
    super(`The merge would give two different rows the same name. Rename or delete one of each pair first:${lines.join('')}`);
  }
}

/** Merges another history into this site's. In a conflict, `ours` is this site. */
export class Merge extends Incoming {
  /** The common ancestor keeps our former VPIDs after the site has given them up. */
  private readonly givenUp = new Map<string, string>();

  constructor(
    recorder: Recorder,
    commit: string,
    action: string,
    options: IncomingOptions,
    private readonly choose: TreeChooser | null,
  ) {
    super(recorder, commit, action, options);
  }

  protected override trustedTree(session: Session): string | null {
    return this.baseTree(session) ?? session.heads.tree();
  }

  protected override target(session: Session, ours: string, incoming: string): Target {
    const objects = session.heads.repository.objects;
    const catalog = session.data.catalog;
    const ancestor = this.baseTree(session);
    const base = ancestor === null ? null : atOurAddress(objects, catalog, ancestor, ours);
    const theirs = atOurAddress(objects, catalog, incoming, ours);
    const baseFiles = new TreeEditor(objects, base);
    const twins: Twin[] = [];
    const kept = new Map<string, string>();
    // The VPID that the ancestor lacks is the newer one. Where it lacks both, theirs stands.
    for (const twin of findTwins(objects, catalog, ours, theirs)) {
      if (baseFiles.blobId(twin.table.pathOf(twin.theirs)) === null) twins.push(twin);
      else if (baseFiles.blobId(twin.table.pathOf(twin.ours)) === null) kept.set(twin.theirs, twin.ours);
    }
    for (const twin of twins) this.givenUp.set(twin.ours, twin.theirs);
    const toTheirs = new VpidRenaming(objects, catalog, new Map(this.givenUp));
    const toOurs = new VpidRenaming(objects, catalog, kept);
    const ourTree = toTheirs.inTree(ours, theirs);
    const theirTree = toOurs.inTree(theirs, ours);
    const baseTree = base === null ? null : toOurs.inTree(toTheirs.inTree(base, theirs), ours);
    const matched = new Set([...this.givenUp.values(), ...kept.values()]);
    const choose: TreeChooser = (conflict) => this.settle(conflict, matched);
    const ourFiles = new TreeEditor(objects, ourTree);
    const theirFiles = new TreeEditor(objects, theirTree);
    const conflicts: TreeConflict[] = [];
    for (const vpid of matched) {
      const path = catalog.table('user', MAIN_SITE)?.pathOf(vpid) ?? '';
      if (ourFiles.blobId(path) === null || theirFiles.blobId(path) === null) continue;
      for (const conflict of settleRoles(ourFiles, theirFiles, path, choose)) conflicts.push(conflict);
    }
    const merged = mergeTrees(objects, catalog, baseTree, ourFiles.write(), theirFiles.write(), { choose, includes: null });
    if (conflicts.length + merged.conflicts.length > 0) throw new ConflictError([...conflicts, ...merged.conflicts]);
    const doubles = findDoubles(objects, catalog, ourTree, theirTree, merged.tree);
    if (doubles.length > 0) throw new DoubledKeyError(doubles);
    return { tree: merged.tree, twins };
  }

  private settle(conflict: TreeConflict, matched: ReadonlySet<string>): Side | null {
    if (matched.has(conflict.entityId) && CREATION_FIELDS.includes(conflict.field)) {
      return strcmp(conflict.ours ?? '', conflict.theirs ?? '') < 0 ? 'ours' : 'theirs';
    }
    const choose = this.choose;
    return choose === null ? null : choose(conflict);
  }

  private baseTree(session: Session): string | null {
    const repository = session.heads.repository;
    const base = mergeBase(repository, session.heads.applied() ?? '', this.commit);
    return base === null ? null : repository.readCommit(base).tree;
  }
}
