import { Deadline } from '../../platform/deadline';
import type { IndexEffort } from '../../reports/search/commit-index';
import { QueryError } from '../../reports/search/query';
import { type FoundCommit, searchCommits, type SearchResult } from '../../reports/search-commits';
import { SITE } from '../arguments';
import { type Command, DONE, FORMAT, UsageError } from '../command';
import type { Invocation } from '../invocation';
import type { Cell } from '../tables';
import { actionText, exactTime, localTime, shortId } from '../wording';

const PAGE_SIZE = 25;
/** Commits are read this many at a time, however high the limit. */
const BATCH = 2000;

export const logCommand: Command = {
  name: 'log',
  operands: '[<query>...]',
  summary: 'List commits, newest first, or search them.',
  details:
    'A query has words, "phrases" and wild*cards; author:, date:, entity:, action:, vpid:, site: and any tag,\n' +
    'such as post-type:page. A leading - leaves matches out. For example: author:admin date:>=2026-03 -entity:option',
  options: [
    { name: 'limit', value: '<number>', help: `Commits on a page. Default: ${PAGE_SIZE} in a table, and all as JSON or CSV.` },
    { name: 'page', value: '<number>', help: 'The page to show. Default: 1.' },
    { ...SITE, help: 'On a network: only commits that touch this site.' },
    FORMAT,
  ],
  onlyReports: true,
  needsHistory: true,
  run: (call) => log(call),
};

function log(call: Invocation): number {
  const output = call.console;
  const isTable = output.format === 'table';
  const limit = call.count('limit', isTable || call.has('page') ? PAGE_SIZE : 999999999);
  const page = call.count('page', 1);
  const offset = (page - 1) * limit;
  const first = search(call, offset, Math.min(limit, BATCH));
  const columns = isTable
    ? ['commit', 'date', 'author', 'message']
    : ['hash', 'date', 'author', 'email', 'environment', 'message', 'actions'];
  const end = Math.min(first.total, offset + limit);
  output.longTable(columns, rows(call, first, offset, end));
  if (!isTable) return DONE;
  if (call.operands.some((word) => /^-(?:n|n?\d{1,3})$/.test(word))) {
    output.note('A word after one dash leaves out the commits that have it. For fewer commits, give --limit=<number>.');
  }
  if (first.total === 0) output.note(nothingFound(call));
  else if (offset >= first.total) output.note(`There is no page ${page}: the last is ${Math.ceil(first.total / limit)}.`);
  else if (end < first.total) output.note(`Commits ${offset + 1} to ${end} of ${first.total}. For more, add --page=${page + 1}.`);
  return DONE;
}

function nothingFound(call: Invocation): string {
  const word = call.operands[0];
  if (word === undefined) return call.has('site') ? 'No commit touches that site.' : 'History has no commit yet.';
  const hasLostQuotes = call.operands.length === 1 && word.includes(':') && requoted(word) !== word;
  return `No commit matches.${hasLostQuotes ? ` If that is one value, keep its quotes from the shell: '${requoted(word)}'` : ''}`;
}

function* rows(call: Invocation, first: SearchResult, offset: number, end: number): Generator<readonly Cell[]> {
  let result = first;
  let position = offset;
  while (result.commits.length > 0) {
    for (const found of result.commits) yield call.console.format === 'table' ? briefRow(found) : fullRow(found);
    position += result.commits.length;
    if (position >= end) return;
    // Commits that have landed since the start push the others down.
    const landed = search(call, 0, 0).total - first.total;
    result = search(call, position + landed, Math.min(end - position, BATCH));
  }
}

function search(call: Invocation, offset: number, limit: number): SearchResult {
  const site = call.option('site');
  // A lone argument is the whole query as it stands.
  const terms = call.operands.length === 1 ? call.operands : call.operands.map((word) => requoted(word));
  const query = [...terms, site === null ? '' : `site:${site}`].join(' ');
  const progress = call.console.progress('Indexing commits');
  const effort: IndexEffort = { deadline: Deadline.never(), onProgress: (done) => progress.update(done, 0) };
  try {
    return searchCommits(call.store(), query, offset, limit, effort);
  } catch (error) {
    if (error instanceof QueryError) throw new UsageError(error.message);
    throw error;
  } finally {
    progress.finish();
  }
}

/** The shell has taken the quotes from `author:"Ann Lee"`. */
function requoted(word: string): string {
  const parts = /^(-?(?:[a-z][\w-]*:)?)([^":]* [^":]*)$/i.exec(word);
  return parts === null ? word : `${parts[1] ?? ''}"${parts[2] ?? ''}"`;
}

function briefRow(found: FoundCommit): readonly Cell[] {
  const author = found.commit.author;
  return [
    shortId(found.id),
    localTime(author.time),
    author.name,
    found.message.sentence + (found.isWaiting ? ' (not applied yet)' : ''),
  ];
}

function fullRow(found: FoundCommit): readonly Cell[] {
  const author = found.commit.author;
  const actions = found.message.actions.map((action) => actionText(action)).join(' ');
  const message = found.message;
  return [found.id, exactTime(author.time), author.name, author.email, message.environment, message.sentence, actions];
}
