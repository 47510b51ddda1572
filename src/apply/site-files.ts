import type { ObjectStore } from '../git/object-store';
import { EXECUTABLE_MODE, FILE_MODE } from '../git/tree';
import type { FileChange } from '../git/tree-diff';
import { TreeEditor } from '../git/tree-editor';
import { ProjectFiles, tracksCode } from '../history/files/project-files';
import { isServerScript, isServerSettings } from '../history/files/server-files';
import { ensureFolder, FileError } from '../platform/files';
import type { Store } from '../store/store';
import type { Difference } from './difference';
import { InvalidFileError } from './refusals';

/** The files of the site that history holds besides the database. */
export class SiteFiles {
  private readonly project: ProjectFiles;
  private readonly objects: ObjectStore;
  private readonly base: TreeEditor;
  private uploads: readonly string[] | null = null;

  constructor(store: Store, difference: Difference) {
    this.project = new ProjectFiles(store);
    this.objects = difference.objects;
    this.base = new TreeEditor(difference.objects, difference.base);
  }

  /** False for a file of the site's own history that may no longer be written, such as code that was tracked once. */
  check(change: FileChange, isOwnHistory: boolean): boolean {
    const path = change.path;
    const isUpload = this.isUpload(path);
    const mode = change.after?.mode ?? FILE_MODE;
    if (mode !== FILE_MODE && (isUpload || mode !== EXECUTABLE_MODE)) {
      throw new InvalidFileError(
        path,
        mode === EXECUTABLE_MODE ? 'an upload may not be executable' : 'it is a symlink or a submodule',
      );
    }
    if (isUpload && change.after !== null && (isServerScript(path) || isServerSettings(path))) {
      throw new InvalidFileError(path, 'an upload may not be executable');
    }
    clearstatcache();
    const place = this.project.diskPath(path);
    if (place === null && isUpload) throw new InvalidFileError(path, 'it is private, or lies behind a symlink on this site');
    if (place === null && isOwnHistory) return false;
    const isTracked = isUpload || isOwnHistory || tracksCode() || this.hasTrackedNeighbours(path);
    if (place === null || !isTracked) throw new InvalidFileError(path, 'it is outside the tracked folders');
    if (is_dir(place)) throw new InvalidFileError(path, 'a folder of that name is in the way');
    let folder = dirname(place);
    while (!file_exists(folder)) folder = dirname(folder);
    if (!is_dir(folder) || !is_writable(folder))
      throw new InvalidFileError(path, `${folder} is not a folder that can be written`);
    return true;
  }

  /** Puts the file on the disk into the tree, if the change would lose content that history lacks. */
  record(change: FileChange, tree: TreeEditor): void {
    const place = this.project.diskPath(change.path);
    if (place === null || !is_file(place)) return;
    const blob = this.objects.writeFile(place);
    if (blob !== (change.after?.id ?? null)) tree.putBlob(change.path, blob);
  }

  write(change: FileChange): void {
    const place = this.project.diskPath(change.path);
    if (place === null) return;
    if (change.after !== null) {
      ensureFolder(dirname(place));
      this.objects.copyTo(change.after.id, place);
    } else if (!quietly(unlink(place)) && file_exists(place)) {
      throw new FileError('remove', place);
    }
  }

  private isUpload(path: string): boolean {
    if (this.uploads === null) {
      const configured = this.project.gitPath(wp_get_upload_dir().basedir) ?? '';
      this.uploads = ['wp-content/uploads/', `${configured.replace(/\/sites\/\d+$/, '')}/`];
    }
    return this.uploads.some((folder) => path.startsWith(folder));
  }

  /** A plugin's own folder counts as tracked once this site has committed a file in it. */
  private hasTrackedNeighbours(path: string): boolean {
    const parts = path.split('/');
    return this.base.blobId(path) !== null || (parts.length > 2 && this.base.list(parts.slice(0, 2).join('/')).length > 0);
  }
}
