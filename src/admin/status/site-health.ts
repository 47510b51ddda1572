import { isCron } from '../../capture/request-origin';
import { readStatus } from '../../reports/status';
import { maySeeHistory } from '../../reports/access';
import { tag } from '../html';
import { pageUrl } from '../page/address';
import { link } from '../page/widgets';
import { currentRecorder } from '../site-history';
import { t } from '../words';
import { allChecks, type Check, type Level } from './checks';

interface TestResult {
  readonly test: string;
  readonly status: Level;
  /** Site Health prints it as text. */
  readonly label: string;
  readonly badge: { readonly label: string; readonly color: string };
  readonly description: string;
  readonly actions: string;
}

/** The filter `site_status_tests`. Cron runs the tests for the dashboard's count, and shows them to nobody. */
export function withHealthTests(tests: unknown): unknown {
  if (!is_array(tests) || !(isCron() || maySeeHistory())) return tests;
  const known = tests.get('direct');
  const direct = is_array(known) ? new Map(known) : new Map<string, unknown>();
  for (const check of allChecks(readStatus(currentRecorder()))) {
    direct.set(`vpdb_${check.id}`, { label: check.topic, test: (): TestResult => resultOf(check) });
  }
  const all = new Map(tests);
  all.set('direct', direct);
  return all;
}

function resultOf(check: Check): TestResult {
  return {
    test: `vpdb_${check.id}`,
    status: check.level,
    label: check.finding,
    badge: { label: t('History'), color: 'blue' },
    description: check.details.markup,
    actions: tag('p', {}, link(pageUrl(['tab', 'status']), t("See history's status"))).markup,
  };
}
