import { FileError, readFile, replaceFile } from '../platform/files';
import type { FoundFile, SiteLayout } from './discovery';
import { FileWatch, type Observations, stillHold } from './file-watch';
import { outlineTables, type TableOutline } from './outline';
import { type LoadedDefinitions, type Memory, resolveDefinitions } from './resolve';

export interface LoadOptions extends SiteLayout {
  /** Private, lasting, and not shared between the sites of a network: it also keeps the last good versions. */
  readonly cacheDir: string;
}

/** The small part of the cache. Most requests that write need no more. */
interface Summary {
  readonly observations: Observations;
  /** Each is unserialized only when its table is written to. */
  readonly outlines: ReadonlyMap<string, string>;
  /** The stamp of the file that holds the whole definitions. */
  readonly digest: string;
}

const MEMORY_STAMP = 'definitions in force, format 1';

/** The definitions as the files have them when it is made. While nothing changes, that costs a stat for each plugin. */
export class DefinitionLoader {
  private readonly stamp: string;
  private summary: Summary;
  private loaded: LoadedDefinitions | null = null;

  constructor(private readonly options: LoadOptions) {
    const folders = [options.contentDir, options.pluginDir, options.muPluginDir, ...options.themeDirs];
    this.stamp = md5([VPDB_BUNDLED_STAMP, ...folders, '', ...options.activePlugins].join('\n'));
    clearstatcache();
    const cached = readStamped(this.path('summary'), this.stamp) as Summary | null;
    this.summary = cached !== null && stillHold(cached.observations) ? cached : this.resolve();
  }

  /** By the unprefixed name in lower case. Null for a table that is not tracked. */
  outline(table: string): TableOutline | null {
    const serialized = this.summary.outlines.get(table);
    return serialized === undefined ? null : (unserialize(serialized, { allowed_classes: false }) as TableOutline);
  }

  whole(): LoadedDefinitions {
    this.loaded ??= readStamped(this.path('cache'), this.summary.digest) as LoadedDefinitions | null;
    if (this.loaded !== null) return this.loaded;
    this.summary = this.resolve();
    return this.whole();
  }

  private resolve(): Summary {
    const memoryPath = this.path('kept');
    const memory = readStamped(memoryPath, MEMORY_STAMP) as Memory | null;
    const watch = new FileWatch();
    const resolution = resolveDefinitions(this.options, memory ?? { owners: [], files: new Map<string, FoundFile>() }, watch);
    this.loaded = resolution.loaded;
    const isKept = writeStamped(memoryPath, MEMORY_STAMP, serialize(resolution.memory));
    // A request that began before a plugin was activated may overwrite the memory; the next one then repairs it.
    watch.observe(memoryPath);
    const outlines = new Map<string, string>();
    for (const [table, outline] of outlineTables(resolution.loaded.definitions)) outlines.set(table, serialize(outline));
    const whole = serialize(resolution.loaded);
    const summary: Summary = { observations: watch.observations(), outlines: new Map(outlines), digest: md5(whole) };
    if (isKept && writeStamped(this.path('cache'), summary.digest, whole)) {
      writeStamped(this.path('summary'), this.stamp, serialize(summary));
    }
    return summary;
  }

  private path(extension: string): string {
    return `${this.options.cacheDir}/definitions.${extension}`;
  }
}

/** Null for a file that is missing, damaged, or made under other conditions. */
function readStamped(path: string, stamp: string): unknown {
  const bytes = is_file(path) ? readFile(path) : null;
  if (bytes === null || !bytes.startsWith(`${stamp}\n`)) return null;
  const value = quietly(unserialize(bytes.slice(stamp.length + 1), { allowed_classes: false }));
  return is_array(value) ? value : null;
}

/** False if it cannot. Every request then reads the definitions again, which is slower and just as right. */
function writeStamped(path: string, stamp: string, serialized: string): boolean {
  const bytes = `${stamp}\n${serialized}`;
  try {
    if (!is_file(path) || readFile(path) !== bytes) replaceFile(path, bytes);
    return true;
  } catch (error) {
    if (error instanceof FileError) return false;
    throw error;
  }
}
