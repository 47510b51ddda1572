import type { EntityTable } from '../../entities/entity-table';
import type { EntityFile } from '../../formats/entity-file';
import { withoutEscapes } from '../../formats/portable-text';
import { SUBMODULE_MODE, type TreeEntry } from '../../git/tree';
import type { FileChange } from '../../git/tree-diff';
import { type Content, type Html, join, tag } from '../html';
import { entityHistoryUrl } from '../page/address';
import { link } from '../page/widgets';
import { siteName } from '../sites';
import { counted, sizeText, t } from '../words';
import { type EntityNames, LARGEST_FILE } from './entity-names';
import { fieldView } from './field-view';
import { entityLabel } from './labels';
import { textDiff } from './text-diff';
import { type ValueChange, valueChanges } from './value-changes';
import { visibleText } from './visible-text';

const MOST_FIELDS = 200;
const MOST_MARKUP = 500000;
/** Bookkeeping, which would crowd out what the author changed. */
const MINOR_FIELDS = /^(?:post_modified(?:_gmt)?|(?:post|comment)_date_gmt|guid|autoload|_edit_last#1)$/;
/** Of an entity that is created or deleted. */
const DEFAULT_VALUES: readonly string[] = ['', '0', '<null>'];

/** An entity field by field. Any other file, and an entity that cannot be read, as its text. */
export function entityView(change: FileChange, names: EntityNames): Html {
  const table = names.history.catalog.tableAt(change.path);
  if (table === null) return rawView(change, names);
  const before = change.before === null ? null : names.read(change.before.id);
  const after = change.after === null ? null : names.read(change.after.id);
  const file = after ?? before;
  const isUnreadable = (before === null && change.before !== null) || (after === null && change.after !== null);
  if (file === null || isUnreadable) return rawView(change, names);
  return card(change, heading(table, file, names), fields(table, before, after, names));
}

export function rawView(change: FileChange, names: EntityNames): Html {
  const title = tag('h3', {}, tag('code', {}, visibleText(change.path)));
  const before = textOf(change.before, names);
  const after = textOf(change.after, names);
  if ((before === null && change.before !== null) || (after === null && change.after !== null)) {
    const message = t('This file is larger than %s, too large to compare here. Git can show it.', sizeText(LARGEST_FILE));
    return card(change, title, tag('p', {}, message));
  }
  return card(change, title, before === after ? tag('p', {}, t('Only its permissions changed.')) : textDiff(before, after));
}

function textOf(entry: TreeEntry | null, names: EntityNames): string | null {
  if (entry === null) return null;
  if (entry.mode === SUBMODULE_MODE) return entry.id;
  return names.history.repository.objects.readUpTo(entry.id, LARGEST_FILE)?.data ?? null;
}

function card(change: FileChange, title: Html, body: Content): Html {
  let state = tag('span', { class: 'vpdb-badge' }, t('Changed'));
  if (change.before === null) state = tag('span', { class: 'vpdb-badge vpdb-added' }, t('Created'));
  if (change.after === null) state = tag('span', { class: 'vpdb-badge vpdb-deleted' }, t('Deleted'));
  return tag('section', { class: 'vpdb-card' }, tag('header', {}, state, title), tag('div', { class: 'vpdb-card-body' }, body));
}

function heading(table: EntityTable, file: EntityFile, names: EntityNames): Html {
  const type = file.fields.get('post_type') ?? null;
  const kind = entityLabel(table.entity === 'post' && typeof type === 'string' ? visibleText(type) : table.entity);
  const site =
    is_multisite() && !table.rules.definition.network ? tag('span', { class: 'description' }, siteName(table.siteId)) : null;
  return join([
    tag('h3', {}, `${kind}: `, link(names.urlOf(table, file.id), names.titleOf(table, file))),
    site,
    tag('a', { class: 'vpdb-card-link', href: entityHistoryUrl(table, withoutEscapes(file.id)) }, t('Its history')),
  ]);
}

function fields(table: EntityTable, before: EntityFile | null, after: EntityFile | null, names: EntityNames): Html {
  const major: Html[] = [];
  const minor: Html[] = [];
  let markup = 0;
  let unshown = 0;
  for (const change of valueChanges(before, after)) {
    if (major.length + minor.length >= MOST_FIELDS || markup > MOST_MARKUP) {
      unshown++;
      continue;
    }
    const view = fieldView(change, names, table.siteId);
    markup += view.markup.length;
    if (isMinor(change, before === null || after === null)) minor.push(view);
    else major.push(view);
  }
  if (major.length + minor.length === 0)
    return tag('p', {}, t('The values read the same. The raw diff shows how their storage differs.'));
  const summary = tag('summary', {}, counted('%s more field', '%s more fields', minor.length));
  return join([
    join(major),
    major.length === 0 || minor.length === 0 ? join(minor) : tag('details', {}, summary, join(minor)),
    unshown === 0 ? null : tag('p', {}, counted('%s more value is not shown.', '%s more values are not shown.', unshown)),
  ]);
}

function isMinor(change: ValueChange, isWholeEntity: boolean): boolean {
  return MINOR_FIELDS.test(change.field) || (isWholeEntity && DEFAULT_VALUES.includes(change.after ?? change.before ?? ''));
}
