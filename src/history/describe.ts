import type { ActionDefinition, Definitions } from '../definitions/model';
import { PREFIX_MARKER } from '../formats/portable-text';
import { textSetting } from '../platform/settings';
import { type Action, type CommitMessage, OWN_SCOPE } from './commit-message';
import type { DetectedAction } from './detect-actions';
import { asText, filtered, filteredText } from './plugin-filters';

const DEFAULT_PRIORITY = 10;
const LISTED_ACTIONS = 2000;

const PAST_TENSES: ReadonlyMap<string, string> = new Map([
  ['draft', 'Drafted'],
  ['create-pending', 'Held'],
  ['untrash', 'Restored'],
  ['spam', 'Marked as spam'],
  ['unspam', 'Restored'],
]);

/** WordPress's names for its types and taxonomies, as people say them. Tags keep the real ones. */
const NOUNS: ReadonlyMap<string, string> = new Map([
  ['blog', 'site'],
  ['custom_css', 'style sheet'],
  ['nav_menu', 'menu'],
  ['nav_menu_item', 'menu item'],
  ['post_tag', 'tag'],
  ['wp_block', 'pattern'],
  ['wp_global_styles', 'style set'],
  ['wp_navigation', 'navigation menu'],
  ['wp_template', 'template'],
  ['wp_template_part', 'template part'],
]);

export function environmentName(): string {
  return textSetting('VP_ENVIRONMENT') ?? 'default';
}

/** An action of vpdb itself, such as `undo`. */
export function ownAction(name: string, id: string): DetectedAction {
  return { action: { scope: OWN_SCOPE, name, id, tags: new Map<string, string>() }, entity: null };
}

/** Orders the actions by priority, and words the most important. `unlisted` counts changed files that have no action. */
export function describe(definitions: Definitions, detected: readonly DetectedAction[], unlisted: number): CommitMessage {
  const ranked = detected.map((item) => ({ action: item.action, priority: priorityOf(definitions, item) }));
  ranked.sort((a, b) => a.priority - b.priority);
  const actions = ranked.map((item) => item.action);
  const first = actions[0];
  const alike: readonly Action[] = first === undefined ? [] : actions.filter((action) => areAlike(action, first));
  let sentence = 'Changed files outside the tracked rows';
  if (first !== undefined) sentence = alike.length === 1 ? sentenceFor(definitions, first) : bulkSentence(first, alike);
  if (unlisted > 0) sentence += ` and changed ${unlisted} more ${unlisted === 1 ? 'file' : 'files'}`;
  return { sentence, actions: actions.slice(0, LISTED_ACTIONS), environment: environmentName() };
}

/** The message that `actions.yml` gives an action, with its tags filled in. */
export function sentenceFor(definitions: Definitions, action: Action): string {
  const template = definitionOf(definitions, action)?.message ?? null;
  const filled = template?.replace(/'%[\w/-]+%'|%[\w/-]+%/g, (mark) => wordsFor(action, mark)) ?? defaultSentence(action);
  const sentence = filled.replaceAll(PREFIX_MARKER, '');
  return filteredText(`vp_action_description_${action.scope}`, sentence, [action.name, action.id, action.tags]);
}

function definitionOf(definitions: Definitions, action: Action): ActionDefinition | undefined {
  const actions = definitions.scopes.get(action.scope)?.actions;
  return actions?.get(action.name) ?? (action.name === 'edit' ? actions?.get('update') : undefined);
}

function areAlike(action: Action, other: Action): boolean {
  return action.scope === other.scope && action.name === other.name && isMenuItem(action) === isMenuItem(other);
}

function isMenuItem(action: Action): boolean {
  return action.scope === 'post' && action.tags.get('VP-Post-Type') === 'nav_menu_item';
}

/** `mark` is a `%Tag%`, with the quotes around it if it has any. */
function wordsFor(action: Action, mark: string): string {
  const quote = mark.startsWith("'") ? "'" : '';
  const tag = mark.slice(quote.length + 1, -1 - quote.length);
  const value = tag === 'VPID' ? action.id : (action.tags.get(tag) ?? '');
  if (value === '' && quote !== '' && tag.endsWith('Title')) return '(no title)';
  if (value === '' && tag === 'VP-Comment-Author') return 'Anonymous';
  if (/-(?:Type|Taxonomy)$/.test(tag)) return quote + (NOUNS.get(value) ?? value) + quote;
  // WordPress stores the ampersand of a term's name, and of most authors' titles, as HTML.
  return quote + (/(?:Title|Name)$/.test(tag) ? value.replaceAll('&amp;', '&') : value) + quote;
}

function defaultSentence(action: Action): string {
  const sentence = `${pastTense(action.name)} ${action.scope.replaceAll('_', ' ')}`;
  return action.id === '' || /^[0-9A-F]{32}$/.test(action.id) ? sentence : `${sentence} '${action.id}'`;
}

function priorityOf(definitions: Definitions, item: DetectedAction): number {
  const action = item.action;
  // Menu items come and go with their page or menu, which is what people have changed.
  const priority = (definitionOf(definitions, action)?.priority ?? DEFAULT_PRIORITY) + (isMenuItem(action) ? 1 : 0);
  const parameters: readonly unknown[] = item.entity === null ? [action.name, action.id] : [action.name, action.id, item.entity];
  const answer = asText(filtered(`vp_action_priority_${action.scope}`, priority, parameters)) ?? '';
  return /^-?\d{1,9}$/.test(answer) ? parseInt(answer, 10) : priority;
}

function bulkSentence(first: Action, alike: readonly Action[]): string {
  const types = new Set(alike.map((action) => action.tags.get('VP-Post-Type') ?? ''));
  const type = first.scope === 'post' && types.size === 1 ? (first.tags.get('VP-Post-Type') ?? '') : '';
  const kind = type === '' ? first.scope : type;
  const sentence = `${pastTense(first.name)} ${alike.length} ${plural(NOUNS.get(kind) ?? kind.replaceAll('_', ' '))}`;
  return filteredText(`vp_bulk_change_description_${first.scope}`, sentence, [
    first.name,
    alike.length,
    alike.map((action) => action.tags),
  ]);
}

function pastTense(verb: string): string {
  const regular = verb.slice(0, 1).toUpperCase() + verb.slice(1) + (verb.endsWith('e') ? 'd' : 'ed');
  return PAST_TENSES.get(verb) ?? regular;
}

function plural(noun: string): string {
  if (noun.endsWith('meta')) return `${noun} entries`;
  if (/[^aeiou]y$/.test(noun)) return `${noun.slice(0, -1)}ies`;
  return /(?:s|x|ch|sh)$/.test(noun) ? `${noun}es` : `${noun}s`;
}
