import type { ObjectStore } from './object-store';
import { FOLDER_MODE, Tree, type TreeEntry } from './tree';

/** An edit takes ten times the memory of an entry in a tree, so edits are worked in once they are this many. */
const FEW_EDITS = 32;
/** Working them in passes over the whole tree, so a big one waits for one more edit for each so many bytes. */
const BYTES_PER_EDIT = 2000;

/** A stored tree and the changes to it that are not written yet. */
export class EditedFolder {
  private tree: Tree;
  private isStored = true;
  /** By sort key; null for a removed entry. */
  private edits = new Map<string, TreeEntry | null>();
  private readonly opened = new Map<string, EditedFolder>();

  constructor(private readonly objects: ObjectStore, private id: string | null) {
    this.tree = Tree.read(objects, id);
  }

  file(name: string): TreeEntry | null {
    return this.entry(name);
  }

  folder(name: string): EditedFolder | null {
    const known = this.opened.get(name);
    if (known !== undefined) return known;
    const entry = this.entry(`${name}/`);
    return entry === null ? null : this.open(name, entry.id);
  }

  /** A file of that name gives way. */
  ensureFolder(name: string): EditedFolder {
    const existing = this.folder(name);
    if (existing !== null) return existing;
    this.remove(name);
    return this.open(name, null);
  }

  /** A folder of that name gives way. */
  setFile(entry: TreeEntry): void {
    this.opened.delete(entry.name);
    if (this.entry(`${entry.name}/`) !== null) this.edits.set(`${entry.name}/`, null);
    this.edits.set(entry.name, entry);
    if (this.edits.size > FEW_EDITS + Math.floor(this.tree.bytes.length / BYTES_PER_EDIT)) this.applyEdits();
  }

  remove(name: string): boolean {
    const key = this.entry(name) === null ? `${name}/` : name;
    const folder = this.opened.get(name);
    const existed = folder === undefined ? this.entry(key) !== null : !folder.isEmpty();
    if (folder === undefined && !existed) return false;
    this.opened.delete(name);
    this.edits.set(key, null);
    return existed;
  }

  /** Folders with changes are written on the way, since an entry needs an id. */
  entries(): readonly TreeEntry[] {
    this.writeOpened();
    this.applyEdits();
    return this.tree.entries();
  }

  /** Null if the folder has become empty. */
  write(): string | null {
    this.writeOpened();
    this.applyEdits();
    if (!this.isStored) this.id = this.tree.bytes === '' ? null : this.objects.write('tree', this.tree.bytes);
    this.isStored = true;
    return this.id;
  }

  private applyEdits(): void {
    if (this.edits.size === 0) return;
    const bytes = this.tree.splice(this.edits);
    this.edits = new Map<string, TreeEntry | null>();
    if (bytes === this.tree.bytes) return;
    this.tree = new Tree(this.id ?? '', bytes);
    this.isStored = false;
  }

  private isEmpty(): boolean {
    return this.entries().length === 0;
  }

  private writeOpened(): void {
    for (const [name, folder] of this.opened) {
      const id = folder.write();
      if (id === (this.entry(`${name}/`)?.id ?? null)) continue;
      this.edits.set(`${name}/`, id === null ? null : { name, mode: FOLDER_MODE, id });
    }
  }

  private entry(key: string): TreeEntry | null {
    if (this.edits.has(key)) return this.edits.get(key) ?? null;
    return this.tree.bytes === '' ? null : this.tree.find(key);
  }

  private open(name: string, id: string | null): EditedFolder {
    const folder = new EditedFolder(this.objects, id);
    this.opened.set(name, folder);
    return folder;
  }
}
