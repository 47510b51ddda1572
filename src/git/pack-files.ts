import { listFolder, writeFile } from '../platform/files';
import { secondsSinceChange } from './binary-file';
import { isObjectId } from './git-object';
import type { ObjectStore } from './object-store';

/** No running process leaves a file of its own untouched for so long. */
const ABANDONED_SECONDS = 86400;

/** Git's mark for a pack that must stay, which it also sets during a push. */
export function isKept(packDir: string, name: string): boolean {
  return file_exists(`${packDir}/${name}.keep`);
}

export function keepPack(packDir: string, name: string, reason: string): void {
  writeFile(`${packDir}/${name}.keep`, `vpdb ${reason}\n`);
}

/** Spares a kept pack. Git's lists of packs go first, since they would name one that is gone. */
export function removePack(packDir: string, name: string): void {
  if (isKept(packDir, name)) return;
  quietly(unlink(`${dirname(packDir)}/info/packs`));
  for (const file of listFolder(packDir)) {
    if (file.startsWith('multi-pack-index')) quietly(unlink(`${packDir}/${file}`));
  }
  for (const extension of ['bitmap', 'rev', 'pack', 'idx', 'mtimes']) quietly(unlink(`${packDir}/${name}.${extension}`));
}

/** Deletes what a kill or a power loss left long ago. The folder stays, since a writer may be about to use it. */
export function tidyLooseFolder(objects: ObjectStore, prefix: string): void {
  const folder = `${objects.objectsDir}/${prefix}`;
  for (const name of listFolder(folder)) {
    const isJunk = name.startsWith('tmp_obj_') || (isObjectId(prefix + name) && objects.loose.fileSize(prefix + name) === 0);
    if (isJunk) removeIfAbandoned(`${folder}/${name}`);
  }
}

export function tidyPackFolder(packDir: string): void {
  for (const name of listFolder(packDir)) {
    const isLoneIndex = name.endsWith('.idx') && !file_exists(`${packDir}/${name.slice(0, name.length - 4)}.pack`);
    if (isLoneIndex || name.startsWith('tmp_pack_')) removeIfAbandoned(`${packDir}/${name}`);
  }
}

function removeIfAbandoned(path: string): void {
  if (secondsSinceChange(path) > ABANDONED_SECONDS) quietly(unlink(path));
}
