import type { Recorder } from '../../capture/recorder';
import { anonymousOrigin, loggedInOrigin } from '../../capture/request-origin';
import type { Turn } from '../../capture/turn';
import { MAIN_SITE } from '../../entities/entity-table';
import { isAncestor } from '../../git/ancestry';
import { TreeEditor } from '../../git/tree-editor';
import { type Action, type CommitMessage, OWN_SCOPE, parseMessage } from '../../history/commit-message';
import { describe, environmentName, ownAction, sentenceFor } from '../../history/describe';
import type { Session } from '../../history/session';
import { Deadline } from '../../platform/deadline';
import { type Applied, applyTree, type ApplyRequest, previewTree } from '../apply-tree';
import { ParsedBlobs } from '../parsed-blobs';
import type { Preview } from '../preview';
import type { ProgressListener } from '../progress';
import { noteFormerVpids } from './former-vpids';
import { checkIncoming } from './incoming-check';
import { newSites, setUpSite } from './site-setup';
import type { Twin } from './twins';
import { VpidRenaming } from './vpid-renaming';

export interface IncomingOptions {
  /** 0 for nobody. */
  readonly actingUserId: number;
  readonly onProgress: ProgressListener | null;
}

export interface Target {
  /** With their VPIDs for the `twins`. */
  readonly tree: string;
  /** Our rows that are to take over the VPID that the other side has for them. */
  readonly twins: readonly Twin[];
}

/** Brings another site's commit, whose objects are in the store, into the database. */
export abstract class Incoming {
  protected readonly parsed = new ParsedBlobs();
  private isChecked = false;
  private pending: readonly Twin[] = [];
  private takenOver: readonly Twin[] = [];

  /** `action` is `pull`, `apply` or `restore`. */
  constructor(
    protected readonly recorder: Recorder,
    protected readonly commit: string,
    private readonly action: string,
    private readonly options: IncomingOptions,
  ) {}

  /** Throws a `RefusedError` as `run` would. */
  preview(): Preview {
    return this.recorder.exclusively((turn) => previewTree(turn, this.request(turn)));
  }

  /** The rows that were found on both sides, and change their VPID here. */
  twins(): readonly Twin[] {
    return [...this.takenOver, ...this.pending];
  }

  run(): Applied {
    return this.recorder.exclusively((turn) => {
      const request = this.request(turn);
      this.prepare(turn, request);
      return applyTree(turn, request);
    });
  }

  protected abstract target(session: Session, ours: string, theirs: string): Target;

  /** The tree whose files need no check. */
  protected abstract trustedTree(session: Session): string | null;

  protected skipCheck(): void {
    this.isChecked = true;
  }

  private request(turn: Turn): ApplyRequest {
    turn.catchUp(Deadline.never());
    if (!this.isChecked) this.check(turn);
    const session = turn.committer.session();
    const isKnown = isAncestor(session.heads.repository, this.commit, session.heads.applied() ?? '');
    return {
      target: (current, ours) => this.targetInOurVpids(current, ours),
      message: this.message(session),
      origin: loggedInOrigin() ?? anonymousOrigin(),
      parents: [],
      fastForward: isKnown ? null : this.commit,
      isOwnHistory: false,
      actingUserId: this.options.actingUserId,
      parsed: this.parsed,
      onProgress: this.options.onProgress,
    };
  }

  private check(turn: Turn): void {
    const session = turn.committer.session();
    const local = session.data.siteOptions(MAIN_SITE);
    checkIncoming(session.tracker, local, this.commit, this.trustedTree(session), this.parsed, this.options.onProgress);
    this.isChecked = true;
    // More definitions may be in force now.
    turn.committer.abandon();
    turn.catchUp(Deadline.never());
  }

  /** A twin is one row here, which is updated and not replaced. */
  private targetInOurVpids(session: Session, ours: string): string {
    const repository = session.heads.repository;
    const target = this.target(session, ours, repository.readCommit(this.commit).tree);
    this.pending = target.twins;
    const back = new Map(target.twins.map((twin): readonly [string, string] => [twin.theirs, twin.ours]));
    return new VpidRenaming(repository.objects, session.data.catalog, back).inTree(target.tree, ours);
  }

  /** What has to come before the transaction. It is done only for a change that would not be refused. */
  private prepare(turn: Turn, request: ApplyRequest): void {
    const first = turn.committer.session();
    const tree = new TreeEditor(first.heads.repository.objects, this.targetInOurVpids(first, first.heads.tree() ?? ''));
    const sites = newSites(first.data, tree);
    if (sites.length === 0 && this.pending.length === 0) return;
    previewTree(turn, request);
    const session = turn.committer.session();
    for (const siteId of sites) setUpSite(session.data, tree, siteId);
    if (this.pending.length > 0) this.takeOverVpids(session, request);
    session.tracker.schema.forget();
    turn.committer.abandon();
  }

  /** In a commit of its own, which changes no row. */
  private takeOverVpids(session: Session, request: ApplyRequest): void {
    const repository = session.heads.repository;
    const aliases = new Map(this.pending.map((twin): readonly [string, string] => [twin.ours, twin.theirs]));
    const renaming = new VpidRenaming(repository.objects, session.data.catalog, aliases);
    const recording = session.record();
    recording.draft.tree.startFrom(renaming.inTree(session.heads.tree() ?? '', repository.readCommit(this.commit).tree));
    renaming.inDatabase(session.ledger, recording.identities);
    noteFormerVpids(session.ledger, aliases);
    this.takenOver = this.pending;
    this.pending = [];
    recording.publish(request.origin, describe(session.data.catalog.definitions, [ownAction('match', '')], 0), []);
  }

  /** It names no address: a URL may hold a password, and a store's path is a secret. */
  private message(session: Session): CommitMessage {
    const tags = new Map([['VP-Commit', this.commit.slice(0, 7)]]);
    const action: Action = { scope: OWN_SCOPE, name: this.action, id: this.commit, tags };
    const source = parseMessage(session.heads.repository.readCommit(this.commit).message).environment;
    const suffix = source === '' || source === environmentName() ? '' : ` of ${source}`;
    return {
      sentence: sentenceFor(session.data.catalog.definitions, action) + suffix,
      actions: [action],
      environment: environmentName(),
    };
  }
}
