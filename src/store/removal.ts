import { FileError, listFolder, readFile } from '../platform/files';
import { textSetting } from '../platform/settings';
import { GUARDS, type Store } from './store';

/** A folder of readable copies holds only these, at any depth. */
const COPY = /\.ini$/;

/** Deletes the store. A folder that the site has named may hold others' files, which stay. Gives whether it has gone. */
export function removeStore(store: Store): boolean {
  if (textSetting('VP_VPDB_DIR') === null) {
    remove(store.path);
    const parent = dirname(store.path);
    quietly(unlink(`${parent}/.lock`));
    return removeIfBare(parent) || !file_exists(store.path);
  }
  for (const name of listFolder(store.path)) {
    if (!name.startsWith('.') && holdsOnlyCopies(`${store.path}/${name}`, 0)) remove(`${store.path}/${name}`);
  }
  // Ours is bare. Any other belongs to a project that was there first.
  if (/^\s*bare\s*=\s*true/m.test(readFile(`${store.gitDir()}/config`) ?? '')) remove(store.gitDir());
  remove(`${store.path}/.vpdb`);
  return removeIfBare(store.path);
}

/** Copies lie two or more levels down, as in `posts/0A/….ini`. */
function holdsOnlyCopies(path: string, depth: number): boolean {
  if (is_link(path)) return false;
  if (!is_dir(path)) return depth >= 2 && COPY.test(path);
  return listFolder(path).every((name) => holdsOnlyCopies(`${path}/${name}`, depth + 1));
}

/** The guard files stay for as long as there is something to guard. */
function removeIfBare(folder: string): boolean {
  const names = listFolder(folder);
  if (!names.every((name) => readFile(`${folder}/${name}`) === (GUARDS.get(name) ?? 'none'))) return false;
  for (const name of names) remove(`${folder}/${name}`);
  return quietly(rmdir(folder));
}

/** Follows no link. */
function remove(path: string): void {
  const isFolder = is_dir(path) && !is_link(path);
  if (isFolder) for (const name of listFolder(path)) remove(`${path}/${name}`);
  const isGone = isFolder ? quietly(rmdir(path)) : quietly(unlink(path));
  if (!isGone && file_exists(path)) throw new FileError('delete', path);
}
