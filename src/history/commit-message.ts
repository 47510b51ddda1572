/** One paragraph of a commit message. */
export interface Action {
  readonly scope: string;
  readonly name: string;
  /** A VPID, a natural key such as an option's name, or empty. */
  readonly id: string;
  readonly tags: ReadonlyMap<string, string>;
}

export interface CommitMessage {
  /** Without `[VP] `. */
  readonly sentence: string;
  readonly actions: readonly Action[];
  /** Empty in a commit that someone made by hand. */
  readonly environment: string;
}

/** The tag of an action that belongs to a site of a network other than the first. */
export const SITE_TAG = 'VP-Site-Id';

/** The scope of vpdb's own actions, such as `undo`. It is VersionPress's, whose histories can be imported. */
export const OWN_SCOPE = 'versionpress';

const MARK = '[VP] ';
const ACTION = 'VP-Action';
const ENVIRONMENT = 'X-VP-Environment';
const LONGEST_SENTENCE = 300;
const LONGEST_VALUE = 1000;

export function formatMessage(message: CommitMessage): string {
  let text = `${MARK}${oneLine(message.sentence, LONGEST_SENTENCE)}\n\n`;
  for (const action of message.actions) {
    const id = action.id === '' ? '' : `/${action.id}`;
    text += `${ACTION}: ${oneLine(`${action.scope}/${action.name}${id}`, LONGEST_VALUE)}\n`;
    for (const [tag, value] of action.tags) text += `${safeTagName(tag)}: ${oneLine(value, LONGEST_VALUE)}\n`;
    text += '\n';
  }
  return `${text}X-VP-Version: ${VPDB_VERSION}\n${ENVIRONMENT}: ${oneLine(message.environment, LONGEST_VALUE)}\n`;
}

/** Also reads VersionPress's messages, and those that people write. */
export function parseMessage(text: string): CommitMessage {
  const paragraphs = text.replaceAll('\r\n', '\n').split('\n\n');
  const subject = (paragraphs[0] ?? '').split('\n')[0] ?? '';
  const actions: Action[] = [];
  let environment = '';
  for (const paragraph of paragraphs.slice(1)) {
    const tags = new Map<string, string>();
    let action: string | null = null;
    for (const line of paragraph.split('\n')) {
      const colon = line.indexOf(':');
      if (colon < 1) continue;
      const name = line.slice(0, colon);
      const value = line.slice(colon + 2);
      if (name === ENVIRONMENT) environment = value;
      else if (name === ACTION && action === null) action = value;
      else if (!name.startsWith('X-VP-')) tags.set(name, value);
    }
    if (action === null) continue;
    const parts = action.split('/');
    actions.push({ scope: parts[0] ?? '', name: parts[1] ?? '', id: parts.slice(2).join('/'), tags });
  }
  return { sentence: subject.startsWith(MARK) ? subject.slice(MARK.length) : subject, actions, environment };
}

/** Keeps a title from starting a line of its own, and so from posing as a trailer. */
function oneLine(text: string, longest: number): string {
  const line = text.slice(0, longest * 2).replace(/(?:[\x00-\x1f\x7f]|\xc2\x85|\xe2\x80[\xa8\xa9])+/g, ' ');
  if (line.length <= longest) return line;
  return `${line.slice(0, longest).replace(/[\xc0-\xff][\x80-\xbf]*$/, '')}...`;
}

function safeTagName(tag: string): string {
  const name = tag.replace(/[^\w-]/g, '-');
  return name === '' || /^(?:vp-action$|x-vp-)/i.test(name) ? `Tag-${name}` : name;
}
