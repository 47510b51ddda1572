import type { Catalog } from '../entities/catalog';
import { type EntityTable, MAIN_SITE, siteFolder, sitePrefix } from '../entities/entity-table';
import type { EntityFile } from '../formats/entity-file';
import { isVpid } from '../formats/portable-text';
import type { ObjectStore } from '../git/object-store';
import { FILE_MODE } from '../git/tree';
import { diffTrees, type FileChange } from '../git/tree-diff';
import { TreeEditor } from '../git/tree-editor';
import { isValidPath } from '../git/tree-path';
import { FORMAT_PATH } from '../history/recording';
import { DATABASE_FOLDER } from '../store/checkout';
import { checkFormat } from '../store/store';
import { folderId } from './entity-blobs';
import type { ParsedBlobs } from './parsed-blobs';
import { InvalidFileError } from './refusals';
import { Spool } from './spool';

/** One entity's file, as blobs. */
export interface BlobChange {
  readonly path: string;
  /** The file's name, which for a table with VPIDs is the VPID. */
  readonly name: string;
  readonly before: string | null;
  readonly after: string | null;
}

export interface BlobBatch {
  readonly table: EntityTable;
  readonly changes: readonly BlobChange[];
}

export interface EntityChange {
  readonly path: string;
  readonly id: string;
  readonly before: EntityFile | null;
  readonly after: EntityFile | null;
}

export interface EntityBatch {
  readonly table: EntityTable;
  readonly changes: readonly EntityChange[];
}

export interface SchemaFile {
  readonly path: string;
  readonly siteId: number;
  /** Without prefix. */
  readonly table: string;
  /** In the database. */
  readonly name: string;
}

interface SpooledBatch {
  readonly offset: number;
  readonly length: number;
}

const FILES_PER_BATCH = 200;
/** Parsed files take some twenty times their size. */
const BYTES_PER_BATCH = 500000;

/** What differs between the applied tree and a target. It is handed out in batches, so that no size is too large. */
export class Difference {
  /** The target, with the tables that it knows nothing of as they are now. */
  readonly target: string;
  private entityFiles = 0;
  private otherFiles = 0;
  private readonly tablesByName = new Map<string, EntityTable>();
  private readonly tablesByFolder = new Map<string, EntityTable | null>();
  private readonly leavingFrom = new Set<string>();
  private readonly spool = new Spool();
  private readonly spooled = new Map<string, readonly SpooledBatch[]>();
  private readonly kept = new Set<string>();
  private readonly undefinedFolders = new Set<string>();
  private readonly schemas: SchemaFile[] = [];

  constructor(
    readonly objects: ObjectStore,
    readonly parsed: ParsedBlobs,
    readonly catalog: Catalog,
    readonly base: string,
    wanted: string,
  ) {
    const tree = new TreeEditor(objects, wanted);
    const original = new TreeEditor(objects, wanted);
    for (const change of diffTrees(objects, base, wanted)) {
      if (!isValidPath(change.path)) throw new InvalidFileError(change.path, 'Git does not allow such a path');
      if (!change.path.startsWith(`${DATABASE_FOLDER}/`)) this.otherFiles++;
      else if (!this.survey(change, original) && change.before !== null) tree.putBlob(change.path, change.before.id);
    }
    this.target = tree.write();
  }

  entityCount(): number {
    return this.entityFiles;
  }

  /** The tables of which a file differs. */
  tables(): readonly EntityTable[] {
    return [...this.tablesByName.values()];
  }

  losesRows(table: EntityTable): boolean {
    return this.leavingFrom.has(table.name);
  }

  /** Whether the target is from before this table was tracked, and so says nothing about its rows. */
  keeps(table: string): boolean {
    return this.kept.has(table);
  }

  keptTables(): readonly string[] {
    return [...this.kept];
  }

  /** Folders whose files differ, but which no definition in force describes. */
  foldersWithoutDefinition(): readonly string[] {
    return [...this.undefinedFolders];
  }

  /** Those that the target adds or changes. */
  schemaFiles(): readonly SchemaFile[] {
    return [...this.schemas];
  }

  /** The changes outside the database's folder. */
  *files(): Generator<FileChange> {
    if (this.otherFiles === 0) return;
    for (const change of diffTrees(this.objects, this.base, this.target)) {
      if (!change.path.startsWith(`${DATABASE_FOLDER}/`)) yield change;
    }
  }

  /** The trees are walked once for each table, where the disk has room for the result. */
  *blobs(table: EntityTable): Generator<BlobBatch> {
    const known = this.spooled.get(table.name);
    if (known !== undefined) {
      for (const batch of known) {
        const text = this.spool.read(batch.offset, batch.length);
        yield { table, changes: unserialize(text, { allowed_classes: false }) as readonly BlobChange[] };
      }
      return;
    }
    const batches: SpooledBatch[] = [];
    let isWhole = true;
    for (const changes of this.walk(table)) {
      const text = serialize(changes);
      const offset = this.spool.add(text);
      if (offset === null) isWhole = false;
      else batches.push({ offset, length: text.length });
      yield { table, changes };
    }
    if (isWhole) this.spooled.set(table.name, batches);
  }

