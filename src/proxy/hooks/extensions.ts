import type { Action } from '../../history/commit-message';
import { asText } from '../../history/plugin-filters';
import { listFolder } from '../../platform/files';

/** A plugin, theme or translation, as it is on the disk at one moment. */
export interface Extension {
  readonly scope: string;
  readonly id: string;
  readonly tags: ReadonlyMap<string, string>;
  /** Its file or folder; for a translation, with a wildcard. */
  readonly paths: readonly string[];
  readonly exists: boolean;
}

export function actionOn(extension: Extension, name: string): Action {
  return { scope: extension.scope, name, id: extension.id, tags: extension.tags };
}

/** `file` is as in `active_plugins`. */
export function pluginAt(file: string): Extension {
  const path = `${WP_PLUGIN_DIR}/${file.split('/')[0] ?? ''}`;
  const name = header(`${WP_PLUGIN_DIR}/${file}`, 'Plugin Name');
  return {
    scope: 'plugin',
    id: file,
    tags: new Map([['VP-Plugin-Name', name ?? file]]),
    paths: [path],
    exists: file_exists(path),
  };
}

export function pluginIn(folder: string): Extension {
  const names = listFolder(`${WP_PLUGIN_DIR}/${folder}`);
  const main = names.find(
    (name) => name.endsWith('.php') && header(`${WP_PLUGIN_DIR}/${folder}/${name}`, 'Plugin Name') !== null,
  );
  return pluginAt(main === undefined ? folder : `${folder}/${main}`);
}

export function themeIn(folder: string): Extension {
  const path = `${get_theme_root(folder)}/${folder}`;
  const name = header(`${path}/style.css`, 'Theme Name');
  return { scope: 'theme', id: folder, tags: new Map([['VP-Theme-Name', name ?? folder]]), paths: [path], exists: is_dir(path) };
}

/** `type` is `core`, `plugin` or `theme`. */
export function translationOf(type: string, slug: string, code: string): Extension {
  const tags = new Map(languageTags(code));
  tags.set('VP-Translation-Type', type);
  if (type !== 'core') tags.set('VP-Translation-Name', slug);
  const stem = type === 'core' ? `${WP_LANG_DIR}/${code}` : `${WP_LANG_DIR}/${type}s/${slug}-${code}`;
  const others =
    type === 'core' ? ['admin', 'admin-network', 'continents-cities'].map((part) => `${WP_LANG_DIR}/${part}-${code}.*`) : [];
  const exists = is_file(`${stem}.mo`) || is_file(`${stem}.l10n.php`);
  return { scope: 'translation', id: code, tags, paths: [`${stem}.*`, `${stem}-*.json`, ...others], exists };
}

/** The name is known only while WordPress has its list of translations at hand. */
export function languageTags(code: string): ReadonlyMap<string, string> {
  const known = get_site_transient('available_translations');
  const language = is_array(known) ? known.get(code) : null;
  const name = is_array(language) ? asText(language.get('english_name')) : null;
  return new Map([
    ['VP-Language-Code', code],
    ['VP-Language-Name', name ?? (code === 'en_US' ? 'English (United States)' : code)],
  ]);
}

function header(path: string, name: string): string | null {
  const value = is_file(path) ? (get_file_data(path, new Map([[name, name]])).get(name) ?? '') : '';
  return value === '' ? null : value;
}
