import { matchesWildcard } from '../../definitions/wildcard';
import { ChangedFileError } from '../../git/errors';
import type { ObjectStore } from '../../git/object-store';
import { FOLDER_MODE } from '../../git/tree';
import { LOOSE_FILES, type TreeEditor } from '../../git/tree-editor';
import { FileError, listFolder } from '../../platform/files';
import type { ProjectFiles } from './project-files';

/** Makes files in a tree equal to those on the disk. What is ignored, too big or unreadable stays as the tree has it. */
export class FileSync {
  private writes = 0;

  constructor(
    readonly files: ProjectFiles,
    private readonly objects: ObjectStore,
    private readonly tree: TreeEditor,
  ) {
    clearstatcache();
  }

  file(path: string): void {
    const known = this.tree.blobId(path);
    const place = this.files.diskPath(path);
    if (place === null || this.files.isIgnored(path, false)) return;
    if (!is_file(place)) {
      if (known !== null) this.tree.remove(path);
      return;
    }
    if (known !== null && known === blobIdOf(place)) return;
    this.writes++;
    if (this.writes === LOOSE_FILES) this.objects.beginPack();
    const blob = storeFile(this.files, this.objects, path);
    if (blob !== null) this.tree.putBlob(path, blob);
  }

  /** A file, a folder, or a path with `*`, which also matches slashes. A relative one starts at the project's root. */
  matching(pattern: string): void {
    const whole = /^(?:[a-z]:)?[/\\]/i.test(pattern) ? pattern : this.files.placeOf(pattern);
    const star = whole.indexOf('*');
    const slash = star < 0 ? whole.length : whole.slice(0, star).lastIndexOf('/');
    const start = pattern === '' ? null : this.files.gitPath(whole.slice(0, slash));
    if (start === null) return;
    if (star < 0 && start !== '') this.file(start);
    this.folder(start === '' ? '' : `${start}/`, '', star < 0 ? '*' : whole.slice(slash + 1));
  }

  private folder(start: string, inner: string, pattern: string): void {
    const path = (start + inner).slice(0, -1);
    if (path !== '' && (this.files.diskPath(path) === null || this.files.isIgnored(path, true))) return;
    const place = this.files.placeOf(path);
    const folders = new Set<string>();
    const names = new Set<string>();
    for (const entry of this.tree.list(path)) {
      if (entry.mode === FOLDER_MODE) folders.add(entry.name);
      else names.add(entry.name);
    }
    const present: readonly string[] = is_dir(place) ? listFolder(place) : [];
    for (const name of present) {
      if (is_dir(`${place}/${name}`)) folders.add(name);
      else names.add(name);
    }
    for (const name of names) {
      if (matchesWildcard(pattern, inner + name) || matchesWildcard(`${pattern}/*`, inner + name))
        this.file(start + inner + name);
    }
    const lead = pattern.slice(0, pattern.indexOf('*'));
    for (const name of folders) {
      if (`${inner}${name}`.startsWith(lead)) this.folder(start, `${inner}${name}/`, pattern);
    }
  }
}

/** Gives the blob, or null for a file that history may not or cannot hold. */
export function storeFile(files: ProjectFiles, objects: ObjectStore, path: string): string | null {
  const place = files.diskPath(path);
  if (place === null || !is_file(place) || files.isIgnored(path, false)) return null;
  const size = quietly(filesize(place));
  if (size === false || size > files.sizeLimit) return null;
  try {
    return objects.writeFile(place);
  } catch (error) {
    if (error instanceof ChangedFileError || (error instanceof FileError && error.path === place)) return null;
    throw error;
  }
}

/** The ID that a file has as a blob; null if it cannot be read. */
function blobIdOf(place: string): string | null {
  const size = quietly(filesize(place));
  if (size === false) return null;
  const hash = hash_init('sha1');
  hash_update(hash, `blob ${size}\x00`);
  return quietly(hash_update_file(hash, place)) ? hash_final(hash) : null;
}
