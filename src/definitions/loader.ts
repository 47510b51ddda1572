import { FileError, readFile, replaceFile } from '../platform/files';
import type { FoundFile, SiteLayout } from './discovery';
import { FileWatch, type Observations, stillHold } from './file-watch';
import { type LoadedDefinitions, type Memory, resolveDefinitions } from './resolve';

export interface LoadOptions extends SiteLayout {
  /** Private, lasting, and not shared between the sites of a network: it also keeps the last good versions. */
  readonly cacheDir: string;
}

interface Cache {
  readonly observations: Observations;
  readonly loaded: LoadedDefinitions;
}

const MEMORY_STAMP = 'definitions in force, format 1';

/** The definitions as the files have them now. While nothing changes, this costs one read and a stat for each plugin. */
export function loadDefinitions(options: LoadOptions): LoadedDefinitions {
  const cachePath = `${options.cacheDir}/definitions.cache`;
  const stamp = md5([
    VPDB_BUNDLED_STAMP, options.contentDir, options.pluginDir, options.muPluginDir, ...options.themeDirs, '', ...options.activePlugins,
  ].join('\n'));
  clearstatcache();
  const cache = readStamped(cachePath, stamp) as Cache | null;
  if (cache !== null && stillHold(cache.observations)) return cache.loaded;

  const memoryPath = `${options.cacheDir}/definitions.kept`;
  const memory = readStamped(memoryPath, MEMORY_STAMP) as Memory | null;
  const watch = new FileWatch();
  const resolution = resolveDefinitions(options, memory ?? { owners: [], files: new Map<string, FoundFile>() }, watch);
  try {
    writeStamped(memoryPath, MEMORY_STAMP, serialize(resolution.memory));
    // A request that began before a plugin was activated may overwrite the memory; the next one then repairs it.
    watch.observe(memoryPath);
    const fresh: Cache = { observations: watch.observations(), loaded: resolution.loaded };
    writeStamped(cachePath, stamp, serialize(fresh));
  } catch (error) {
    // Without a cache every request reads the files again, which is slower and just as right.
    if (!(error instanceof FileError)) throw error;
  }
  return resolution.loaded;
}

/** Null for a file that is missing, damaged, or made under other conditions. */
function readStamped(path: string, stamp: string): unknown {
  const bytes = is_file(path) ? readFile(path) : null;
  if (bytes === null || !bytes.startsWith(`${stamp}\n`)) return null;
  const value = quietly(unserialize(bytes.slice(stamp.length + 1), { allowed_classes: false }));
  return is_array(value) ? value : null;
}

function writeStamped(path: string, stamp: string, serialized: string): void {
  const bytes = `${stamp}\n${serialized}`;
  if (!is_file(path) || readFile(path) !== bytes) replaceFile(path, bytes);
}
