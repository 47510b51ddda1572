import { QueryError } from '../../reports/search/query';
import { searchCommits, type SearchResult } from '../../reports/search-commits';
import { format, Html, join, tag } from '../html';
import { networkPageUrl, pageNumber, pageUrl, queryText, redirectTo } from '../page/address';
import { getForm, link, notice } from '../page/widgets';
import { dashboardSite, queryWithin } from '../scope';
import { SiteHistory } from '../site-history';
import { t } from '../words';
import { ChangedThings } from './changed-things';
import { CommitTable, FOLD_SCRIPT } from './commit-table';
import { similarRuns } from './similar-runs';

const EXAMPLES: readonly string[] = [
  '"two words"',
  'author:ann',
  'date:>=2026-03',
  'entity:post',
  'action:delete',
  '-entity:option',
];

export function timeline(): Html {
  const query = queryText('s').trim();
  // The list's form sends its own fields along, which would pile up in the address.
  if (queryText('_wp_http_referer') !== '' && queryText('action') !== 'undo')
    redirectTo(pageUrl(['s', query], ['paged', queryText('paged')]));
  const history = new SiteHistory();
  const table = new CommitTable(query !== '');
  let result: SearchResult = { commits: [], total: 0, isComplete: true };
  let problem: Html | null = null;
  try {
    result = searchCommits(
      history.store,
      queryWithin(dashboardSite(), query),
      (pageNumber() - 1) * table.perPage(),
      table.perPage(),
    );
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    problem = notice('error', error.message);
  }
  // Someone who searches wants to see every match.
  const groups = query === '' ? similarRuns(result.commits) : result.commits.map((entry) => [entry]);
  table.fill(groups, new ChangedThings(history, result.commits), result.total);
  wp_add_inline_script('common', FOLD_SCRIPT);
  return join([
    problem,
    result.isComplete
      ? null
      : notice('info', t('Older changes are still being indexed. Reload the page to include more of them.')),
    searchForm(query),
    getForm(
      [['s', query]],
      Html.printedBy(() => table.display()),
    ),
    tag(
      'p',
      { class: 'description' },
      format(
        t('A search can combine words with terms such as %s'),
        join(
          EXAMPLES.map((term) => tag('code', {}, term)),
          ' ',
        ),
      ),
    ),
  ]);
}

function searchForm(query: string): Html {
  const scope =
    dashboardSite() === null
      ? null
      : format(t("These are this site's changes. See the %s."), link(networkPageUrl(['s', query]), t("network's history")));
  return tag(
    'div',
    { class: 'vpdb-toolbar' },
    tag('p', {}, join([scope, query === '' ? null : link(pageUrl(), t('Show all changes'))], ' ')),
    getForm(
      [],
      tag('label', { class: 'screen-reader-text', for: 'vpdb-search' }, t('Search history')),
      tag('input', { type: 'search', id: 'vpdb-search', name: 's', value: query }),
      tag('button', { type: 'submit', class: 'button' }, t('Search history')),
    ),
  );
}
