import { MAIN_SITE } from '../../entities/entity-table';
import { Identities } from '../../entities/identities';
import { replaceVpids } from '../../formats/portable-text';
import type { Signature } from '../../git/commit';
import { Repository } from '../../git/repository';
import { FOLDER_MODE } from '../../git/tree';
import { diffTrees } from '../../git/tree-diff';
import { TreeEditor } from '../../git/tree-editor';
import { formatMessage } from '../../history/commit-message';
import { describe, ownAction } from '../../history/describe';
import { MAIN } from '../../history/heads';
import { FORMAT_PATH } from '../../history/recording';
import type { Session } from '../../history/session';
import type { Origin } from '../../history/work';
import { DATABASE_FOLDER } from '../../store/checkout';
import { findGitFolder } from '../remote/git-folder';
import { commitsOldestFirst } from '../remote/object-copier';
import { UPLOADS_FOLDER } from '../remote/upload-policy';
import { VpidRenaming } from '../remote/vpid-renaming';
import { HistoryRewriter, type TreeConverter } from './history-rewriter';
import { LegacyFiles } from './legacy-files';
import { LegacyIds } from './legacy-ids';
import { LegacyRows } from './legacy-rows';

const IMPORTED = 'imported';
const IDS_PER_STEP = 5000;

export interface ImportResult {
  readonly commit: string;
  readonly warnings: readonly string[];
}

/** Replays the commits that vpdb made before the import, under VersionPress's VPIDs. */
class RenamingConverter implements TreeConverter {
  constructor(
    private readonly repository: Repository,
    private readonly renaming: VpidRenaming,
  ) {}

  convert(before: string | null, after: string, editor: TreeEditor): void {
    if (before === null) editor.remove(DATABASE_FOLDER);
    for (const change of diffTrees(this.repository.objects, before, after)) this.renaming.replay(change, editor);
  }
}

/** Puts the converted history of VersionPress before this site's own. The site's history has caught up with its database. */
export class VersionPressImport {
  /** VersionPress's commits from its activation on, oldest first. */
  readonly commits: readonly string[];
  /** What vpdb has committed, oldest first. */
  readonly ownCommits: readonly string[];
  private readonly source: Repository;
  private readonly sourceFiles: TreeEditor;
  private readonly repository: Repository;
  private readonly ids: LegacyIds;
  private readonly renaming: VpidRenaming;

  /** Changes nothing. Throws if the import cannot be done. */
  constructor(
    private readonly session: Session,
    path: string,
  ) {
    const catalog = session.data.catalog;
    const source = Repository.open(findGitFolder(path));
    const applied = session.heads.applied() ?? '';
    const tip = source.refs.read('HEAD') ?? source.refs.read(MAIN) ?? source.refs.read('refs/heads/master');
    this.source = source;
    this.repository = session.heads.repository;
    if (session.ledger.get(IMPORTED) !== '') throw new Error('This site has already imported a history from VersionPress.');
    if (this.repository.refs.read(MAIN) !== applied) throw new Error('Pushed commits are waiting. Run `apply-changes` first.');
    if (tip === null || !isTracked(source, tip)) throw new Error(`${path} holds no history of VersionPress.`);
    this.sourceFiles = new TreeEditor(source.objects, source.readCommit(tip).tree);
    if (this.sourceFiles.blobId(FORMAT_PATH) !== null)
      throw new Error(`${path} holds a history of vpdb. Use \`pull\` or \`restore-site\`.`);
    this.commits = commitsOldestFirst(source, tip, () => false).filter((id) => isTracked(source, id));
    this.ownCommits = commitsOldestFirst(this.repository, applied, () => false);
    const tables = catalog.fileTables(MAIN_SITE).filter((table) => table.hasVpids());
    this.ids = new LegacyIds(session.ledger, catalog.basePrefix, tables);
    this.renaming = new VpidRenaming(this.repository.objects, catalog, this.aliases(path));
  }

  keptVpids(): number {
    return this.renaming.aliases.size;
  }

