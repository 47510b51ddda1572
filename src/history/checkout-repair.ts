import { objectId } from '../git/git-object';
import { diffTrees } from '../git/tree-diff';
import { TreeEditor } from '../git/tree-editor';
import { listFolder, readFile, writeFile } from '../platform/files';
import { switchSetting } from '../platform/settings';
import { DATABASE_FOLDER } from '../store/checkout';
import type { Store } from '../store/store';
import { APPLIED } from './heads';
import type { Tracker } from './tracker';

/** The paths in Git whose readable copies are missing, edited or left over. It needs no lock, so a commit may mislead it. */
export function* suspectCopies(tracker: Tracker): Generator<string> {
  if (!switchSetting('VP_CHECKOUT', true)) return;
  const store = tracker.store;
  const repository = store.repository();
  const applied = repository.refs.read(APPLIED);
  if (applied === null) return;
  const treeId = repository.readCommit(applied).tree;
  for (const file of diffTrees(repository.objects, null, treeId)) {
    const isCopied = file.path.startsWith(`${DATABASE_FOLDER}/`) && file.path.endsWith('.ini');
    if (isCopied && copyId(store, file.path) !== (file.after?.id ?? null)) yield file.path;
  }
  for (const folder of foldersOfCopies(store, DATABASE_FOLDER)) {
    const known = new Set(new TreeEditor(repository.objects, treeId).list(folder).map((entry) => entry.name));
    for (const name of listFolder(copyOf(store, folder))) {
      if (!known.has(name) && tracker.catalog().tableAt(`${folder}/${name}`) !== null) yield `${folder}/${name}`;
    }
  }
}

/** Call it with the store's lock. False if the copy was right after all. */
export function mendCopy(store: Store, tree: TreeEditor, path: string): boolean {
  if (copyId(store, path) === tree.blobId(path)) return false;
  const text = tree.read(path);
  if (text === null) return quietly(unlink(copyOf(store, path)));
  writeFile(copyOf(store, path), text);
  return true;
}

function* foldersOfCopies(store: Store, parent: string): Generator<string> {
  for (const name of listFolder(copyOf(store, parent))) {
    const folder = `${parent}/${name}`;
    if (name.startsWith('.') || name.endsWith('.ini') || !is_dir(copyOf(store, folder)) || is_link(copyOf(store, folder))) continue;
    yield folder;
    yield* foldersOfCopies(store, folder);
  }
}

function copyOf(store: Store, path: string): string {
  return store.path + path.slice(DATABASE_FOLDER.length);
}

function copyId(store: Store, path: string): string | null {
  const text = readFile(copyOf(store, path));
  return text === null ? null : objectId('blob', text);
}
