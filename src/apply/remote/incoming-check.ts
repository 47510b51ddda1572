import type { Catalog } from '../../entities/catalog';
import { type EntityTable, MAIN_SITE, sitePrefix } from '../../entities/entity-table';
import type { SiteOptions } from '../../entities/site-options';
import type { ObjectStore } from '../../git/object-store';
import { EXECUTABLE_MODE, FILE_MODE, SUBMODULE_MODE, type TreeEntry } from '../../git/tree';
import { diffTrees } from '../../git/tree-diff';
import { TreeEditor } from '../../git/tree-editor';
import { isValidPath } from '../../git/tree-path';
import { tracksCode } from '../../history/files/project-files';
import { FORMAT_PATH } from '../../history/recording';
import type { Tracker } from '../../history/tracker';
import { localCreateTable } from '../../sql/create-table';
import { InvalidTableDefinition } from '../../sql/create-table-check';
import { DATABASE_FOLDER } from '../../store/checkout';
import { checkFormat } from '../../store/store';
import type { ParsedBlobs } from '../parsed-blobs';
import { Progress, type ProgressListener } from '../progress';
import { InvalidFileError, RefusedError } from '../refusals';
import { EntityCheck, EntityFault } from './entity-check';
import { learnIncomingCode } from './incoming-code';
import { TreeEntities } from './tree-entities';
import { dangerOfUpload, UPLOADS_FOLDER } from './upload-policy';

/**
 * Checks the files of an incoming commit that differ from a trusted tree, and gives their number. `local` names the code
 * that is active here. Whether a file may be written to this disk is for the engine to say.
 * @throws InvalidFileError
 */
export function checkIncoming(
  tracker: Tracker,
  local: SiteOptions,
  commit: string,
  trusted: string | null,
  parsed: ParsedBlobs,
  listener: ProgressListener | null,
): number {
  const repository = tracker.store.repository();
  const tree = repository.readCommit(commit).tree;
  const files = new TreeEditor(repository.objects, tree);
  checkKind(files, tracker.catalog().isNetwork);
  learnIncomingCode(tracker, files, local);
  const check = new IncomingCheck(repository.objects, parsed, tracker.catalog(), tree);
  let total = 0;
  for (const change of diffTrees(repository.objects, trusted, tree)) {
    if (change.after !== null) total++;
  }
  const progress = new Progress(listener, 'Validating', total);
  for (const change of diffTrees(repository.objects, trusted, tree)) {
    if (change.after === null) continue;
    check.checkFile(change.path, change.after, trusted === null);
    progress.advance(1);
  }
  return total;
}

function checkKind(files: TreeEditor, isNetwork: boolean): void {
  const format = files.read(FORMAT_PATH);
  if (format === null) {
    const isVersionPress = files.list(`${DATABASE_FOLDER}/.schema`).length > 0;
    const advice = isVersionPress ? ' If it is from VersionPress, run `import-versionpress` on that site first.' : '';
    throw new RefusedError(`That is no history of vpdb: it lacks ${FORMAT_PATH}.${advice}`);
  }
  if (!/^[1-9]\d{0,8}$/.test(format.trim())) throw new InvalidFileError(FORMAT_PATH, 'it holds no format number.');
  checkFormat('The incoming history', format);
  if (files.list(`${DATABASE_FOLDER}/site`).length > 0 === isNetwork) return;
  throw new RefusedError(
    isNetwork
      ? 'That history is of a single site, and this WordPress is a network.'
      : 'That history is of a network. Install WordPress as a network here first.',
  );
}

class IncomingCheck {
  private readonly entities: TreeEntities;
  private readonly checks = new Map<string, EntityCheck>();

  constructor(
    private readonly objects: ObjectStore,
    private readonly parsed: ParsedBlobs,
    private readonly catalog: Catalog,
    tree: string,
  ) {
    this.entities = new TreeEntities(objects, tree, catalog);
  }

  /** A site without files tracks no folder but the usual ones. */
  checkFile(path: string, entry: TreeEntry, isSiteEmpty: boolean): void {
    const isUpload = path.startsWith(`${UPLOADS_FOLDER}/`);
    const isData = path.startsWith(`${DATABASE_FOLDER}/`);
    const isAllowedMode = entry.mode === FILE_MODE || (entry.mode === EXECUTABLE_MODE && !isUpload && !isData);
    if (!isAllowedMode) throw new InvalidFileError(path, `it is ${kindOf(entry.mode)}.`);
    if (!isValidPath(path)) throw new InvalidFileError(path, 'Git does not allow this name.');
    const danger = isUpload ? dangerOfUpload(path) : null;
    if (danger !== null) throw new InvalidFileError(path, `${danger}.`);
    if (!isUpload && !isData && isSiteEmpty && !tracksCode())
      throw new InvalidFileError(path, 'it is outside the tracked folders.');
    if (isData && path !== FORMAT_PATH) this.checkData(path, entry.id);
  }

  private checkData(path: string, blob: string): void {
    const table = this.catalog.tableAt(path);
    if (table !== null) {
      this.checkEntity(table, path, blob);
      return;
    }
    const schema = /^wp-content\/vpdb\/(?:sites\/([1-9]\d{0,8})\/)?\.schema\/([^/]+)\.sql$/.exec(path);
    if (schema === null) throw this.undefinedTable(path);
    const site = schema[1] ?? '';
    this.checkSchema(path, site === '' ? MAIN_SITE : parseInt(site, 10), schema[2] ?? '', this.objects.readAs('blob', blob));
  }

  private checkEntity(table: EntityTable, path: string, blob: string): void {
    const check = this.checks.get(table.name) ?? new EntityCheck(this.catalog, this.entities, table);
    this.checks.set(table.name, check);
    try {
      check.run(path, this.parsed.get(this.objects, path, blob).file);
    } catch (error) {
      if (error instanceof EntityFault) throw new InvalidFileError(path, error.reasonIn(this.objects.readAs('blob', blob)));
      throw error;
    }
  }

  private checkSchema(path: string, siteId: number, table: string, text: string): void {
    const prefix = sitePrefix(this.catalog.basePrefix, siteId);
    try {
      localCreateTable(text, prefix, table);
    } catch (error) {
      if (error instanceof InvalidTableDefinition) throw new InvalidFileError(path, `${error.reason}.`);
      throw error;
    }
    if (this.catalog.tracked(prefix + table)?.siteId !== siteId) throw this.undefinedTable(path);
  }

  private undefinedTable(path: string): InvalidFileError {
    return new InvalidFileError(
      path,
      "no definition on this site describes it. If it is a plugin's, install that plugin here first.",
    );
  }
}

function kindOf(mode: string): string {
  if (mode === EXECUTABLE_MODE) return 'marked as executable';
  if (mode === SUBMODULE_MODE) return 'a submodule';
  return mode === '120000' ? 'a symbolic link' : `a file of the unknown mode ${mode}`;
}
