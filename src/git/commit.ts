import { CorruptObjectError } from './errors';
import { checkedId, isObjectId } from './git-object';

export interface Signature {
  readonly name: string;
  readonly email: string;
  /** Seconds since 1970. */
  readonly time: number;
  /** Such as `+0000`. */
  readonly zone: string;
}

export interface Commit {
  readonly tree: string;
  readonly parents: readonly string[];
  readonly author: Signature;
  readonly committer: Signature;
  readonly message: string;
}

/** Bytes that Git does not allow are dropped from names and addresses; a NUL in the message becomes `\0`. */
export function formatCommit(commit: Commit): string {
  let text = `tree ${checkedId(commit.tree)}\n`;
  for (const parent of commit.parents) text += `parent ${checkedId(parent)}\n`;
  text += `author ${formatSignature(commit.author)}\ncommitter ${formatSignature(commit.committer)}\n`;
  return `${text}\n${commit.message.replaceAll('\x00', '\\0')}`;
}

/** Passes over headers that it has no use for, such as a signature. */
export function parseCommit(id: string, text: string): Commit {
  const blankLine = text.indexOf('\n\n');
  const parents: string[] = [];
  let author = '';
  let committer = '';
  for (const line of (blankLine === -1 ? text : text.slice(0, blankLine)).split('\n')) {
    if (line.startsWith('parent ') && author === '') parents.push(line.slice(7));
    else if (line.startsWith('author ') && author === '') author = line.slice(7);
    else if (line.startsWith('committer ') && committer === '') committer = line.slice(10);
  }
  const tree = text.slice(5, 45);
  if (!text.startsWith('tree ') || !isObjectId(tree)) throw new CorruptObjectError(id, 'it names no tree');
  const message = blankLine === -1 ? '' : text.slice(blankLine + 2);
  return { tree, parents, author: parseSignature(author), committer: parseSignature(committer), message };
}

function formatSignature(signature: Signature): string {
  const name = withoutDelimiters(signature.name);
  const zone = /^[+-][0-9]{4}$/.test(signature.zone) ? signature.zone : '+0000';
  return `${name === '' ? 'unknown' : name} <${withoutDelimiters(signature.email)}> ${Math.max(0, signature.time)} ${zone}`;
}

function withoutDelimiters(text: string): string {
  return withoutOuterSpaces(text.replace(/[<>]/g, '').replace(/[\x00-\x20]+/g, ' '));
}

function withoutOuterSpaces(text: string): string {
  const rest = text.slice(strspn(text, ' '));
  return rest.endsWith(' ') ? rest.slice(0, rest.length - 1) : rest;
}

function parseSignature(line: string): Signature {
  const open = line.indexOf('<');
  const close = line.lastIndexOf('>');
  if (open === -1 || close < open) return { name: line, email: '', time: 0, zone: '+0000' };
  const date = withoutOuterSpaces(line.slice(close + 1));
  const digits = strspn(date, '0123456789');
  const zone = date.slice(digits + 1);
  return {
    name: withoutOuterSpaces(line.slice(0, open)),
    email: line.slice(open + 1, close),
    time: digits === 0 || digits > 15 ? 0 : parseInt(date.slice(0, digits), 10),
    zone: zone.length === 5 ? zone : '+0000',
  };
}
