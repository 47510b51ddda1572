import { EditedFolder } from './edited-folder';
import { InvalidPathError } from './errors';
import { checkedId, objectId } from './git-object';
import type { ObjectStore } from './object-store';
import { EXECUTABLE_MODE, FILE_MODE, type TreeEntry } from './tree';
import type { FileChange } from './tree-diff';
import { isValidPath } from './tree-path';

/** A change of more files than this is worth a pack of its own. */
export const LOOSE_FILES = 24;
/** After so many files, a long change calls `write` to let go of the folders read so far. */
export const FILES_PER_TREE_WRITE = 4000;

const REMEMBERED_EDITS = 2000;

/** Reads and changes files by path. Only the folders on those paths are read, and only changed ones are written. */
export class TreeEditor {
  private root: EditedFolder | null = null;
  private readonly edited = new Map<string, FileChange>();
  private knowsEdits = true;

  constructor(private readonly objects: ObjectStore, private rootId: string | null) {}

  blobId(path: string): string | null {
    return this.file(path)?.id ?? null;
  }

  read(path: string): string | null {
    const id = this.blobId(path);
    return id === null ? null : this.objects.readAs('blob', id);
  }

  /** The files and folders in a folder, in Git's order. The root is `''`. */
  list(folder: string): readonly TreeEntry[] {
    const found = this.folderAt(folder);
    return found === null ? [] : found.entries();
  }

  /** False if the file holds that content already. */
  put(path: string, content: string): boolean {
    const old = this.file(checkedPath(path));
    if (old !== null && old.id === objectId('blob', content)) return false;
    this.setFile(path, old, this.objects.write('blob', content), modeAfter(old));
    return true;
  }

  /** Without a mode, it is an ordinary file, and stays executable if it was. */
  putBlob(path: string, id: string, mode: string | null = null): boolean {
    checkedId(id);
    const old = this.file(checkedPath(path));
    if (old !== null && old.id === id && (mode === null || old.mode === mode)) return false;
    this.setFile(path, old, id, mode ?? modeAfter(old));
    return true;
  }

  /** Removes a file or a whole folder. False if there was neither. */
  remove(path: string): boolean {
    const slash = path.lastIndexOf('/');
    const folder = this.folderAt(path.slice(0, Math.max(slash, 0)));
    const old = folder === null ? null : folder.file(path.slice(slash + 1));
    if (folder === null || !folder.remove(path.slice(slash + 1))) return false;
    if (old === null) this.forgetEdits();
    else this.noteEdit(path, old, null);
    return true;
  }

  /** What `diffTrees` would find since the first tree, in any order. Null if that is too much, or more than single files. */
  edits(): readonly FileChange[] | null {
    return this.knowsEdits ? [...this.edited.values()].filter((edit) => differs(edit)) : null;
  }

  /** Drops the changes, and goes on from another tree. */
  startFrom(rootId: string): void {
    this.rootId = rootId;
    this.root = null;
    this.forgetEdits();
  }

  /** Stores the changes, lets go of all that was read, and returns the id of the root. */
  write(): string {
    const root = this.root;
    const written = root === null ? this.rootId : this.objects.loose.together(() => root.write());
    const id = written ?? this.objects.write('tree', '');
    this.rootId = id;
    this.root = null;
    return id;
  }

  private file(path: string): TreeEntry | null {
    const slash = path.lastIndexOf('/');
    const folder = this.folderAt(path.slice(0, Math.max(slash, 0)));
    return folder === null ? null : folder.file(path.slice(slash + 1));
  }

  private setFile(path: string, old: TreeEntry | null, id: string, mode: string): void {
    const slash = path.lastIndexOf('/');
    let folder = this.openRoot();
    if (slash !== -1) {
      for (const name of path.slice(0, slash).split('/')) {
        if (this.knowsEdits && folder.folder(name) === null && folder.file(name) !== null) this.forgetEdits();
        folder = folder.ensureFolder(name);
      }
    }
    const entry: TreeEntry = { name: path.slice(slash + 1), mode, id };
    if (this.knowsEdits && old === null && folder.folder(entry.name) !== null) this.forgetEdits();
    folder.setFile(entry);
    this.noteEdit(path, old, entry);
  }

  private noteEdit(path: string, before: TreeEntry | null, after: TreeEntry | null): void {
    if (this.edited.size >= REMEMBERED_EDITS) this.forgetEdits();
    if (!this.knowsEdits) return;
    const earlier = this.edited.get(path);
    this.edited.set(path, { path, before: earlier === undefined ? before : earlier.before, after });
  }

  private forgetEdits(): void {
    this.knowsEdits = false;
    this.edited.clear();
  }

  private folderAt(path: string): EditedFolder | null {
    let folder = this.openRoot();
    for (const name of path.split('/')) {
      const inner = name === '' ? folder : folder.folder(name);
      if (inner === null) return null;
      folder = inner;
    }
    return folder;
  }

  private openRoot(): EditedFolder {
    if (this.root === null) this.root = new EditedFolder(this.objects, this.rootId);
    return this.root;
  }
}

function differs(change: FileChange): boolean {
  return change.before?.id !== change.after?.id || change.before?.mode !== change.after?.mode;
}

function checkedPath(path: string): string {
  if (!isValidPath(path)) throw new InvalidPathError(path);
  return path;
}

function modeAfter(old: TreeEntry | null): string {
  return old !== null && old.mode === EXECUTABLE_MODE ? EXECUTABLE_MODE : FILE_MODE;
}
