import { runHookFile } from '../../definitions/hook-files';
import { listFolder } from '../../platform/files';

/** Runs the `hooks.php` of each active plugin and theme. It finds the same files as Discovery, with one stat for each. */
export function loadActiveHooks(): void {
  if (wp_installing()) return;
  const site = `${WP_CONTENT_DIR}/.versionpress`;
  const hasSiteFolder = is_dir(site);
  const load = (described: readonly string[], own: string | null): void => {
    const folders: readonly string[] = hasSiteFolder ? described.map((name) => site + name) : [];
    const folder = (own === null ? folders : [...folders, `${own}/.versionpress`]).find((path) => is_file(`${path}/hooks.php`));
    if (folder !== undefined) runSilently(`${folder}/hooks.php`);
  };
  const plugins = activePlugins();
  for (const slug of [...plugins.keys()].sort()) load([`/mu-plugins/${slug}`, `/plugins/${slug}`], plugins.get(slug) ?? null);
  load([], WPMU_PLUGIN_DIR);
  for (const slug of new Set(
    [get_option('template'), get_option('stylesheet')].map((name) => (typeof name === 'string' ? name : '')),
  )) {
    load([`/themes/${slug}`], `${WP_CONTENT_DIR}/themes/${slug}`);
  }
  load(['/wordpress'], null);
  load([''], null);
}

/** Keeps a byte-order mark out of the page. A commit cannot do so: it may run in an output handler, where buffering is fatal. */
function runSilently(path: string): void {
  ob_start();
  runHookFile(path);
  ob_end_clean();
}

/** Slug → folder, or null for a plugin of one file. */
function activePlugins(): ReadonlyMap<string, string | null> {
  const plugins = new Map<string, string | null>();
  const network: readonly string[] = is_multisite() ? wp_get_active_network_plugins() : [];
  for (const file of [...network, ...wp_get_active_and_valid_plugins()]) {
    const folder = dirname(file);
    if (folder === WP_PLUGIN_DIR) plugins.set(basename(file).slice(0, -4), null);
    else plugins.set(basename(folder), folder);
  }
  const mustUse: readonly string[] = is_dir(WPMU_PLUGIN_DIR) ? listFolder(WPMU_PLUGIN_DIR) : [];
  for (const name of mustUse) {
    const slug = name.replace(/\.php$/, '');
    if (!name.startsWith('.'))
      plugins.set(slug, mustUse.includes(slug) ? `${WPMU_PLUGIN_DIR}/${slug}` : (plugins.get(slug) ?? null));
  }
  return plugins;
}
