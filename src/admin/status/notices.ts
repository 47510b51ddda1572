import { Ledger } from '../../database/ledger';
import { UnsafeDefinitionsError } from '../../history/session';
import { basePrefix } from '../../history/tracker';
import { messageOf } from '../../platform/errors';
import { readFile, replaceFile } from '../../platform/files';
import { maySeeHistory } from '../../reports/access';
import { lastRecovery } from '../../reports/recovery';
import { type Html, join, tag } from '../html';
import { PAGE_SLUG, pageUrl, queryText } from '../page/address';
import { link, postForm } from '../page/widgets';
import { currentRecorder } from '../site-history';
import { t } from '../words';
import { type Check, definitionsCheck, faultCheck, recoveryCheck, unfinishedSnapshotCheck } from './checks';

export const DISMISS_ACTION = 'vpdb-dismiss-recovery';
const DISMISSED_FILE = 'recovery-dismissed';

/** Runs on every page of wp-admin, so it costs one query and the cached definitions, and leaves the rest to the Status tab. */
export function printNotices(): void {
  if (!maySeeHistory() || (queryText('page') === PAGE_SLUG && queryText('tab') === 'status')) return;
  echo(
    join(
      troubles()
        .filter((check) => check.level !== 'good')
        .map((check) => noticeFor(check)),
    ).markup,
  );
}

/** For everyone: it is kept in the store, where it makes no commit. */
export function dismissRecovery(): void {
  replaceFile(currentRecorder().tracker().store.workFile(DISMISSED_FILE), `${time()}`);
}

function troubles(): readonly Check[] {
  const checks: Check[] = [];
  let fault = '';
  try {
    const recorder = currentRecorder();
    const ledger = Ledger.read(recorder.connections.site(), basePrefix(recorder.db));
    fault = ledger?.get('fault') ?? '';
    if (ledger !== null && ledger.get('stage') !== '') checks.push(unfinishedSnapshotCheck(ledger.getNumber('progress'), 0));
    const tracker = recorder.tracker();
    const recovery = lastRecovery(ledger);
    if (recovery !== null) {
      const dismissed = parseInt(readFile(tracker.store.workFile(DISMISSED_FILE)) ?? '0', 10);
      if (recovery.time > dismissed) checks.push(recoveryCheck(recovery.time, recovery.message));
    }
    if (tracker.definitions().unsafe) fault = new UnsafeDefinitionsError().message;
    checks.push(definitionsCheck(tracker.definitions().problems));
  } catch (error) {
    if (fault === '') fault = messageOf(error);
  }
  return [faultCheck(fault === '' ? null : fault), ...checks];
}

function noticeFor(check: Check): Html {
  const statusUrl = pageUrl(['tab', 'status']);
  const dismissal = tag('p', {}, tag('button', { type: 'submit', class: 'button' }, t('Dismiss')));
  return tag(
    'div',
    { class: `notice notice-${check.level === 'critical' ? 'error' : 'warning'} vpdb-notice` },
    tag('p', {}, tag('strong', {}, `${check.finding}.`), ' ', link(statusUrl, t("See history's status"))),
    check.details,
    check.id === 'recovery' ? postForm(statusUrl, DISMISS_ACTION, dismissal) : null,
  );
}
