import { logFault, messageOf, withoutErrorHandler } from '../../platform/errors';
import { loadActiveHooks } from './active-hooks';
import { CodeChanges } from './code-changes';
import { noteDeletedFile, saveAttachmentFiles } from './deleted-files';
import { noteNewAddress } from './site-address';
import { noteLanguage, notePlugin, noteThemeSwitch } from './switches';

/** Listens for what WordPress does outside the database. The classes behind a hook load only when it fires. */
export function addSiteHooks(): void {
  add_action('plugins_loaded', () => loadActiveHooks(), -PHP_INT_MAX, 0);
  listen('delete_attachment', (id) => saveAttachmentFiles(id));
  listen('wp_delete_file', (path) => noteDeletedFile(path));
  listen('activated_plugin', (plugin) => notePlugin('activate', plugin));
  listen('deactivated_plugin', (plugin) => notePlugin('deactivate', plugin));
  listen('switch_theme', (name) => noteThemeSwitch(name));
  listen('update_option_WPLANG', (_before, code) => noteLanguage(code));
  listen('add_option_WPLANG', (_name, code) => noteLanguage(code));
  listen('update_option_home', () => noteNewAddress());
  listen('update_option_siteurl', () => noteNewAddress());
  listen('delete_plugin', (plugin) => CodeChanges.beforeDeletion('plugin', plugin));
  listen('delete_theme', (theme) => CodeChanges.beforeDeletion('theme', theme));
  listen('upgrader_pre_download', (_reply, _package, upgrader) => CodeChanges.beforeDownload(upgrader));
  listen('_core_updated_successfully', (version) => CodeChanges.afterCoreUpdate(version));
  add_action('wp_ajax_edit-theme-plugin-file', () => guarded(() => CodeChanges.beforeEdit()), 0, 0);
  listen('load-plugin-editor.php', () => CodeChanges.beforeEdit());
  listen('load-theme-editor.php', () => CodeChanges.beforeEdit());
}

export type Listener = (first: unknown, second: unknown, third: unknown, fourth: unknown) => void;

/** Runs last, and hands a filter's value on as it is. */
export function listen(hook: string, listener: Listener): void {
  const callback = (...given: unknown[]): unknown => {
    guarded(() => listener(given[0], given[1], given[2], given[3]));
    return given[0];
  };
  add_filter(hook, callback, PHP_INT_MAX, 4);
}

/** A fault of ours must not stop what WordPress is doing. */
export function guarded(work: () => void): void {
  try {
    withoutErrorHandler(work);
  } catch (error) {
    logFault(messageOf(error));
  }
}
