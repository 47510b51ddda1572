import { withoutEscapes } from '../../formats/portable-text';
import type { FileChange } from '../../git/tree-diff';
import { changedEntity, changedFiles } from '../../reports/commit-changes';
import { resolveCommit } from '../../reports/resolve-commit';
import { type LoggedCommit, readLoggedCommit, searchCommits } from '../../reports/search-commits';
import { validUtf8 } from '../../reports/valid-utf8';
import { EntityNames } from '../diff/entity-names';
import { valueChanges } from '../diff/value-changes';
import { excerpt } from '../diff/visible-text';
import { queryWithin } from '../scope';
import { currentRecorder, SiteHistory } from '../site-history';
import { Paging } from './paging';
import { requestedSite, textParameter } from './parameters';

interface ActionItem {
  readonly scope: string;
  readonly name: string;
  readonly id: string;
  readonly tags: unknown;
}

interface CommitItem {
  readonly id: string;
  readonly parents: readonly string[];
  readonly date: string;
  readonly date_gmt: string;
  readonly author: { readonly name: string; readonly email: string };
  readonly environment: string;
  readonly message: string;
  readonly actions: readonly ActionItem[];
}

interface FieldItem {
  readonly field: string;
  readonly path: string;
  readonly kind: string;
  readonly before: string | null;
  readonly after: string | null;
}

interface ChangeItem {
  readonly kind: string;
  readonly file: string;
  readonly entity: string;
  readonly site: number | null;
  readonly id: string;
  readonly title: string;
  readonly fields: readonly FieldItem[];
  readonly shortened: boolean;
}

export const DATE_FORMAT = 'Y-m-d\\TH:i:s';
/** A page of a hundred files has to fit in memory. */
const LONGEST_VALUE = 100000;
const MOST_FIELDS = 500;

export function listCommits(request: WP_REST_Request): WP_REST_Response | WP_Error {
  const paging = new Paging(request);
  const query = queryWithin(requestedSite(request), textParameter(request, 'search'));
  const result = searchCommits(currentRecorder().tracker().store, query, paging.offset, paging.size);
  const response = paging.respond(
    result.commits.map((entry) => ({ ...commitItem(entry), applied: !entry.isWaiting })),
    result.total,
  );
  if (!result.isComplete && response instanceof WP_REST_Response) response.header('X-VP-Incomplete', '1');
  return response;
}

export function showCommit(request: WP_REST_Request): WP_REST_Response | WP_Error {
  const history = new SiteHistory();
  const repository = history.repository;
  const entry = readLoggedCommit(repository, resolveCommit(repository, textParameter(request, 'id')));
  const names = EntityNames.atCommit(history, entry.commit);
  const paging = new Paging(request);
  const changes: ChangeItem[] = [];
  let total = 0;
  for (const file of changedFiles(repository, entry.id)) {
    if (total >= paging.offset && changes.length < paging.size) changes.push(changeItem(file, names));
    total++;
  }
  return paging.respond({ ...commitItem(entry), changes }, total);
}

function commitItem(entry: LoggedCommit): CommitItem {
  const author = entry.commit.author;
  const local = wp_date(DATE_FORMAT, author.time);
  return {
    id: entry.id,
    parents: entry.commit.parents,
    date: local === false ? '' : local,
    date_gmt: gmdate(DATE_FORMAT, author.time),
    author: { name: validUtf8(author.name), email: validUtf8(author.email) },
    environment: validUtf8(entry.message.environment),
    message: validUtf8(entry.message.sentence),
    actions: entry.message.actions.map((action): ActionItem => {
      // An empty PHP array would become a list in JSON.
      const tags: unknown = action.tags.size === 0 ? new stdClass() : action.tags;
      return { scope: action.scope, name: action.name, id: action.id, tags };
    }),
  };
}

function changeItem(file: FileChange, names: EntityNames): ChangeItem {
  let kind = 'update';
  if (file.before === null) kind = 'create';
  if (file.after === null) kind = 'delete';
  const path = validUtf8(file.path);
  const plain: ChangeItem = {
    kind,
    file: path,
    entity: 'file',
    site: null,
    id: path,
    title: basename(path),
    fields: [],
    shortened: false,
  };
  const changed = changedEntity(names.history.repository, names.history.catalog, file);
  if (changed === null) return plain;
  const table = changed.table;
  const known: ChangeItem = { ...plain, entity: table.entity, site: table.siteId };
  const either = changed.after ?? changed.before;
  if (either === null || (changed.before === null && file.before !== null) || (changed.after === null && file.after !== null)) {
    return { ...known, shortened: true };
  }
  const fields: FieldItem[] = [];
  let room = 2 * LONGEST_VALUE;
  let shortened = false;
  for (const change of valueChanges(changed.before, changed.after)) {
    const before = change.before;
    const after = change.after;
    const isFull = room <= 0 || fields.length === MOST_FIELDS;
    if (isFull || Math.max(before?.length ?? 0, after?.length ?? 0) > LONGEST_VALUE) shortened = true;
    if (isFull) break;
    room -= (before?.length ?? 0) + (after?.length ?? 0);
    fields.push({
      field: shownValue(change.field) ?? '',
      path: change.path,
      kind: change.kind,
      before: shownValue(before),
      after: shownValue(after),
    });
  }
  return { ...known, id: shownValue(either.id) ?? '', title: names.titleOf(table, either), fields, shortened };
}

export function shownValue(value: string | null): string | null {
  return value === null ? null : validUtf8(excerpt(withoutEscapes(value), 0, LONGEST_VALUE));
}
