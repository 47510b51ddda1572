// Small pieces of wp-admin's markup.
import { type Content, type Html, join, tag } from '../html';
import { dateText, numberText, t } from '../words';
import { PAGE_SLUG, type Parameter } from './address';

export type NoticeKind = 'success' | 'info' | 'warning' | 'error';

/** Stays where it is printed; WordPress moves other notices under the page's title. */
export function notice(kind: NoticeKind, message: Content, ...details: Content[]): Html {
  return tag('div', { class: `notice notice-${kind} inline` }, tag('p', {}, message), join(details));
}

/** Without an address, the content alone. */
export function link(url: string | null, content: Content): Html {
  return url === null ? join([content]) : tag('a', { href: url }, content);
}

export function bulletList(items: readonly Content[]): Html | null {
  return items.length === 0 ? null : tag('ul', { class: 'ul-disc' }, join(items.map((item) => tag('li', {}, item))));
}

export function hiddenField(name: string, value: string): Html {
  return tag('input', { type: 'hidden', name, value });
}

/** Leads to the page, with `place` in its address beside the form's own fields. */
export function getForm(place: readonly Parameter[], ...children: Content[]): Html {
  const fields = place.filter(([, value]) => value !== '').map(([name, value]) => hiddenField(name, value));
  return tag('form', { method: 'get' }, hiddenField('page', PAGE_SLUG), join(fields), join(children));
}

/** Its receiver calls `isConfirmed` with the same action. */
export function postForm(url: string, action: string, ...children: Content[]): Html {
  return tag('form', { method: 'post', action: url }, hiddenField('_wpnonce', wp_create_nonce(action)), join(children));
}

export function timeTag(time: number): Html {
  return tag('time', { datetime: gmdate('c', time) }, dateText(time));
}

/** For a list whose length would be costly to count. */
export function pager(page: number, hasMore: boolean, urlOf: (page: number) => string): Html | null {
  if (page === 1 && !hasMore) return null;
  return tag(
    'nav',
    { class: 'vpdb-pager', 'aria-label': t('Pages') },
    page === 1 ? null : tag('a', { class: 'button', href: urlOf(page - 1) }, t('Previous page')),
    tag('span', {}, t('Page %s', numberText(page))),
    hasMore ? tag('a', { class: 'button', href: urlOf(page + 1) }, t('Next page')) : null,
  );
}
