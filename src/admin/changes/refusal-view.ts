import { BrokenReferenceError, type NamedRow, type RefusedError } from '../../apply/refusals';
import { isVpid } from '../../formats/portable-text';
import { entityLabel, fieldLabel } from '../diff/labels';
import { excerpt, visibleText } from '../diff/visible-text';
import { editUrl } from '../edit-links';
import { format, type Html, join, tag } from '../html';
import { bulletList, link, notice } from '../page/widgets';
import type { SiteHistory } from '../site-history';
import { numberText, t } from '../words';

/** What is in the way, with links to where it can be put right. */
export function refusalView(refusal: RefusedError, history: SiteHistory): Html {
  const opening = tag('strong', {}, t('This cannot be done, and nothing was changed.'));
  if (!(refusal instanceof BrokenReferenceError)) return notice('error', opening, tag('p', {}, visibleText(refusal.message)));
  const items = refusal.references.map((item) =>
    format(
      t('%1$s needs %2$s (%3$s)'),
      rowLink(item.source, history),
      rowLink(item.target, history),
      visibleText(fieldLabel(item.field)),
    ),
  );
  if (refusal.total > items.length) items.push(join([t('and %s more', numberText(refusal.total - items.length))]));
  const advice = t('Some items would refer to others that no longer exist. Change or remove them first, or undo them together.');
  return notice('error', opening, tag('p', {}, advice), bulletList(items));
}

function rowLink(named: NamedRow, history: SiteHistory): Html {
  const row = isVpid(named.id) ? history.rowOf(named.id) : null;
  const url = row !== null && row.exists ? editUrl(row.table.entity, row.id, row.table.siteId) : null;
  const title = visibleText(excerpt(named.title === '' ? (row?.id ?? named.id) : named.title, 0, 200));
  return format(t('%1$s "%2$s"'), entityLabel(named.entity), link(url, title));
}
