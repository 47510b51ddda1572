import { coreRootFiles, savePaths } from '../../history/files/existing-files';
import { pathItem } from '../../history/files/file-items';
import { tracksCode } from '../../history/files/project-files';
import { asText } from '../../history/plugin-filters';
import type { FileItem } from '../../history/work';
import { readFile } from '../../platform/files';
import { Request } from '../request';
import { actionOn, type Extension, pluginAt, pluginIn, themeIn, translationOf } from './extensions';
import { report } from './report';
import { guarded, listen } from './site-hooks';

/** Follows installs, updates, edits and deletions of code, each from before it touches the disk to its outcome. */
export class CodeChanges {
  private static instance: CodeChanges | null = null;
  private deleting: Extension | null = null;
  /** Looks at what the package that is being installed replaces. */
  private locate: (() => Extension) | null = null;
  private isUpdate = false;

  static beforeDeletion(scope: string, id: unknown): void {
    if (typeof id !== 'string') return;
    const extension = scope === 'plugin' ? pluginAt(id) : themeIn(id);
    CodeChanges.listening().deleting = extension;
    saveCode(extension.paths);
  }

  static beforeDownload(upgrader: unknown): void {
    CodeChanges.listening();
    if (upgrader instanceof Core_Upgrader) saveCode(corePaths());
  }

  static afterCoreUpdate(version: unknown): void {
    const action = { scope: 'wordpress', name: 'update', id: asText(version) ?? '', tags: new Map<string, string>() };
    report(action, codeItems(corePaths()), false);
  }

  /** The file editor has no hook, and takes back an edit that breaks the site. So the file is compared at the end. */
  static beforeEdit(): void {
    const plugin = posted('plugin');
    const file = posted('file');
    const id = plugin === '' ? posted('theme') : plugin;
    if (id === '' || file === '' || validate_file(id) !== 0 || validate_file(file) !== 0) return;
    if (!current_user_can(plugin === '' ? 'edit_themes' : 'edit_plugins')) return;
    const extension = plugin === '' ? themeIn(id) : pluginAt(id);
    const path = `${plugin === '' ? (extension.paths[0] ?? '') : WP_PLUGIN_DIR}/${file}`;
    if (!is_file(path)) return;
    const before = readFile(path);
    saveCode([path]);
    listen('shutdown', () => {
      if (readFile(path) !== before) report(actionOn(extension, 'edit'), codeItems([path]), false);
    });
  }

  private static listening(): CodeChanges {
    if (CodeChanges.instance !== null) return CodeChanges.instance;
    const changes = new CodeChanges();
    CodeChanges.instance = changes;
    listen('deleted_plugin', (_file, isDeleted) => changes.afterDeletion(isDeleted === true));
    listen('deleted_theme', (_folder, isDeleted) => changes.afterDeletion(isDeleted === true));
    listen('upgrader_source_selection', (source, _download, upgrader, extra) => changes.beforeInstall(source, upgrader, extra));
    listen('upgrader_install_package_result', (result) => changes.afterInstall(is_array(result)));
    return changes;
  }

  private afterDeletion(isDeleted: boolean): void {
    const extension = this.deleting;
    if (extension !== null && isDeleted) report(actionOn(extension, 'delete'), codeItems(extension.paths), false);
  }

  private beforeInstall(source: unknown, upgrader: unknown, extra: unknown): void {
    const locate = typeof source === 'string' && is_array(extra) ? locatorFor(basename(source), upgrader, extra) : null;
    this.locate = locate;
    if (locate === null) return;
    const replaced = locate();
    this.isUpdate = replaced.exists;
    if (replaced.exists) saveCode(replaced.paths);
  }

  private afterInstall(hasSucceeded: boolean): void {
    const locate = this.locate;
    this.locate = null;
    if (locate === null || !hasSucceeded) return;
    const extension = locate();
    report(actionOn(extension, this.isUpdate ? 'update' : 'install'), codeItems(extension.paths), false);
  }
}

function locatorFor(folder: string, upgrader: unknown, extra: PhpArray): (() => Extension) | null {
  if (upgrader instanceof Plugin_Upgrader) return () => pluginIn(folder);
  if (upgrader instanceof Theme_Upgrader) return () => themeIn(folder);
  const update = extra.get('language_update');
  if (!is_object(update)) return null;
  const fields = get_object_vars(update);
  const field = (name: string): string => asText(fields.get(name)) ?? '';
  return () => translationOf(field('type'), field('slug'), field('language'));
}

function corePaths(): readonly string[] {
  return [`${ABSPATH}wp-admin`, `${ABSPATH}wp-includes`, ...coreRootFiles()];
}

function codeItems(paths: readonly string[]): readonly FileItem[] {
  return tracksCode() ? paths.map((path) => pathItem(path)) : [];
}

/** Brings history up to date with code that is about to change, so that the change can be undone. */
function saveCode(paths: readonly string[]): void {
  const request = Request.current;
  if (request === null || !tracksCode()) return;
  guarded(() => request.recorder().exclusively((turn) => savePaths(turn.committer.session(), paths)));
}

function posted(name: string): string {
  const value = _POST.get(name);
  return typeof value === 'string' ? stripslashes(value) : '';
}