  run(origin: Origin, onProgress: (commits: number) => void): ImportResult {
    const objects = this.repository.objects;
    const session = this.session;
    objects.beginPack();
    const rows = new LegacyRows(session.tracker, session.data, this.ids);
    const files = new LegacyFiles(this.source.objects, objects, rows, this.ids);
    const rewriter = new HistoryRewriter(this.source, this.repository, files, (message) => message);
    const unknownToThem = this.filesUnknownToVersionPress();
    let tip = '';
    let done = 0;
    for (const id of this.commits) {
      tip = rewriter.rewrite(id, unknownToThem, []);
      done++;
      onProgress(done);
    }
    const commit = this.publish(origin, this.replayOwnCommits(tip));
    return { commit, warnings: files.warnings() };
  }

  /** Our VPID → VersionPress's, for the rows that have both. */
  private aliases(path: string): ReadonlyMap<string, string> {
    const identities = new Identities(this.session.ledger);
    const aliases = new Map<string, string>();
    let isSameSite = false;
    for (const table of this.session.data.catalog.fileTables(MAIN_SITE)) {
      let after: string | undefined = '-1';
      while (after !== undefined) {
        const page = identities.afterId(table.scope, after, IDS_PER_STEP);
        for (const identity of page) {
          const theirs = this.ids.vpidOf(table.scope, identity.id);
          if (theirs !== null && theirs !== identity.vpid) aliases.set(identity.vpid, theirs);
          if (theirs !== null && !isSameSite) isSameSite = this.sourceFiles.blobId(table.pathOf(theirs)) !== null;
        }
        after = page[IDS_PER_STEP - 1]?.id;
      }
    }
    if (!isSameSite)
      throw new Error(`The history in ${path} is of another site: it has none of the VPIDs in this database's vp_id table.`);
    return aliases;
  }

  /**
   * Table definitions, and the tables that VersionPress did not track, as vpdb first saw them. Every converted commit
   * gets them, so that a rollback to it does not empty those tables.
   */
  private filesUnknownToVersionPress(): string {
    const editor = new TreeEditor(this.repository.objects, this.repository.readCommit(this.ownCommits[0] ?? '').tree);
    for (const entry of editor.list(DATABASE_FOLDER)) {
      const folder = `${DATABASE_FOLDER}/${entry.name}`;
      if (entry.mode === FOLDER_MODE && entry.name !== '.schema' && this.sourceFiles.list(folder).length > 0)
        editor.remove(folder);
    }
    if (this.sourceFiles.list(UPLOADS_FOLDER).length > 0) editor.remove(UPLOADS_FOLDER);
    return this.renaming.inTree(editor.write(), null);
  }

  /** Gives the tree of the database, and the commit that it follows. A lone first snapshot is no history worth keeping. */
  private replayOwnCommits(converted: string): { readonly tree: string; readonly parent: string } {
    const renaming = this.renaming;
    const reword = (message: string): string => replaceVpids(message, (vpid) => renaming.rename(vpid));
    const converter = new RenamingConverter(this.repository, renaming);
    const rewriter = new HistoryRewriter(this.repository, this.repository, converter, reword);
    let tip = converted;
    for (const id of this.ownCommits) tip = rewriter.rewrite(id, this.repository.readCommit(converted).tree, [converted]);
    return { tree: this.repository.readCommit(tip).tree, parent: this.ownCommits.length === 1 ? converted : tip };
  }

  private publish(origin: Origin, last: { readonly tree: string; readonly parent: string }): string {
    const session = this.session;
    const author: Signature = { name: origin.name, email: origin.email, time: time(), zone: '+0000' };
    const message = formatMessage(describe(session.data.catalog.definitions, [ownAction('import', '')], 0));
    const commit = this.repository.writeCommit({ tree: last.tree, parents: [last.parent], author, committer: author, message });
    const recording = session.record();
    this.renaming.inDatabase(session.ledger, recording.identities);
    session.ledger.set(IMPORTED, `${time()}`);
    session.ledger.set('commit', commit);
    recording.finish();
    session.heads.follow();
    return commit;
  }
}

function isTracked(source: Repository, commit: string): boolean {
  return new TreeEditor(source.objects, source.readCommit(commit).tree).list(`${DATABASE_FOLDER}/options`).length > 0;
}
