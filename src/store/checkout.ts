import type { Repository } from '../git/repository';
import { diffTrees } from '../git/tree-diff';
import { writeFile } from '../platform/files';
import { switchSetting } from '../platform/settings';
import type { Store } from './store';

/** Where the database's files are in Git. */
export const DATABASE_FOLDER = 'wp-content/vpdb';

/** Brings the store's readable copies of the INI files from one tree to another. Nothing ever reads them back. */
export function updateCheckout(store: Store, repository: Repository, beforeTree: string | null, afterTree: string): void {
  if (!switchSetting('VP_CHECKOUT', true)) return;
  for (const change of diffTrees(repository.objects, beforeTree, afterTree)) {
    if (!change.path.startsWith(`${DATABASE_FOLDER}/`) || !change.path.endsWith('.ini')) continue;
    const path = store.path + change.path.slice(DATABASE_FOLDER.length);
    if (change.after !== null) writeFile(path, repository.objects.readAs('blob', change.after.id));
    else if (quietly(unlink(path))) quietly(rmdir(dirname(path)));
  }
}
