import type { Recorder } from '../../capture/recorder';
import type { Connection } from '../../database/connection';
import { Ledger } from '../../database/ledger';
import { MAIN_SITE } from '../../entities/entity-table';
import { readSiteOptions } from '../../entities/site-options';
import { isAncestor } from '../../git/ancestry';
import { TreeEditor } from '../../git/tree-editor';
import { APPLIED, MAIN } from '../../history/heads';
import { FORMAT_PATH } from '../../history/recording';
import type { Session } from '../../history/session';
import { basePrefix, type Tracker } from '../../history/tracker';
import { DATABASE_FOLDER, updateCheckout } from '../../store/checkout';
import { FORMAT_VERSION } from '../../store/store';
import type { Applied } from '../apply-tree';
import { type SiteUrls, writeUrls } from '../site-addresses';
import { Incoming, type IncomingOptions, type Target } from './incoming';
import { checkIncoming } from './incoming-check';
import { atOurAddress } from './network-address';
import { createTable } from './site-setup';
import { findTwins } from './twins';

/** Replaces the tracked rows by those of another history's commit. */
export class Restore extends Incoming {
  private readonly tracker: Tracker;
  private readonly prefix: string;

  constructor(
    recorder: Recorder,
    commit: string,
    private readonly settings: IncomingOptions,
  ) {
    super(recorder, commit, 'restore', settings);
    this.tracker = recorder.tracker();
    this.prefix = basePrefix(recorder.db);
  }

  /** Null if WordPress is not installed. */
  currentUrls(): SiteUrls | null {
    const urls = readSiteOptions(this.connection(), this.prefix, MAIN_SITE, false).urls;
    const home = urls[0];
    return home === undefined ? null : { home, siteurl: urls[1] ?? home };
  }

  /** In place of `preview` where WordPress is not installed. Gives the number of files. */
  checkForEmptyDatabase(): number {
    const nothing = { urls: [], plugins: [], themes: [] };
    const files = checkIncoming(this.tracker, nothing, this.commit, null, this.parsed, this.settings.onProgress);
    this.skipCheck();
    return files;
  }

  /** Over an installed WordPress, which keeps its address if this fails. */
  runAt(urls: SiteUrls, former: SiteUrls): Applied {
    if (urls.home === former.home && urls.siteurl === former.siteurl) return this.run();
    writeUrls(this.connection(), this.prefix, urls);
    try {
      return this.run();
    } catch (error) {
      writeUrls(this.connection(), this.prefix, former);
      throw error;
    }
  }

  /** An empty database has no past worth a commit, so the restored history becomes the site's own. */
  install(urls: SiteUrls): Applied {
    const repository = this.tracker.store.repository();
    const tree = new TreeEditor(repository.objects, repository.readCommit(this.commit).tree);
    const isContinued = [MAIN, APPLIED].every((ref) =>
      isAncestor(repository, repository.refs.read(ref) ?? this.commit, this.commit),
    );
    this.recorder.exclusively(() => {
      for (const entry of tree.list(`${DATABASE_FOLDER}/.schema`)) {
        createTable(this.connection(), tree, this.prefix, MAIN_SITE, entry.name.slice(0, -4));
      }
      writeUrls(this.connection(), this.prefix, urls);
      this.tracker.schema.forget();
      if (isContinued) this.startApart();
    });
    const applied = this.run();
    return isContinued
      ? { ...applied, commit: this.recorder.exclusively((turn) => this.adopt(turn.committer.session(), applied)) }
      : applied;
  }

  protected override trustedTree(session: Session): string | null {
    return session.heads.tree();
  }

  protected override target(session: Session, ours: string, theirs: string): Target {
    const objects = session.heads.repository.objects;
    const tree = atOurAddress(objects, session.data.catalog, theirs, ours);
    return { tree, twins: findTwins(objects, session.data.catalog, ours, tree) };
  }

  /** The store may be all that is left of the site. Its `main` must not come to say that the site is empty. */
  private startApart(): void {
    const store = this.tracker.store;
    const repository = store.repository();
    const applied = repository.refs.read(APPLIED);
    if (applied === null) return;
    const editor = new TreeEditor(repository.objects, null);
    editor.put(FORMAT_PATH, `${FORMAT_VERSION}\n`);
    const tree = editor.write();
    const last = repository.readCommit(applied);
    const start = repository.writeCommit({ ...last, tree, parents: [], message: 'An empty database\n' });
    updateCheckout(store, repository, last.tree, tree);
    repository.refs.update(APPLIED, start, applied);
    const ledger = Ledger.open(this.connection(), this.prefix);
    ledger.set('format', `${FORMAT_VERSION}`);
    ledger.set('commit', start);
    ledger.set('stage', '');
    ledger.set('behind', '1');
    ledger.commit();
  }

  /** Drops the commits of the empty database. Where a table's definition reads differently here, one commit says so. */
  private adopt(session: Session, applied: Applied): string | null {
    if (applied.commit === null || session.heads.applied() !== applied.commit) return applied.commit;
    const repository = session.heads.repository;
    const merge = repository.readCommit(applied.commit);
    const isSame = merge.tree === repository.readCommit(this.commit).tree;
    const commit = isSame ? this.commit : repository.writeCommit({ ...merge, parents: [this.commit] });
    session.ledger.set('commit', commit);
    session.ledger.commit();
    session.heads.follow();
    return commit;
  }

  private connection(): Connection {
    return this.recorder.connections.site();
  }
}
