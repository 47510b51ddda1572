import type { Recorder } from '../capture/recorder';
import { anonymousOrigin, loggedInOrigin } from '../capture/request-origin';
import type { Turn } from '../capture/turn';
import type { Catalog } from '../entities/catalog';
import { MAIN_SITE } from '../entities/entity-table';
import { isAncestor } from '../git/ancestry';
import { type Action, type CommitMessage, OWN_SCOPE, parseMessage, SITE_TAG } from '../history/commit-message';
import { environmentName, sentenceFor } from '../history/describe';
import type { Session } from '../history/session';
import { Deadline } from '../platform/deadline';
import { DATABASE_FOLDER } from '../store/checkout';
import { type Applied, applyTree, type ApplyRequest, previewTree } from './apply-tree';
import type { TreeChooser } from './merge-trees';
import { ParsedBlobs } from './parsed-blobs';
import type { Preview } from './preview';
import type { ProgressListener } from './progress';
import { InvalidCommitError } from './refusals';

export interface RevertOptions {
  /** Limits it to one site of a network, without the users and the rest that all sites share. */
  readonly siteId: number | null;
  /** `ours` is the site as it is, `theirs` the value from before the commit. A rollback has no conflicts. */
  readonly choose: TreeChooser | null;
  /** 0 for nobody. */
  readonly actingUserId: number;
  readonly onProgress: ProgressListener | null;
}

/** An undo or a rollback. Both methods throw a `RefusedError`, having changed nothing. */
export abstract class Revert {
  private readonly parsed = new ParsedBlobs();

  constructor(
    private readonly recorder: Recorder,
    protected readonly options: RevertOptions,
  ) {}

  preview(): Preview {
    return this.recorder.exclusively((turn) => previewTree(turn, this.caughtUpRequest(turn)));
  }

  run(): Applied {
    return this.recorder.exclusively((turn) => applyTree(turn, this.caughtUpRequest(turn)));
  }

  protected abstract request(turn: Turn): ApplyRequest;

  protected requestFor(message: CommitMessage, target: (session: Session, appliedTree: string) => string): ApplyRequest {
    const origin = loggedInOrigin() ?? anonymousOrigin();
    const options = this.options;
    return {
      target,
      message,
      origin,
      parents: [],
      fastForward: null,
      isOwnHistory: true,
      actingUserId: options.actingUserId,
      parsed: this.parsed,
      onProgress: options.onProgress,
    };
  }

  /** Null for all of them. */
  protected includedPaths(catalog: Catalog): ((path: string) => boolean) | null {
    const siteId = this.options.siteId;
    return siteId === null || !catalog.isNetwork ? null : (path) => siteOfPath(catalog, path) === siteId;
  }

  /** `name` is `undo` or `rollback`. */
  protected messageFor(session: Session, name: string, commits: readonly string[]): CommitMessage {
    const siteId = this.options.siteId ?? MAIN_SITE;
    const actions = commits.map((id): Action => {
      const tags = new Map([['VP-Commit', id.slice(0, 7)]]);
      if (siteId !== MAIN_SITE) tags.set(SITE_TAG, `${siteId}`);
      return { scope: OWN_SCOPE, name, id, tags };
    });
    const first = actions[0];
    let sentence = `Undid ${commits.length} commits`;
    if (first !== undefined && actions.length === 1) {
      const earlier = parseMessage(session.heads.repository.readCommit(first.id).message).sentence;
      sentence = `${sentenceFor(session.data.catalog.definitions, first)}: ${earlier}`;
    }
    return { sentence, actions, environment: environmentName() };
  }

  private caughtUpRequest(turn: Turn): ApplyRequest {
    turn.catchUp(Deadline.never());
    return this.request(turn);
  }
}

/** `commit` is a whole id. */
export function refuseUnlessInHistory(session: Session, commit: string): void {
  if (!isAncestor(session.heads.repository, commit, session.heads.applied() ?? '')) {
    throw new InvalidCommitError(commit, "is not a commit of this site's history.");
  }
}

/** Null for what the whole network shares. */
function siteOfPath(catalog: Catalog, path: string): number | null {
  const site = /^wp-content\/(?:vpdb|uploads)\/sites\/([1-9]\d{0,8})\//.exec(path)?.[1];
  if (site !== undefined) return parseInt(site, 10);
  if (!path.startsWith(`${DATABASE_FOLDER}/`)) return path.startsWith('wp-content/uploads/') ? MAIN_SITE : null;
  return catalog.tableAt(path)?.rules.definition.network === false ? MAIN_SITE : null;
}
