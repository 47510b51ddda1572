import { readStatus } from '../../reports/status';
import { type Html, join, tag } from '../html';
import { isConfirmed, pageUrl, redirectTo } from '../page/address';
import { currentRecorder } from '../site-history';
import { t } from '../words';
import { allChecks, type Check } from './checks';
import { DISMISS_ACTION, dismissRecovery } from './notices';

export function statusTab(): Html {
  if (isConfirmed(DISMISS_ACTION)) {
    dismissRecovery();
    redirectTo(pageUrl(['tab', 'status']));
  }
  const status = readStatus(currentRecorder());
  return join([
    tag('table', { class: 'widefat striped vpdb-status' }, tag('tbody', {}, join(allChecks(status).map((check) => row(check))))),
    tag('p', { class: 'description' }, t('vpdb %1$s, environment "%2$s"', status.version, status.environment)),
  ]);
}

function row(check: Check): Html {
  const icon = check.level === 'good' ? 'yes-alt' : 'warning';
  return tag(
    'tr',
    { id: `vpdb-${check.id}` },
    tag('th', { scope: 'row' }, check.topic),
    tag(
      'td',
      {},
      tag('span', { class: `dashicons dashicons-${icon} vpdb-${check.level}`, 'aria-hidden': 'true' }),
      check.level === 'good' ? null : tag('span', { class: 'screen-reader-text' }, t('Needs attention:')),
      tag('strong', {}, check.finding),
      check.details,
    ),
  );
}
