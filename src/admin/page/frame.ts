import { messageOf } from '../../platform/errors';
import { Request } from '../../proxy/request';
import { requireHistoryHere } from '../../reports/history-home';
import { historyCapability } from '../../reports/access';
import { type Html, join, tag } from '../html';
import { t } from '../words';
import { PAGE_SLUG, pageUrl, parentMenu, queryText } from './address';
import { STYLES } from './styles';
import { type Tab, tabs } from './tabs';
import { notice } from './widgets';

/** The History page: its menu entry, title and tabs. */
export class Frame {
  private page: Html | null = null;

  /** WordPress fires neither hook for a user without the capability. */
  addToMenu(): void {
    const print = (): void => echo(this.page?.markup ?? '');
    const hook = add_submenu_page(parentMenu(), t('History'), t('History'), historyCapability(), PAGE_SLUG, print);
    if (hook !== false) add_action(`load-${hook}`, () => this.load());
  }

  private load(): void {
    wp_enqueue_style('revisions');
    wp_add_inline_style('revisions', STYLES);
    const all = tabs();
    const current = all.find((tab) => tab.slug === queryText('tab')) ?? all[0];
    if (current === undefined) return;
    this.page = tag(
      'div',
      { class: 'wrap vpdb' },
      tag('h1', { class: 'wp-heading-inline' }, t('History')),
      tag('hr', { class: 'wp-header-end' }),
      tag(
        'nav',
        { class: 'nav-tab-wrapper wp-clearfix', 'aria-label': t('Sections of the history') },
        join(all.map((tab) => tabLink(tab, tab.slug === current.slug))),
      ),
      contentOf(current),
    );
  }
}

function tabLink(tab: Tab, isCurrent: boolean): Html {
  const look = isCurrent ? 'nav-tab nav-tab-active' : 'nav-tab';
  return tag('a', { class: look, href: pageUrl(['tab', tab.slug]), 'aria-current': isCurrent ? 'page' : null }, tab.title);
}

function contentOf(tab: Tab): Html {
  const open = tab.open;
  try {
    if (tab.slug === tabs()[0]?.slug) requireHistoryHere(() => Request.current?.recorder() ?? null);
    return open();
  } catch (error) {
    return notice('error', messageOf(error));
  }
}
