import { isVpid } from '../../formats/portable-text';
import { format, type Html, join, tag } from '../html';
import { t } from '../words';
import { type EntityNames, vpidsOf } from './entity-names';
import { fieldLabel } from './labels';
import { sideBySide, textDiff } from './text-diff';
import type { ValueChange } from './value-changes';
import { excerpt, visibleText } from './visible-text';

const MOST_LINKS = 50;

/** One value of an entity: its name, then both sides. */
export function fieldView(change: ValueChange, names: EntityNames, siteId: number): Html {
  return tag(
    'div',
    { class: 'vpdb-field' },
    tag(
      'div',
      { class: 'vpdb-field-name' },
      fieldName(change.field, change.path, names, siteId),
      change.kind === 'order' ? tag('div', {}, t('Order of the entries')) : null,
    ),
    tag('div', {}, change.kind === 'links' ? linkListDiff(change, names) : valueDiff(change, names, siteId)),
  );
}

export function fieldName(field: string, path: string, names: EntityNames, siteId: number): Html {
  const label = visibleText(excerpt(names.readable(fieldLabel(field), siteId), 0, 300));
  const place = path === '' ? null : tag('code', {}, visibleText(excerpt(names.readable(path, siteId), 0, 300)));
  return join([tag('strong', { title: visibleText(excerpt(field, 0, 300)) }, label), place], ' ');
}

function valueDiff(change: ValueChange, names: EntityNames, siteId: number): Html {
  const before = change.before;
  const after = change.after;
  if (isVpid(before ?? '') || isVpid(after ?? ''))
    return sideBySide(oneValue(before, names, siteId), oneValue(after, names, siteId));
  const old = before === null ? null : names.readable(before, siteId);
  const fresh = after === null ? null : names.readable(after, siteId);
  // Different bytes can read the same, such as the site's address and its marker.
  const diff = old === fresh ? textDiff(before, after) : textDiff(old, fresh);
  const oldTargets = vpidsOf(before ?? '');
  const newTargets = vpidsOf(after ?? '');
  const changed = [...onlyIn(newTargets, oldTargets), ...onlyIn(oldTargets, newTargets)];
  if (changed.length === 0) return diff;
  return join([diff, tag('p', { class: 'description' }, format(t('References that changed: %s'), linkList(changed, names)))]);
}

function oneValue(value: string | null, names: EntityNames, siteId: number): Html | null {
  if (value === null) return null;
  return isVpid(value) ? names.reference(value) : join([visibleText(excerpt(names.readable(value, siteId), 0, 1000))]);
}

function linkListDiff(change: ValueChange, names: EntityNames): Html {
  const before: readonly string[] = change.before === null ? [] : change.before.split('\n');
  const after: readonly string[] = change.after === null ? [] : change.after.split('\n');
  return sideBySide(linkList(onlyIn(before, after), names), linkList(onlyIn(after, before), names));
}

/** Each line starts with a VPID, or with the number of a missing row. */
function linkList(lines: readonly string[], names: EntityNames): Html | null {
  if (lines.length === 0) return null;
  const shown = lines.slice(0, MOST_LINKS);
  names.history.prefetch(vpidsOf(shown.join('\n')));
  const links = shown.map((line) =>
    isVpid(line.slice(0, 32))
      ? join([names.reference(line.slice(0, 32)), visibleText(line.slice(32))])
      : join([visibleText(line)]),
  );
  return join([join(links, ', '), lines.length > MOST_LINKS ? t('and %s more', `${lines.length - MOST_LINKS}`) : null], ' ');
}

function onlyIn(items: readonly string[], others: readonly string[]): readonly string[] {
  const known = new Set(others);
  return items.filter((item) => !known.has(item));
}
