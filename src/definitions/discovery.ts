import { bundledOwner, bundledPath } from './bundled';
import type { FileWatch } from './file-watch';
import type { FileKind } from './readers/definition-file';

export interface SiteLayout {
  readonly contentDir: string;
  readonly pluginDir: string;
  readonly muPluginDir: string;
  /** The folders of the active theme and of its parent. */
  readonly themeDirs: readonly string[];
  /** As in the `active_plugins` option: `akismet/akismet.php`. Include those active for the network. */
  readonly activePlugins: readonly string[];
}

/** `site` is wp-content/.versionpress; `own` is the .versionpress folder of a plugin or theme. */
export type Origin = 'site' | 'own' | 'bundled';

export interface FoundFile {
  readonly origin: Origin;
  readonly path: string;
  /** Null if the file cannot be read. */
  readonly bytes: string | null;
}

/** WordPress, a plugin, a theme or the site itself: whatever has one set of definition files. */
export interface Owner {
  /** `wordpress`, `plugins/<slug>`, `themes/<slug>`, `mu-plugins`, `site` or `site/wordpress`. */
  readonly id: string;
  readonly active: boolean;
  /** False once its code is gone, and for a moment during an update. */
  readonly installed: boolean;
  /** The paths of the files in its definition folders, best first. */
  readonly siteFiles: readonly string[];
  readonly ownFiles: readonly string[];
}

export class Discovery {
  private readonly siteFolder: string;

  constructor(
    private readonly layout: SiteLayout,
    private readonly watch: FileWatch,
    private readonly bundled: ReadonlyMap<string, string>,
  ) {
    this.siteFolder = `${layout.contentDir}/.versionpress`;
  }

  /** In the order in which they extend one another. `formerIds` names those that were active at some time. */
  owners(formerIds: readonly string[]): readonly Owner[] {
    const siteNames = this.watch.list(this.siteFolder);
    const muNames = this.watch.list(this.layout.muPluginDir);
    const sharedMuFiles = this.filesIn(this.layout.muPluginDir, muNames, '.versionpress');
    return [
      alwaysActive('wordpress', [], []),
      ...this.plugins(siteNames, muNames, formerIds),
      alwaysActive('mu-plugins', [], sharedMuFiles),
      ...this.themes(siteNames, formerIds),
      alwaysActive('site/wordpress', this.filesIn(this.siteFolder, siteNames, 'wordpress'), []),
      alwaysActive('site', siteNames.map((name) => `${this.siteFolder}/${name}`), []),
    ];
  }

  /** Every file of this kind that the owner has, best first. */
  find(owner: Owner, kind: FileKind): readonly FoundFile[] {
    const found: FoundFile[] = [];
    for (const path of filesOfKind(owner.siteFiles, kind)) found.push({ origin: 'site', path, bytes: this.watch.read(path) });
    for (const path of filesOfKind(owner.ownFiles, kind)) found.push({ origin: 'own', path, bytes: this.watch.read(path) });
    const name = `${bundledOwner(owner.id)}/${kind}.yml`;
    const bytes = this.bundled.get(name);
    if (bytes !== undefined) found.push({ origin: 'bundled', path: bundledPath(name), bytes });
    return found;
  }

  findHooks(owner: Owner): FoundFile | null {
    for (const path of [...owner.siteFiles, ...owner.ownFiles]) {
      if (!path.endsWith('/hooks.php')) continue;
      return { origin: owner.siteFiles.includes(path) ? 'site' : 'own', path, bytes: this.watch.read(path) };
    }
    return null;
  }

  private plugins(siteNames: readonly string[], muNames: readonly string[], formerIds: readonly string[]): readonly Owner[] {
    const layout = this.layout;
    const installed = this.watch.list(layout.pluginDir);
    const described = this.namesIn(this.siteFolder, siteNames, 'plugins');
    const describedMu = this.namesIn(this.siteFolder, siteNames, 'mu-plugins');
    const active = [...layout.activePlugins, ...muNames].map((file) => slugOf(file));
    const slugs = [...active, ...installed, ...described, ...slugsIn('plugins', [...formerIds, ...this.bundled.keys()])];
    const owners: Owner[] = [];
    for (const slug of distinctSlugs(slugs)) {
      const pluginFiles: readonly string[] = installed.includes(slug) ? this.ownFiles(`${layout.pluginDir}/${slug}`) : [];
      const muFiles: readonly string[] = muNames.includes(slug) ? this.ownFiles(`${layout.muPluginDir}/${slug}`) : [];
      owners.push({
        id: `plugins/${slug}`,
        active: active.includes(slug),
        installed: installed.includes(slug) || muNames.includes(slug),
        siteFiles: [
          ...this.filesIn(`${this.siteFolder}/mu-plugins`, describedMu, slug),
          ...this.filesIn(`${this.siteFolder}/plugins`, described, slug),
        ],
        ownFiles: [...muFiles, ...pluginFiles],
      });
    }
    return owners;
  }

  private themes(siteNames: readonly string[], formerIds: readonly string[]): readonly Owner[] {
    const folders = new Map<string, string>();
    for (const folder of this.layout.themeDirs) folders.set(basename(folder), folder);
    const described = this.namesIn(this.siteFolder, siteNames, 'themes');
    const owners: Owner[] = [];
    for (const slug of distinctSlugs([...folders.keys(), ...described, ...slugsIn('themes', formerIds)])) {
      const folder = folders.get(slug);
      owners.push({
        id: `themes/${slug}`,
        active: folder !== undefined,
        installed: folder !== undefined && this.watch.list(folder).length > 0,
        siteFiles: this.filesIn(`${this.siteFolder}/themes`, described, slug),
        ownFiles: folder === undefined ? [] : this.ownFiles(folder),
      });
    }
    return owners;
  }

  private ownFiles(codeFolder: string): readonly string[] {
    const folder = `${codeFolder}/.versionpress`;
    return is_dir(codeFolder) ? this.watch.list(folder).map((name) => `${folder}/${name}`) : [];
  }

  /** A folder that its parent does not list needs no look of its own, now or at the next request. */
  private namesIn(parent: string, parentNames: readonly string[], name: string): readonly string[] {
    return parentNames.includes(name) ? this.watch.list(`${parent}/${name}`) : [];
  }

  private filesIn(parent: string, parentNames: readonly string[], name: string): readonly string[] {
    return this.namesIn(parent, parentNames, name).map((file) => `${parent}/${name}/${file}`);
  }
}

export function filesOfKind(paths: readonly string[], kind: FileKind): readonly string[] {
  return paths.filter((path) => basename(path).toLowerCase().replace(/\.yaml$/, '.yml') === `${kind}.yml`);
}

function alwaysActive(id: string, siteFiles: readonly string[], ownFiles: readonly string[]): Owner {
  return { id, active: true, installed: true, siteFiles, ownFiles };
}

/** `akismet/akismet.php` and `akismet.php` are both `akismet`. */
function slugOf(file: string): string {
  return file.includes('/') ? file.slice(0, file.indexOf('/')) : file.replace(/\.php$/, '');
}

function slugsIn(group: string, paths: readonly string[]): readonly string[] {
  return paths.filter((path) => path.startsWith(`${group}/`)).map((path) => path.split('/')[1] ?? '');
}

function distinctSlugs(slugs: readonly string[]): readonly string[] {
  return [...new Set(slugs)].filter((slug) => slug !== '' && !slug.startsWith('.')).sort();
}
