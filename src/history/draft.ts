import type { Catalog } from '../entities/catalog';
import type { EntityTable } from '../entities/entity-table';
import { type RowChange, rowChanges } from '../entities/row-changes';
import type { EntityFile } from '../formats/entity-file';
import { readIni } from '../formats/ini-reader';
import { IniSyntaxError } from '../formats/ini-syntax-error';
import { writeIni } from '../formats/ini-writer';
import { objectId } from '../git/git-object';
import type { ObjectStore } from '../git/object-store';
import { LOOSE_FILES, TreeEditor } from '../git/tree-editor';

/** Says whether changes to one file should wait for a later commit. */
export type Postponement = (changes: readonly RowChange[]) => boolean;

interface ChangedFile {
  readonly originalBlob: string | null;
  readonly changes: readonly RowChange[];
}

/** Beyond these, a commit's message counts further changes instead of listing them. */
const DESCRIBED_FILES = 1000;
const DESCRIBED_BYTES = 12000000;

/** The tree of the next commit, and which rows differ in it. */
export class Draft {
  readonly tree: TreeEditor;
  private readonly described = new Map<string, ChangedFile>();
  private describedBytes = 0;
  private others = 0;
  private writes = 0;

  /** A snapshot of a whole site is not `isDescribed`. */
  constructor(
    private readonly objects: ObjectStore,
    readonly baseTree: string | null,
    private readonly catalog: Catalog,
    private readonly isDescribed: boolean,
  ) {
    this.tree = new TreeEditor(objects, baseTree);
  }

  /** Null removes the file. False if nothing was changed. */
  set(table: EntityTable, path: string, file: EntityFile | null, postpone: Postponement | null): boolean {
    const text = file === null ? null : writeIni(file);
    const blob = text === null ? null : objectId('blob', text);
    const currentBlob = this.tree.blobId(path);
    if (blob === currentBlob) return false;
    const earlier = this.described.get(path);
    if (earlier !== undefined || this.hasRoomToDescribe()) {
      const originalBlob = earlier === undefined ? currentBlob : earlier.originalBlob;
      const changes = rowChanges(this.catalog, table, this.parse(originalBlob), file);
      if (postpone !== null && postpone(changes)) return false;
      this.described.set(path, { originalBlob, changes: blob === originalBlob ? [] : changes });
      this.describedBytes += text === null ? 0 : text.length;
    } else {
      this.others++;
    }
    this.countWrite();
    if (text === null) this.tree.remove(path);
    else this.tree.putBlob(path, this.objects.write('blob', text));
    return true;
  }

  /** Null if there is no such file, or it does not parse. */
  file(path: string): EntityFile | null {
    return this.parse(this.tree.blobId(path));
  }

  changes(): readonly RowChange[] {
    const changes: RowChange[] = [];
    for (const file of this.described.values()) {
      for (const change of file.changes) changes.push(change);
    }
    return changes;
  }

  /** How many changed files `changes` leaves out. */
  undescribedFiles(): number {
    return this.others;
  }

  private hasRoomToDescribe(): boolean {
    return this.isDescribed && this.described.size < DESCRIBED_FILES && this.describedBytes < DESCRIBED_BYTES;
  }

  private countWrite(): void {
    this.writes++;
    if (this.writes === LOOSE_FILES || (this.writes === 1 && !this.isDescribed)) this.objects.beginPack();
  }

  private parse(blob: string | null): EntityFile | null {
    if (blob === null) return null;
    const text = this.objects.readAs('blob', blob);
    this.describedBytes += text.length;
    try {
      return readIni(text);
    } catch (error) {
      // A file that someone has broken is replaced like a missing one.
      if (error instanceof IniSyntaxError) return null;
      throw error;
    }
  }
}
