import { changedFiles } from '../../reports/commit-changes';
import type { LoggedCommit } from '../../reports/search-commits';
import { EntityNames } from '../diff/entity-names';
import { filePage } from '../diff/file-page';
import { excerpt, visibleText } from '../diff/visible-text';
import { format, type Html, join, tag } from '../html';
import { pageUrl, queryText } from '../page/address';
import { link, notice, timeTag } from '../page/widgets';
import { SiteHistory } from '../site-history';
import { t } from '../words';
import { authorOf, commitUrl, rollbackUrl, shortId, titleOf, undoUrl } from './entry';

/** One commit: who made it and when, and what it changed against its first parent. */
export function commitPage(entry: LoggedCommit): Html {
  const history = new SiteHistory();
  const repository = history.repository;
  const parent = entry.commit.parents[0];
  const names = EntityNames.atCommit(history, entry.commit);
  return join([
    queryText('done') === '' ? null : notice('success', t('Done. This is what changed.')),
    tag('h2', {}, titleOf(entry)),
    facts(entry),
    handwrittenBody(entry),
    tag(
      'p',
      { class: 'vpdb-buttons' },
      parent === undefined ? null : tag('a', { class: 'button button-primary', href: undoUrl([entry.id]) }, t('Undo')),
      tag('a', { class: 'button', href: rollbackUrl(entry.id) }, t('Roll back to here')),
      link(pageUrl(), t('Back to all changes')),
    ),
    filePage(changedFiles(repository, entry.id), names, [['commit', entry.id]]),
  ]);
}

function facts(entry: LoggedCommit): Html {
  const environment = entry.message.environment;
  const merged = entry.commit.parents.slice(1).map((id) => link(commitUrl(id), shortId(id)));
  return tag(
    'p',
    { class: 'vpdb-facts' },
    tag('span', {}, authorOf(entry)),
    timeTag(entry.commit.author.time),
    environment === '' ? null : tag('span', {}, t('Environment: %s', visibleText(environment))),
    merged.length === 0 ? null : tag('span', {}, format(t('Merged in: %s'), join(merged, ', '))),
    tag('code', { title: entry.id }, shortId(entry.id)),
  );
}

/** vpdb's own messages hold nothing below the subject that the page does not show. */
function handwrittenBody(entry: LoggedCommit): Html | null {
  const message = entry.commit.message;
  const body = message.includes('\n') && entry.message.environment === '' ? message.slice(message.indexOf('\n')).trim() : '';
  return body === '' ? null : tag('p', { class: 'vpdb-message' }, visibleText(excerpt(body, 0, 10000)));
}