  /** Reads and checks the files. */
  *parse(table: EntityTable, blobs: readonly BlobChange[]): Generator<EntityBatch> {
    const changes: EntityChange[] = [];
    let bytes = 0;
    for (const blob of blobs) {
      const old = blob.before === null ? null : this.parsed.get(this.objects, blob.path, blob.before);
      const fresh = blob.after === null ? null : this.parsed.get(this.objects, blob.path, blob.after);
      const before = old?.file ?? null;
      const after = fresh?.file ?? null;
      if (after !== null && table.pathOf(after.id) !== blob.path) {
        throw new InvalidFileError(blob.path, `its section belongs in ${table.pathOf(after.id)}`);
      }
      changes.push({ path: blob.path, id: after?.id ?? before?.id ?? '', before, after });
      bytes += (old?.size ?? 0) + (fresh?.size ?? 0);
      if (bytes < BYTES_PER_BATCH) continue;
      bytes = 0;
      yield { table, changes: changes.splice(0) };
    }
    if (changes.length > 0) yield { table, changes };
  }

  *entities(table: EntityTable): Generator<EntityBatch> {
    for (const blobs of this.blobs(table)) yield* this.parse(table, blobs.changes);
  }

  private *walk(table: EntityTable): Generator<readonly BlobChange[]> {
    const objects = this.objects;
    const changes: BlobChange[] = [];
    for (const change of diffTrees(objects, folderId(objects, this.base, table), folderId(objects, this.target, table))) {
      const path = `${table.folder()}/${change.path}`;
      if (this.tableAt(path) === null) continue;
      const name = path.slice(path.lastIndexOf('/') + 1, -4);
      changes.push({ path, name, before: change.before?.id ?? null, after: change.after?.id ?? null });
      if (changes.length === FILES_PER_BATCH) yield changes.splice(0);
    }
    if (changes.length > 0) yield changes;
  }

  /** False if the file stays although the target lacks it. A site's table definitions come before its rows. */
  private survey(change: FileChange, target: TreeEditor): boolean {
    const path = change.path;
    if (change.after !== null && change.after.mode !== FILE_MODE) throw new InvalidFileError(path, 'it is not an ordinary file');
    if (path === FORMAT_PATH) {
      if (change.after !== null) checkFormat('That history', this.objects.readAs('blob', change.after.id));
      return change.after !== null;
    }
    const table = this.tableAt(path);
    if (table !== null) return this.surveyEntity(change, table);
    const parts = /^(?:sites\/([1-9]\d{0,8})\/)?(?:\.schema\/([\w$-]+)\.sql|([\w$-]+)\/[^/]+\/[^/]+\.ini)$/.exec(
      path.slice(DATABASE_FOLDER.length + 1),
    );
    if (parts === null) {
      if (change.after !== null) throw new InvalidFileError(path, 'it is neither a row nor a table definition');
      return true;
    }
    const siteId = (parts[1] ?? '') === '' ? MAIN_SITE : parseInt(parts[1] ?? '', 10);
    const defined = parts[2] ?? '';
    const name = sitePrefix(this.catalog.basePrefix, siteId) + defined + (parts[3] ?? '');
    if (defined !== '') return this.surveySchema(change, { path, siteId, table: defined, name }, target);
    if (this.kept.has(name)) return false;
    this.undefinedFolders.add(name);
    return true;
  }

  private surveyEntity(change: FileChange, table: EntityTable): boolean {
    if (this.kept.has(table.name)) return false;
    if (change.after !== null && table.hasVpids() && !isVpid(change.after.name.slice(0, -4))) {
      throw new InvalidFileError(change.path, 'its name is not a VPID');
    }
    this.entityFiles++;
    this.tablesByName.set(table.name, table);
    if (change.after === null) this.leavingFrom.add(table.name);
    return true;
  }

  private surveySchema(change: FileChange, file: SchemaFile, target: TreeEditor): boolean {
    if (change.after !== null) {
      this.schemas.push(file);
      return true;
    }
    const name = file.name;
    const folder = siteFolder(file.siteId);
    const isEmbedded = this.catalog.tracked(name) !== null && this.catalog.fileTable(name) === null;
    // A history that was taken over from VersionPress has rows, but no table definitions.
    const isKnown = isEmbedded
      ? target.list(`${folder}/.schema`).length === 0
      : target.list(`${folder}/${file.table}`).length > 0;
    if (!isKnown) this.kept.add(name);
    return false;
  }

  private tableAt(path: string): EntityTable | null {
    if (!path.endsWith('.ini')) return null;
    const folder = path.slice(0, path.lastIndexOf('/'));
    if (!this.tablesByFolder.has(folder)) this.tablesByFolder.set(folder, this.catalog.tableAt(path));
    return this.tablesByFolder.get(folder) ?? null;
  }
}
