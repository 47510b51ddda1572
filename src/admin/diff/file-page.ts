import type { FileChange } from '../../git/tree-diff';
import { type Html, join, tag } from '../html';
import { type Parameter, pageNumber, pageUrl, queryText } from '../page/address';
import { pager } from '../page/widgets';
import { t } from '../words';
import type { EntityNames } from './entity-names';
import { entityView, rawView } from './file-view';

const FILES_A_PAGE = 20;

/** One page of a difference, by field or raw, as the address asks. Only that page's files are read. */
export function filePage(changes: Generator<FileChange>, names: EntityNames, place: readonly Parameter[]): Html {
  const isRaw = queryText('raw') !== '';
  const page = pageNumber();
  const cards: Html[] = [];
  let seen = 0;
  for (const change of changes) {
    seen++;
    if (seen > page * FILES_A_PAGE) break;
    if (seen > (page - 1) * FILES_A_PAGE) cards.push(isRaw ? rawView(change, names) : entityView(change, names));
  }
  if (seen === 0) return tag('p', {}, t('Nothing differs.'));
  const urlOf = (number: number, raw: boolean): string =>
    pageUrl(...place, ['raw', raw ? '1' : ''], ['paged', number === 1 ? '' : `${number}`]);
  return join([
    tag(
      'ul',
      { class: 'subsubsub vpdb-views' },
      tag('li', {}, viewLink(urlOf(page, false), t('Fields'), !isRaw), ' | '),
      tag('li', {}, viewLink(urlOf(page, true), t('Raw diff'), isRaw)),
    ),
    cards.length === 0 ? tag('p', {}, t('This page is past the last change.')) : join(cards),
    pager(page, seen > page * FILES_A_PAGE, (number) => urlOf(number, isRaw)),
  ]);
}

function viewLink(url: string, label: string, isCurrent: boolean): Html {
  return tag('a', { href: url, class: isCurrent ? 'current' : null, 'aria-current': isCurrent ? 'page' : null }, label);
}
