import { listFolder } from '../platform/files';
import type { Repository } from './repository';

export interface RepositorySize {
  readonly bytes: number;
  readonly files: number;
}

export function repositorySize(repository: Repository): RepositorySize {
  clearstatcache();
  return folderSize(repository.gitDir);
}

function folderSize(folder: string): RepositorySize {
  let bytes = 0;
  let files = 0;
  for (const name of listFolder(folder)) {
    const path = `${folder}/${name}`;
    const inner = is_dir(path) && !is_link(path) ? folderSize(path) : null;
    const size = inner === null ? quietly(filesize(path)) : inner.bytes;
    if (size === false) continue;
    bytes += size;
    files += inner === null ? 1 : inner.files;
  }
  return { bytes, files };
}
