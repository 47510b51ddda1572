import { Rollback } from '../../apply/rollback';
import { Undo } from '../../apply/undo';
import { resolveCommit } from '../../reports/resolve-commit';
import { type LoggedCommit, readLoggedCommit } from '../../reports/search-commits';
import { type Html, join, tag } from '../html';
import { entityHistoryUrl, type Parameter, queryList, queryMap, queryText, redirectTo } from '../page/address';
import { bulletList, link, notice, timeTag } from '../page/widgets';
import { dashboardSite, revertOptions } from '../scope';
import { currentRecorder, SiteHistory } from '../site-history';
import { counted, t } from '../words';
import { commitPage } from './commit-page';
import { commitUrl, titleOf, undoPlace } from './entry';
import { RevertPage } from './revert-page';
import { timeline } from './timeline';

/** The timeline, or the page that the address leads to from there. */
export function changesTab(): Html {
  // The list's second menu of bulk actions is `action2`.
  const isUndo = queryText('action') === 'undo' || queryText('action2') === 'undo';
  if (isUndo && queryList('commits').length > 0) return undoPage(queryList('commits'));
  if (isUndo) return join([notice('warning', t('Select the changes to undo first.')), timeline()]);
  if (queryText('action') === 'rollback') return rollbackPage(queryText('commit'));
  if (queryText('commit') !== '') return commitPage(commitNamed(queryText('commit')));
  return queryText('entity') === '' ? timeline() : rowHistory(queryText('entity'), queryText('id'));
}

function undoPage(names: readonly string[]): Html {
  const entries = names.map((name) => commitNamed(name));
  const ids = entries.map((entry) => entry.id);
  const choices = queryMap('choices');
  const place: readonly Parameter[] = [
    ...undoPlace(ids),
    ...[...choices].map(([id, side]): Parameter => [`choices[${id}]`, side]),
    ['prefer', queryText('prefer')],
  ];
  const undo = new Undo(currentRecorder(), ids, revertOptions(dashboardSite(), choices, queryText('prefer')));
  const title = counted('Undo %s change', 'Undo %s changes', ids.length);
  const body = new RevertPage(undo, place, title).open();
  return join([tag('h2', {}, title), bulletList(entries.map((entry) => mention(entry))), body]);
}

function rollbackPage(name: string): Html {
  const entry = commitNamed(name);
  const rollback = new Rollback(currentRecorder(), entry.id, revertOptions(dashboardSite(), new Map<string, string>(), ''));
  const body = new RevertPage(
    rollback,
    [
      ['action', 'rollback'],
      ['commit', entry.id],
    ],
    t('Roll back'),
  ).open();
  return join([
    tag('h2', {}, t('Roll back')),
    tag('p', {}, t('Everything that happened after this change is taken back, including what visitors have added:')),
    bulletList([mention(entry)]),
    body,
  ]);
}

function rowHistory(entity: string, id: string): Html {
  const history = new SiteHistory();
  const table = history.catalog.table(entity, is_multisite() ? get_current_blog_id() : 1);
  const vpid = table !== null && /^\d{1,18}$/.test(id) ? history.vpidOf(table, parseInt(id, 10)) : '';
  if (table !== null && vpid !== '') redirectTo(entityHistoryUrl(table, vpid));
  return notice('info', t('History holds nothing about this item.'));
}

function commitNamed(name: string): LoggedCommit {
  const repository = currentRecorder().tracker().store.repository();
  return readLoggedCommit(repository, resolveCommit(repository, name));
}

function mention(entry: LoggedCommit): Html {
  return join([link(commitUrl(entry.id), titleOf(entry)), timeTag(entry.commit.author.time)], ', ');
}
