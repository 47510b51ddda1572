import { END, folded, isVpidInAnyCase } from './index-entry';
import { parsePeriod, type Period } from './periods';
import type { Term } from './query';

/** A PCRE pattern that a commit's line in one column of the index has to match, or must not. It never spans lines. */
export interface LineTest {
  readonly column: 'words' | 'fields';
  readonly pattern: string;
  readonly isNegated: boolean;
}

export interface Filter {
  readonly tests: readonly LineTest[];
  /** A commit lies in one of these, if there are any. */
  readonly periods: readonly Period[];
  readonly excludedPeriods: readonly Period[];
}

const INSIDE = '[^\\x1f\\t\\n]';
/** These three describe one and the same action. */
const OF_ACTION: readonly string[] = ['entity', 'action', 'vpid'];

export function filterOf(terms: readonly Term[]): Filter {
  const dates = terms.filter((term) => term.operator === 'date');
  const others = terms.filter((term) => term.operator !== 'date');
  const wanted = others.filter((term) => !term.isNegated);
  const groups: (readonly Term[])[] = [wanted.filter((term) => OF_ACTION.includes(term.operator))];
  for (const operator of new Set(wanted.map((term) => term.operator))) {
    if (operator !== '' && !OF_ACTION.includes(operator)) groups.push(wanted.filter((term) => term.operator === operator));
  }
  for (const term of others) {
    if (term.isNegated || term.operator === '') groups.push([term]);
  }
  return {
    tests: groups.filter((group) => group.length > 0).map((group) => testOf(group)),
    periods: dates.filter((term) => !term.isNegated).map((term) => parsePeriod(term.value)),
    excludedPeriods: dates.filter((term) => term.isNegated).map((term) => parsePeriod(term.value)),
  };
}

function testOf(group: readonly Term[]): LineTest {
  const operator = group[0]?.operator ?? '';
  const word = group[0]?.value ?? '';
  // A VPID pasted as a word can only mean its entity.
  const isWord = operator === '' && !isVpidInAnyCase(word);
  let source: string;
  if (isWord) source = wildcard(word.replace(/^\*+|\*+$/g, ''), INSIDE);
  else if (operator === '') source = idPattern(word);
  else if (OF_ACTION.includes(operator)) source = actionPattern(group);
  else source = `${END}${operator === 'author' ? '@' : `${preg_quote(operator, '~')}=`}${anyOf(valuesOf(group, operator))}${END}`;
  const flags = /[\x80-\xff]/.test(source) ? 'iu' : '';
  return { column: isWord ? 'words' : 'fields', pattern: `~${source}~${flags}`, isNegated: group[0]?.isNegated ?? false };
}

function actionPattern(group: readonly Term[]): string {
  const entities = valuesOf(group, 'entity');
  const actions = valuesOf(group, 'action').map((action) => actionName(action));
  const ids = valuesOf(group, 'vpid').map((id) => idPattern(id));
  const id = ids.length === 0 ? '' : `(?:${ids.join('|')})`;
  if (entities.length === 0 && actions.length === 0) return id;
  const entity = entities.length === 0 ? '' : `(?=${anyOf(entities)}/)`;
  return `\\t${entity}${actions.length === 0 ? '' : `(?=${actions.join('|')})`}${id === '' ? '' : `[^\\t\\n]*?${id}`}`;
}

/** `update`, `post/update` or `post/update/<id>`. */
function actionName(text: string): string {
  const parts = (text.includes('/') ? text : `*/${text}`).split('/');
  const name = (parts[1] ?? '').toLowerCase() === 'edit' ? 'update' : parts[1] ?? '';
  const id = parts.length > 2 ? `:${wildcard(parts.slice(2).join('/'), INSIDE)}${END}` : '';
  return `${wildcard(parts[0] ?? '', '[^/\\x1f\\t\\n]')}/${wildcard(name, INSIDE)}${END}${id}`;
}

/** A meta row names its owner's VPID in a tag. */
function idPattern(id: string): string {
  return `${isVpidInAnyCase(id) ? '[:=]' : `${END}:`}${wildcard(id, INSIDE)}${END}`;
}

function valuesOf(group: readonly Term[], operator: string): readonly string[] {
  return group.filter((term) => term.operator === operator).map((term) => term.value);
}

function anyOf(values: readonly string[]): string {
  return `(?:${values.map((value) => wildcard(value, INSIDE)).join('|')})`;
}

/** Pieces between two stars take their first chance, so that many stars cannot make the match take long. */
function wildcard(text: string, anyByte: string): string {
  const pieces = folded(text).replace(/\*+/g, '*').split('*').map((piece) => preg_quote(piece, '~'));
  return pieces.map((piece, index) => {
    if (index === 0) return piece;
    return index === pieces.length - 1 ? `${anyByte}*${piece}` : `(?>${anyByte}*?${piece})`;
  }).join('');
}
