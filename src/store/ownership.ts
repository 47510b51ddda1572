import { listFolder } from '../platform/files';
import { textSetting } from '../platform/settings';
import { Store } from './store';

export interface Owner {
  readonly user: number;
  readonly group: number;
  /** The store, or the nearest folder above it while there is none. */
  readonly folder: string;
}

/** Who has to be able to write the store. Null unless this process is root's and that user is another. */
export function storeOwner(): Owner | null {
  if (!function_exists('posix_geteuid') || posix_geteuid() !== 0) return null;
  const store = Store.find()?.path ?? `${WP_CONTENT_DIR}/vpdb`;
  let folder = store;
  while (!quietly(is_dir(folder)) && dirname(folder) !== folder) folder = dirname(folder);
  // Whoever owns the code, the uploads belong to the user that serves the site.
  for (const path of folder === store ? [folder] : [`${WP_CONTENT_DIR}/uploads`, folder, WP_CONTENT_DIR]) {
    const user = quietly(fileowner(path));
    const group = quietly(filegroup(path));
    if (user !== false && user !== 0 && group !== false) return { user, group, folder };
  }
  return null;
}

/** For a process that stays root: when it ends, the owner gets what it has made in the store. */
export function handOverAtExit(hasUsedStore: () => boolean): void {
  const owner = storeOwner();
  if (owner === null) return;
  // File times can lag a little behind the clock.
  const since = time() - 1;
  const finish = (): void => {
    if (hasUsedStore()) handOver(owner, since);
  };
  // One level deeper than the request's commit, and so after it.
  register_shutdown_function(() => register_shutdown_function(() => register_shutdown_function(finish)));
}

function handOver(owner: Owner, since: number): void {
  const store = Store.find();
  if (store === null || !function_exists('lchown') || !function_exists('lchgrp')) return;
  clearstatcache();
  handOverEntry(textSetting('VP_VPDB_DIR') === null ? dirname(store.path) : store.path, owner, since);
}

function handOverEntry(path: string, owner: Owner, since: number): void {
  const status = quietly(lstat(path));
  if (status === false) return;
  const isFolder = (status.mode & 0o170000) === 0o040000;
  // A second name of a file may be someone's way to a file of root's outside the store.
  if (status.uid === 0 && status.ctime >= since && (isFolder || status.nlink === 1) && quietly(lchown(path, owner.user))) {
    quietly(lchgrp(path, owner.group));
  }
  if (!isFolder) return;
  for (const name of listFolder(path)) {
    // A folder that has not changed holds no new file, which spares a look at each readable copy and loose object.
    const isPlainlyFile = name.endsWith('.ini') || name.length === 38;
    if (status.ctime >= since || !isPlainlyFile) handOverEntry(`${path}/${name}`, owner, since);
  }
}
