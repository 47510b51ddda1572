import { mustUsePluginsFolder, pluginsFolder, textSetting } from '../platform/settings';

export const CORE = 'core';

type Root = readonly [string, string];

/** Where this request's code lies, most specific first. Backtraces hold real paths, so links are followed. */
export function componentRoots(): readonly Root[] {
  const roots: Root[] = [];
  const linkedPlugins = GLOBALS.get('wp_plugin_paths');
  if (is_array(linkedPlugins)) {
    for (const [link, target] of linkedPlugins)
      if (typeof target === 'string') roots.push(rootAt(target, `plugin:${basename(link)}`));
  }
  for (const name of ['STYLESHEETPATH', 'TEMPLATEPATH']) {
    const theme = textSetting(name);
    if (theme !== null) roots.push(rootAt(theme, `theme:${basename(theme)}`));
  }
  roots.push(rootAt(pluginsFolder(), 'plugin:'));
  roots.push(rootAt(mustUsePluginsFolder(), 'mu-plugin:'));
  const themeFolders = GLOBALS.get('wp_theme_directories');
  if (is_array(themeFolders)) {
    for (const folder of themeFolders.values()) if (typeof folder === 'string') roots.push(rootAt(folder, 'theme:'));
  }
  roots.push(rootAt(`${ABSPATH}wp-includes`, CORE));
  roots.push(rootAt(ABSPATH, CORE));
  return roots;
}

/** Such as `plugin:akismet`. */
export function componentOf(file: string, roots: readonly Root[]): string {
  const path = file.replaceAll('\\', '/');
  const root = roots.find(([folder]) => path.startsWith(folder));
  if (root === undefined) return CORE;
  const [folder, component] = root;
  if (!component.endsWith(':')) return component;
  return component + (path.slice(folder.length).split('/')[0] ?? '').replace(/\.php$/, '');
}

/** The path from WordPress's folder on, if the file lies in it. */
export function shortPath(file: string, roots: readonly Root[]): string {
  const path = file.replaceAll('\\', '/');
  const site = roots.at(-1)?.[0] ?? '';
  if (path.startsWith(site)) return path.slice(site.length);
  const includes = roots.at(-2)?.[0] ?? '';
  return path.startsWith(includes) ? `wp-includes/${path.slice(includes.length)}` : path;
}

function rootAt(folder: string, component: string): Root {
  const real = quietly(realpath(folder));
  return [`${(real === false ? folder : real).replaceAll('\\', '/')}/`, component];
}
