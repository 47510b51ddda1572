import { BinaryFile } from '../git/binary-file';
import type { Repository } from '../git/repository';
import { diffTrees, type FileChange } from '../git/tree-diff';
import { writeFile } from '../platform/files';
import { switchSetting } from '../platform/settings';
import type { Store } from './store';

/** Where the database's files are in Git. */
export const DATABASE_FOLDER = 'wp-content/vpdb';

/** Brings the store's readable copies of the INI files from one tree to another. Nothing ever reads them back. */
export function updateCheckout(store: Store, repository: Repository, beforeTree: string | null, afterTree: string): void {
  if (!switchSetting('VP_CHECKOUT', true)) return;
  for (const change of diffTrees(repository.objects, beforeTree, afterTree)) updateCopy(store, repository, change);
}

/** The same, for one who knows how the trees differ. */
export function updateCopies(store: Store, repository: Repository, changes: readonly FileChange[]): void {
  if (!switchSetting('VP_CHECKOUT', true)) return;
  for (const change of changes) updateCopy(store, repository, change);
}

function updateCopy(store: Store, repository: Repository, change: FileChange): void {
  if (!change.path.startsWith(`${DATABASE_FOLDER}/`) || !change.path.endsWith('.ini')) return;
  const path = store.path + change.path.slice(DATABASE_FOLDER.length);
  if (change.after === null) {
    if (quietly(unlink(path))) quietly(rmdir(dirname(path)));
    return;
  }
  const text = repository.objects.readAs('blob', change.after.id);
  if (change.before === null) writeFile(path, text);
  else overwrite(path, text);
}

/** Emptying the file first would make ext4 write it to the disk at once, which takes twenty times as long. */
function overwrite(path: string, text: string): void {
  const file = BinaryFile.openForWriting(path);
  try {
    file.write(text);
    if (file.size() > text.length) file.truncate(text.length);
  } finally {
    file.close();
  }
}
