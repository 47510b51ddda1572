import type { Connections } from '../database/connections';
import { SchemaCache } from '../database/schema-cache';
import { blockingHookProblem, hookProblems, runHookFile } from '../definitions/hook-files';
import { DefinitionLoader } from '../definitions/loader';
import { describeProblem } from '../definitions/problem';
import type { LoadedDefinitions } from '../definitions/resolve';
import { Catalog } from '../entities/catalog';
import type { SiteOptions } from '../entities/site-options';
import { TableOutlines } from '../entities/table-outlines';
import { readSerialized, replaceFile } from '../platform/files';
import { mustUsePluginsFolder, pluginsFolder } from '../platform/settings';
import { Alarm } from '../store/alarm';
import { Store } from '../store/store';

interface ActiveCode {
  readonly plugins: readonly string[];
  readonly themes: readonly string[];
}

/** vpdb as installed on this site: its store, its definitions and its way to the database. */
export class Tracker {
  readonly schema: SchemaCache;
  readonly alarm: Alarm;
  private isOutdated = false;
  private loader: DefinitionLoader | null = null;
  private outlined: TableOutlines | null = null;
  private loaded: LoadedDefinitions | null = null;
  private tables: Catalog | null = null;
  private active: ReadonlyMap<number, ActiveCode> | null = null;

  private constructor(
    readonly db: wpdb,
    readonly connections: Connections,
    readonly store: Store,
    readonly dropIn: string,
  ) {
    this.schema = new SchemaCache(store.workFile('schema'));
    this.alarm = new Alarm(store, dropIn);
  }

  /** Creates the store if there is none. */
  static open(db: wpdb, connections: Connections, dropIn: string): Tracker {
    return new Tracker(db, connections, Store.open(), dropIn);
  }

  definitions(): LoadedDefinitions {
    if (this.loaded !== null) return this.loaded;
    const found = this.definitionLoader().whole();
    const loaded: LoadedDefinitions = { ...found, problems: [...found.problems, ...hookProblems()] };
    this.loaded = loaded;
    return loaded;
  }

  outlines(): TableOutlines {
    this.outlined ??= new TableOutlines(this.definitionLoader(), basePrefix(this.db), is_multisite());
    return this.outlined;
  }

  catalog(): Catalog {
    if (this.tables === null) this.tables = new Catalog(this.definitions().definitions, basePrefix(this.db), is_multisite());
    return this.tables;
  }

  /**
   * Capturing a write cannot ask which plugins are active, so each commit leaves a list for it. On a network, the
   * definitions of all sites are in force together.
   */
  noteActiveCode(siteId: number, options: SiteOptions): void {
    const code: ActiveCode = { plugins: options.plugins, themes: options.themes };
    if (serialize(this.activeCode().get(siteId) ?? null) === serialize(code)) return;
    const formerHooks = this.definitions().hookFiles;
    this.reload();
    const active = new Map(this.activeCode());
    active.set(siteId, code);
    replaceFile(this.store.workFile('active'), serialize(active));
    this.active = active;
    if (formerHooks.some((path) => !this.definitions().hookFiles.includes(path))) this.isOutdated = true;
  }

  /** Whether this process may still run the `hooks.php` of code that is no longer active. */
  hasOutdatedHooks(): boolean {
    return this.isOutdated;
  }

  /** Looks at the files again on the next use. */
  reload(): void {
    this.loader = null;
    this.outlined = null;
    this.loaded = null;
    this.tables = null;
    this.active = null;
    this.schema.reload();
  }

  /** Runs each `hooks.php`, unless it has run. Throws if commits depend on one that has failed. */
  loadHooks(): void {
    for (const path of this.definitions().hookFiles) {
      if (is_file(path)) runHookFile(path);
    }
    const blocking = blockingHookProblem();
    if (blocking !== null) throw new Error(`Commits wait for a file that decides what to save. ${describeProblem(blocking)}`);
  }

  private definitionLoader(): DefinitionLoader {
    if (this.loader !== null) return this.loader;
    const plugins = new Set<string>();
    const themes = new Set<string>();
    for (const code of this.activeCode().values()) {
      for (const plugin of code.plugins) plugins.add(plugin);
      for (const theme of code.themes) themes.add(theme);
    }
    const loader = new DefinitionLoader({
      contentDir: WP_CONTENT_DIR,
      pluginDir: pluginsFolder(),
      muPluginDir: mustUsePluginsFolder(),
      themeDirs: [...themes].map((theme) => `${WP_CONTENT_DIR}/themes/${theme}`),
      activePlugins: [...plugins],
      cacheDir: this.store.workFile('definitions'),
    });
    this.loader = loader;
    return loader;
  }

  private activeCode(): ReadonlyMap<number, ActiveCode> {
    if (this.active !== null) return this.active;
    const stored = readSerialized(this.store.workFile('active')) as ReadonlyMap<number, ActiveCode> | null;
    const active: ReadonlyMap<number, ActiveCode> = stored ?? new Map<number, ActiveCode>();
    this.active = active;
    return active;
  }
}

/** Another drop-in may write before WordPress has told wpdb its prefix. */
export function basePrefix(db: wpdb): string {
  const configured = GLOBALS.get('table_prefix');
  return db.base_prefix ?? (typeof configured === 'string' ? configured : '');
}
