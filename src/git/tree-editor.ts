import { EditedFolder } from './edited-folder';
import { InvalidPathError } from './errors';
import { isObjectId, objectId } from './git-object';
import type { ObjectStore } from './object-store';
import { EXECUTABLE_MODE, FILE_MODE, type TreeEntry } from './tree';
import { isValidPath } from './tree-path';

/** A change of more files than this is worth a pack of its own. */
export const LOOSE_FILES = 24;
/** After so many files, a long change calls `write` to let go of the folders read so far. */
export const FILES_PER_TREE_WRITE = 4000;

/** Reads and changes files by path. Only the folders on those paths are read, and only changed ones are written. */
export class TreeEditor {
  private root: EditedFolder | null = null;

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
    this.setFile(path, this.objects.write('blob', content), modeAfter(old));
    return true;
  }

  /** Without a mode, it is an ordinary file, and stays executable if it was. */
  putBlob(path: string, id: string, mode: string | null = null): boolean {
    if (!isObjectId(id)) throw new Error(`"${id}" is not a Git object id`);
    const old = this.file(checkedPath(path));
    if (old !== null && old.id === id && (mode === null || old.mode === mode)) return false;
    this.setFile(path, id, mode ?? modeAfter(old));
    return true;
  }

  /** Removes a file or a whole folder. False if there was neither. */
  remove(path: string): boolean {
    const slash = path.lastIndexOf('/');
    const folder = this.folderAt(path.slice(0, Math.max(slash, 0)));
    return folder !== null && folder.remove(path.slice(slash + 1));
  }

  /** Drops the changes, and goes on from another tree. */
  startFrom(rootId: string): void {
    this.rootId = rootId;
    this.root = null;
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

  private setFile(path: string, id: string, mode: string): void {
    const slash = path.lastIndexOf('/');
    let folder = this.openRoot();
    if (slash !== -1) {
      for (const name of path.slice(0, slash).split('/')) folder = folder.ensureFolder(name);
    }
    folder.setFile({ name: path.slice(slash + 1), mode, id });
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

function checkedPath(path: string): string {
  if (!isValidPath(path)) throw new InvalidPathError(path);
  return path;
}

function modeAfter(old: TreeEntry | null): string {
  return old !== null && old.mode === EXECUTABLE_MODE ? EXECUTABLE_MODE : FILE_MODE;
}
