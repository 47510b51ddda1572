import type { Catalog } from '../entities/catalog';
import type { Conflict, Side } from '../formats/conflicts';
import type { EntityFile } from '../formats/entity-file';
import { writeIni } from '../formats/ini-writer';
import { mergeFiles } from '../formats/merge';
import { withoutEscapes } from '../formats/portable-text';
import type { ObjectStore } from '../git/object-store';
import { diffTrees, type FileChange } from '../git/tree-diff';
import { FILES_PER_TREE_WRITE, LOOSE_FILES, TreeEditor } from '../git/tree-editor';
import { DATABASE_FOLDER } from '../store/checkout';
import { parseEntity, titleOf } from './entity-blobs';

export interface TreeConflict {
  /** The same whenever the same two values meet at the same place. */
  readonly id: string;
  /** The path in Git. */
  readonly file: string;
  /** `file` for one that holds no row. */
  readonly entity: string;
  /** A VPID or natural key. */
  readonly entityId: string;
  readonly title: string;
  /** Empty where one side deleted the whole entity, and for a file. */
  readonly field: string;
  /** Inside a serialized value, such as `["sizes"][0]`. */
  readonly path: string;
  /** For display. Null where that side has no such value. */
  readonly ours: string | null;
  readonly theirs: string | null;
}

/** Null leaves the conflict open. */
export type TreeChooser = (conflict: TreeConflict) => Side | null;

export interface TreeMergeOptions {
  readonly choose: TreeChooser | null;
  /** Their changes to other paths are left out. */
  readonly includes: ((path: string) => boolean) | null;
}

export interface MergedTree {
  /** Holds our side wherever a conflict is open. */
  readonly tree: string;
  readonly conflicts: readonly TreeConflict[];
}

const MODIFICATION_DATES: readonly string[] = ['post_modified', 'post_modified_gmt', 'date_updated_gmt'];

/** Takes what changed from `base` to `theirs` into `ours`. Null is the empty tree. No pack may be open. */
export function mergeTrees(
  objects: ObjectStore,
  catalog: Catalog,
  base: string | null,
  ours: string,
  theirs: string | null,
  options: TreeMergeOptions,
): MergedTree {
  const includes = options.includes;
  if (base === ours && theirs !== null && includes === null) return { tree: theirs, conflicts: [] };
  const merger = new TreeMerger(objects, catalog, new TreeEditor(objects, ours), options.choose);
  let files = 0;
  try {
    for (const change of diffTrees(objects, base, theirs)) {
      if (includes !== null && !includes(change.path)) continue;
      merger.take(change);
      files++;
      if (files === LOOSE_FILES) objects.beginPack();
      if (files % FILES_PER_TREE_WRITE === 0) merger.tree.write();
    }
    const tree = merger.tree.write();
    objects.finishPack();
    return { tree, conflicts: merger.conflicts() };
  } catch (error) {
    objects.abandonPack();
    throw error;
  }
}

class TreeMerger {
  private readonly open: TreeConflict[] = [];

  constructor(
    private readonly objects: ObjectStore,
    private readonly catalog: Catalog,
    readonly tree: TreeEditor,
    private readonly choose: TreeChooser | null,
  ) {}

  conflicts(): readonly TreeConflict[] {
    return [...this.open];
  }

  take(change: FileChange): void {
    const ours = this.tree.blobId(change.path);
    const isOfDatabase = change.path.startsWith(`${DATABASE_FOLDER}/`);
    if (ours === (change.before?.id ?? null)) this.takeTheirs(change);
    else if (ours === (change.after?.id ?? null)) return;
    else if (isOfDatabase && change.path.endsWith('.ini')) this.mergeEntity(change, ours);
    // The other files there describe the tables, which each side keeps as they are.
    else if (!isOfDatabase) this.mergeFile(change, ours);
  }

  private takeTheirs(change: FileChange): void {
    if (change.after === null) this.tree.remove(change.path);
    else this.tree.putBlob(change.path, change.after.id, change.after.mode);
  }

  private mergeFile(change: FileChange, ours: string | null): void {
    const conflict: Conflict = { field: '', path: '', ours: shownBlob(ours), theirs: shownBlob(change.after?.id ?? null) };
    if (this.settle(change.path, 'file', change.path, basename(change.path), conflict) === 'theirs') this.takeTheirs(change);
  }

  private mergeEntity(change: FileChange, ourBlob: string | null): void {
    const path = change.path;
    const ours = this.read(path, ourBlob);
    const theirs = this.read(path, change.after?.id ?? null);
    const entity = this.catalog.tableAt(path)?.entity ?? basename(dirname(dirname(path)));
    const id = withoutEscapes(ours?.id ?? theirs?.id ?? '');
    const title = titleOf(ours ?? theirs);
    const merged = mergeFiles(this.read(path, change.before?.id ?? null), ours, theirs, {
      laterWins: MODIFICATION_DATES,
      choose: (conflict) => this.settle(path, entity, id, title, conflict),
    });
    if (merged.file === null) this.tree.remove(path);
    else this.tree.put(path, writeIni(merged.file));
  }

  private settle(file: string, entity: string, entityId: string, title: string, found: Conflict): Side | null {
    const id = sha1(serialize([file, found.field, found.path, found.ours, found.theirs])).slice(0, 8);
    const conflict: TreeConflict = {
      id,
      file,
      entity,
      entityId,
      title,
      field: found.field,
      path: found.path,
      ours: found.ours,
      theirs: found.theirs,
    };
    const choose = this.choose;
    const side = choose === null ? null : choose(conflict);
    if (side === null) this.open.push(conflict);
    return side;
  }

  private read(path: string, blob: string | null): EntityFile | null {
    return blob === null ? null : parseEntity(path, this.objects.readAs('blob', blob));
  }
}

function shownBlob(id: string | null): string | null {
  return id === null ? null : `file ${id.slice(0, 10)}`;
}
