import type { TreeConflict } from '../../apply/merge-trees';
import { MAIN_SITE } from '../../entities/entity-table';
import type { EntityNames } from '../diff/entity-names';
import { fieldName } from '../diff/field-view';
import { entityLabel } from '../diff/labels';
import { textDiff } from '../diff/text-diff';
import { excerpt, visibleText } from '../diff/visible-text';
import { type Html, join, tag } from '../html';
import { type Parameter, pageUrl } from '../page/address';
import { getForm, notice } from '../page/widgets';
import { counted, t } from '../words';

/** The choices travel in the address. */
const CONFLICTS_AT_ONCE = 40;

/** Asks for a side in each conflict. It changes nothing: the choices lead to the preview. */
export function conflictForm(conflicts: readonly TreeConflict[], names: EntityNames, place: readonly Parameter[]): Html {
  const summary = counted(
    '%s value has changed again since. Choose which version to keep.',
    '%s values have changed again since. Choose which version of each to keep.',
    conflicts.length,
  );
  const rest = conflicts.length - CONFLICTS_AT_ONCE;
  const forAll = (side: string, label: string): Html | null =>
    conflicts.length === 1 ? null : tag('a', { class: 'button', href: pageUrl(...place, ['prefer', side]) }, label);
  return getForm(
    place,
    notice('warning', summary),
    join(conflicts.slice(0, CONFLICTS_AT_ONCE).map((conflict) => conflictCard(conflict, names))),
    rest > 0 ? tag('p', {}, counted('%s more follows.', '%s more follow.', rest)) : null,
    tag(
      'p',
      { class: 'vpdb-buttons' },
      tag('button', { type: 'submit', class: 'button button-primary' }, t('Continue')),
      forAll('ours', t('Keep all current versions')),
      forAll('theirs', t('Restore all earlier versions')),
      tag('a', { href: pageUrl() }, t('Cancel')),
    ),
  );
}

function conflictCard(conflict: TreeConflict, names: EntityNames): Html {
  const siteId = names.history.catalog.tableAt(conflict.file)?.siteId ?? MAIN_SITE;
  const title = visibleText(excerpt(conflict.title === '' ? conflict.entityId : conflict.title, 0, 200));
  const heading = `vpdb-conflict-${conflict.id}`;
  const isWhole = conflict.field === '';
  const gone = isWhole ? t('(deleted)') : t('(no value)');
  const side = (value: string | null): string => (value === null ? gone : names.readable(value, siteId));
  return tag(
    'section',
    { class: 'vpdb-card', role: 'radiogroup', 'aria-labelledby': heading },
    tag(
      'header',
      { id: heading },
      tag('h3', {}, `${entityLabel(conflict.entity)}: ${title}`),
      isWhole ? null : fieldName(conflict.field, conflict.path, names, siteId),
    ),
    tag(
      'div',
      { class: 'vpdb-card-body' },
      tag(
        'div',
        { class: 'vpdb-sides' },
        choice(conflict, 'ours', t('Keep the current version')),
        choice(conflict, 'theirs', t('Restore the earlier version')),
      ),
      textDiff(side(conflict.ours), side(conflict.theirs)),
    ),
  );
}

function choice(conflict: TreeConflict, side: string, label: string): Html {
  const button = tag('input', { type: 'radio', name: `choices[${conflict.id}]`, value: side, required: '' });
  return tag('label', { class: `vpdb-${side}` }, button, label);
}
