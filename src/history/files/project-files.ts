import { isValidPath } from '../../git/tree-path';
import { readFile } from '../../platform/files';
import { mustUsePluginsFolder, numberSetting, pluginsFolder, switchSetting, textSetting } from '../../platform/settings';
import { DATABASE_FOLDER } from '../../store/checkout';
import type { Store } from '../../store/store';
import { asTexts, filtered } from '../plugin-filters';
import { IgnoreRules } from './ignore-rules';
import { isServerScript, isServerSettings } from './server-files';

const CONTENT = 'wp-content';
const DEFAULT_SIZE_LIMIT = 26214400;
/** Also as Windows reads a name: with dots, spaces or a stream name after it. */
const PRIVATE_NAME =
  /(?:^|\/)(?:wp-config[^/]*|\.env(?:[.-][^/]*)?|\.htpasswd|\.ht\.sqlite[^/]*|debug\.log)[. ]*(?::[^/]*)?(?:\/|$)/i;

export function tracksCode(): boolean {
  return switchSetting('VP_TRACK_CODE', false);
}

/**
 * Pairs paths in Git with files on the disk, and says which of them history may hold. Paths are relative to
 * VP_PROJECT_ROOT. Without it, `wp-content` stands for the content folder wherever that is, and the rest lies in ABSPATH.
 */
export class ProjectFiles {
  readonly sizeLimit = numberSetting('VP_MAX_FILE_SIZE', DEFAULT_SIZE_LIMIT);
  /** These end with a slash. */
  private readonly root: string;
  private readonly content: string | null;
  private readonly privatePlaces: readonly string[];
  private readonly codePlaces: readonly string[];
  private ignoreRules: IgnoreRules | null = null;

  constructor(store: Store) {
    const given = textSetting('VP_PROJECT_ROOT');
    this.root = asFolder(given ?? ABSPATH);
    this.content = given === null ? asFolder(WP_CONTENT_DIR) : null;
    this.privatePlaces = comparable(privatePlaces(store));
    this.codePlaces = tracksCode() ? [] : comparable(codeFolders());
  }

  /** Follows links to folders. Null for what then lies outside the project. The file need not exist; the root is `''`. */
  gitPath(diskPath: string): string | null {
    const real = resolved(diskPath);
    if (real === null) return null;
    const content = this.content;
    if (content !== null && `${real}/`.startsWith(content)) return CONTENT + real.slice(content.length - 1);
    if (!`${real}/`.startsWith(this.root)) return null;
    const path = real.slice(this.root.length);
    return content !== null && isWithin(path, CONTENT) ? null : path;
  }

  /** Null for what history must not hold: nothing may be read from there into Git, or written there from it. */
  diskPath(gitPath: string): string | null {
    const place = this.placeOf(gitPath);
    const isPlain = isValidPath(gitPath) && !gitPath.includes('\\') && this.gitPath(place) === gitPath && !is_link(place);
    if (!isPlain || PRIVATE_NAME.test(gitPath) || isWithin(gitPath.toLowerCase(), DATABASE_FOLDER)) return null;
    const lower = place.toLowerCase();
    if ([...this.privatePlaces, ...this.codePlaces].some((closed) => isWithin(lower, closed))) return null;
    return !tracksCode() && (isServerScript(gitPath) || isServerSettings(gitPath)) ? null : place;
  }

  /** By `.gitignore` files, or the filter `vp_ignored_paths`. */
  isIgnored(gitPath: string, isFolder: boolean): boolean {
    if (this.ignoreRules === null) {
      const patterns = asTexts(filtered('vp_ignored_paths', [], []));
      this.ignoreRules = new IgnoreRules((path) => this.readIgnoreFile(path), patterns);
    }
    return this.ignoreRules.ignores(gitPath, isFolder);
  }

  /** Where a path would lie, with no check at all. */
  placeOf(gitPath: string): string {
    if (this.content !== null && isWithin(gitPath, CONTENT)) return this.content.slice(0, -1) + gitPath.slice(CONTENT.length);
    return this.root + gitPath;
  }

  private readIgnoreFile(gitPath: string): string {
    const place = this.placeOf(gitPath);
    return is_file(place) && !is_link(place) ? (readFile(place) ?? '') : '';
  }
}

/** Where plugins, themes, translations and WordPress itself lie. */
export function codeFolders(): readonly string[] {
  return [
    pluginsFolder(),
    mustUsePluginsFolder(),
    textSetting('WP_LANG_DIR') ?? `${WP_CONTENT_DIR}/languages`,
    `${WP_CONTENT_DIR}/themes`,
    `${ABSPATH}wp-admin`,
    `${ABSPATH}wp-includes`,
  ];
}

function privatePlaces(store: Store): readonly string[] {
  const places = ['vpdb', 'database', 'db.php', 'db-parent.php'].map((name) => `${WP_CONTENT_DIR}/${name}`);
  const sqlite = textSetting('FQDB');
  if (sqlite === null) return [store.path, ...places];
  return [store.path, ...places, ...['', '-wal', '-shm', '-journal'].map((ending) => sqlite + ending)];
}

/** Some disks ignore case. */
function comparable(places: readonly string[]): readonly string[] {
  return places.map((place) => asFolder(place).slice(0, -1).toLowerCase());
}

function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(`${folder}/`);
}

function asFolder(path: string): string {
  return `${(resolved(path) ?? path).replace(/\/+$/, '')}/`;
}

/** Resolves the folders of a path as far as they exist. A link to a file stays as it is. */
function resolved(path: string): string | null {
  if (path.includes('\x00') || path.includes('://')) return null;
  if (quietly(is_dir(path))) {
    const real = realpath(path);
    return real === false ? null : real.replaceAll(DIRECTORY_SEPARATOR, '/');
  }
  const parent = dirname(path);
  const name = path.slice(parent.length).replace(/^[/\\]+|\/+$/g, '');
  if (parent === path || name === '..' || name === '.' || (quietly(is_link(parent)) && !is_dir(parent))) return null;
  const folder = resolved(parent);
  return folder === null ? null : `${folder.replace(/\/$/, '')}/${name}`;
}
