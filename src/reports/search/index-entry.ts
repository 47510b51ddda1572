import type { WalkedCommit } from '../../git/commit-frontier';
import type { Repository } from '../../git/repository';
import { type Action, type CommitMessage, parseMessage, OWN_SCOPE, SITE_TAG } from '../../history/commit-message';
import { DATABASE_FOLDER } from '../../store/checkout';
import { changedFiles } from '../commit-changes';
import { validUtf8 } from '../valid-utf8';
import { tagKey } from './query';

/**
 * What the index holds of a commit. Both texts are one line of valid UTF-8, with ASCII in lower case, and `END` after
 * each of their parts.
 */
export interface IndexEntry {
  readonly id: string;
  readonly time: number;
  /** Where words are looked for: the sentence, then the actions' keys and the tags' values. */
  readonly words: string;
  /** `@name`, `@email` and `environment=…`; then after a tab each action, as `scope/name`, `:id` and `tag=value`. */
  readonly fields: string;
}

export const END = '\x1f';

const MOST_FILES = 5000;
const LONGEST_TEXT = 20000;

export function indexEntry(repository: Repository, walked: WalkedCommit): IndexEntry {
  const commit = walked.commit;
  const message = parseMessage(commit.message);
  const version = /^X-VP-Version: (.*)$/m.exec(commit.message)?.[1] ?? '';
  const words = new Set([message.actions.length === 0 ? commit.message.slice(0, LONGEST_TEXT) : message.sentence]);
  let fields = END + joined([`@${commit.author.name}`, `@${commit.author.email}`, `environment=${message.environment}`, `version=${version}`]);
  for (const action of message.actions) {
    fields += `\t${actionFields(action)}`;
    for (const value of [action.id, ...action.tags.values()]) {
      if (value !== '' && !isVpidInAnyCase(value)) words.add(value);
    }
  }
  if (commit.parents.length === 1 && !namesItsEntities(message)) fields += fileFields(repository, walked.id);
  return { id: walked.id, time: commit.author.time, words: folded(joined([...words])), fields: folded(fields) };
}

export function isVpidInAnyCase(text: string): boolean {
  return text.length === 32 && strspn(text, '0123456789abcdefABCDEF') === 32;
}

/** Case outside ASCII is left to PCRE, which knows all of Unicode. */
export function folded(text: string): string {
  return /[\x80-\xff]/.test(text) ? validUtf8(text).replace(/[A-Z]+/g, (letters) => letters.toLowerCase()) : text.toLowerCase();
}

function actionFields(action: Action): string {
  const parts = [`${action.scope}/${action.name === 'edit' ? 'update' : action.name}`, `:${action.id}`];
  for (const [tag, value] of action.tags) parts.push(`${tagKey(tag)}=${value}`);
  if (!action.tags.has(SITE_TAG)) parts.push(`${tagKey(SITE_TAG)}=1`);
  return joined(parts);
}

/** An undo, a commit made by hand or a very big one has to be found by its files. */
function namesItsEntities(message: CommitMessage): boolean {
  return message.actions.some((action) => action.scope !== OWN_SCOPE) && !/ more files?$/.test(message.sentence);
}

function fileFields(repository: Repository, id: string): string {
  let fields = '';
  let count = 0;
  for (const file of changedFiles(repository, id)) {
    count++;
    if (count > MOST_FILES) break;
    if (!file.path.startsWith(`${DATABASE_FOLDER}/`) || !file.path.endsWith('.ini')) continue;
    const name = file.path.slice(file.path.lastIndexOf('/') + 1, -4).replace(/~[0-9a-f]+$/, '');
    fields += `\t${joined(['', `:${rawurldecode(name)}`])}`;
  }
  return fields;
}

function joined(parts: readonly string[]): string {
  return parts.join('\x00').replace(/(?:[\x01-\x20\x7f]|\xc2\xa0)+/g, ' ').replaceAll('\x00', END) + END;
}
