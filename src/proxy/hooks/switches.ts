import { asText } from '../../history/plugin-filters';
import { actionOn, languageTags, pluginAt } from './extensions';
import { report } from './report';

export function notePlugin(name: string, file: unknown): void {
  if (typeof file === 'string') report(actionOn(pluginAt(file), name), [], false);
}

export function noteThemeSwitch(name: unknown): void {
  const id = asText(get_option('stylesheet')) ?? '';
  report({ scope: 'theme', name: 'switch', id, tags: new Map([['VP-Theme-Name', asText(name) ?? id]]) }, [], false);
}

export function noteLanguage(setting: unknown): void {
  const code = asText(setting) ?? '';
  // Saving the general settings for the first time adds the option, with the default language.
  if (code === '' && current_filter() === 'add_option_WPLANG') return;
  const id = code === '' ? 'en_US' : code;
  report({ scope: 'translation', name: 'activate', id, tags: languageTags(id) }, [], false);
}
