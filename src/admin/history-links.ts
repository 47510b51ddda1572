import { maySeeHistory } from '../reports/access';
import { tag } from './html';
import { pageUrl } from './page/address';
import { t } from './words';

/** The filters for a row's actions in the lists of posts, pages, media and users. The VPID is looked up after the click. */
export function withHistoryLink(actions: unknown, row: unknown): unknown {
  let url = '';
  if (row instanceof WP_Post && maySeeHistory()) url = pageUrl(['entity', 'post'], ['id', `${row.ID}`]);
  if (row instanceof WP_User && maySeeHistory()) url = pageUrl(['entity', 'user'], ['id', `${row.ID}`]);
  if (url === '' || !is_array(actions)) return actions;
  const all = new Map(actions);
  all.set('vpdb-history', tag('a', { href: url }, t('History')).markup);
  return all;
}
