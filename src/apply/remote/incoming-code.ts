import { MAIN_SITE, siteFolder } from '../../entities/entity-table';
import type { SiteOptions } from '../../entities/site-options';
import type { TreeEditor } from '../../git/tree-editor';
import type { Tracker } from '../../history/tracker';
import { DATABASE_FOLDER } from '../../store/checkout';

/** The sites that a tree has files of. */
export function sitesIn(tree: TreeEditor): readonly number[] {
  const names = tree.list(`${DATABASE_FOLDER}/sites`).map((entry) => entry.name);
  return [MAIN_SITE, ...names.filter((name) => /^[1-9]\d{0,8}$/.test(name)).map((name) => parseInt(name, 10))];
}

/**
 * Brings into force the definitions of the plugins and themes that are active in an incoming tree, as far as this site
 * has them. Like those of a deactivated plugin they stay in force, and none of their code runs.
 */
export function learnIncomingCode(tracker: Tracker, tree: TreeEditor, local: SiteOptions): void {
  const plugins = new Set(local.plugins);
  const themes = new Set(local.themes);
  for (const siteId of sitesIn(tree)) {
    const options = `${siteFolder(siteId)}/options`;
    for (const name of namesIn(tree.read(`${options}/ac/active_plugins.ini`), /^option_value\[\d+\] = "([^"]+)"/gm))
      plugins.add(name);
    for (const file of ['te/template.ini', 'st/stylesheet.ini']) {
      for (const name of namesIn(tree.read(`${options}/${file}`), /^option_value = "([^"]+)"/gm)) themes.add(name);
    }
  }
  const network = tree.read(`${DATABASE_FOLDER}/site/1/1.ini`);
  for (const name of namesIn(network, /^active_sitewide_plugins#1\["([^"]+)"\]/gm)) plugins.add(name);
  if (plugins.size === new Set(local.plugins).size && themes.size === local.themes.length) return;
  tracker.noteActiveCode(MAIN_SITE, { urls: local.urls, plugins: [...plugins], themes: [...themes] });
  tracker.definitions();
  tracker.noteActiveCode(MAIN_SITE, local);
}

/** These names become paths. */
function namesIn(text: string | null, pattern: RegExp): readonly string[] {
  const names: string[] = [];
  for (const match of (text ?? '').matchAll(pattern)) names.push(match[1] ?? '');
  return names.filter((name) => /^\w[\w. -]*(?:\/\w[\w. -]*)?$/.test(name));
}
