import { QueryReport, SELECTIONS } from '../../insight/report';
import { messageOf } from '../../platform/errors';
import { Request } from '../../proxy/request';
import { type Html, join, tag } from '../html';
import { queryText } from '../page/address';
import { notice } from '../page/widgets';
import { counted, t } from '../words';
import { handleLogForm, logControls } from './log-controls';
import { queriesUrl } from './queries-url';
import { componentTable, groupTable } from './query-tables';
import { sampleView } from './sample-view';

const STYLES = `
.vpdb-log-controls, .vpdb-log-controls form { display: flex; flex-wrap: wrap; gap: 8px; align-items: center; }
.vpdb-queries { clear: both; overflow-x: auto; }
.vpdb-queries .vpdb-figure { text-align: end; white-space: nowrap; font-variant-numeric: tabular-nums; }
.vpdb-queries code { background: none; padding: 0; white-space: pre-wrap; overflow-wrap: anywhere; }
.vpdb-queries td:first-child { min-width: 240px; }
.vpdb-queries progress { width: 90px; accent-color: var(--wp-admin-theme-color, #2271b1); }
`;

export function openQueries(): Html {
  const request = Request.current;
  if (request === null) return notice('warning', t('vpdb is paused, so no query is logged.'));
  // Looking at the log should not add to it.
  request.queryLog = null;
  wp_add_inline_style('revisions', STYLES);
  const problem = handleLogForm();
  return join([problem === null ? null : notice('error', problem), logControls(), reportView(request)]);
}

/** A log that cannot be read must leave the button that clears it in place. */
function reportView(request: Request): Html {
  const component = queryText('component');
  let report: QueryReport;
  try {
    report = QueryReport.read(request.recorder(), component === '' ? null : component);
  } catch (error) {
    return notice('error', messageOf(error));
  }
  const passedOver = counted(
    '%s record is damaged, or was written under another key.',
    '%s records are damaged, or were written under another key.',
    report.unreadable,
  );
  return join([report.unreadable === 0 ? null : notice('warning', passedOver), contents(report, component)]);
}

function contents(report: QueryReport, component: string): Html {
  if (report.requests === 0) return tag('p', {}, t('No query has been logged.'));
  const hash = queryText('query');
  if (hash !== '') {
    const group = report.group(hash);
    return group === null ? notice('warning', t('That query is no longer in the log.')) : sampleView(group, component);
  }
  const view = queryText('view');
  const totals = t(
    '%1$s in %2$s.',
    counted('%s query', '%s queries', report.overall.count),
    counted('%s request', '%s requests', report.requests),
  );
  return join([
    tag(
      'p',
      {},
      totals,
      component === ''
        ? null
        : join([' ', t('Only those of %s.', component), ' ', tag('a', { href: queriesUrl(view, '', '') }, t('Show all'))]),
    ),
    viewLinks(view, component),
    view === 'components'
      ? componentTable(report)
      : groupTable(report.groups(SELECTIONS.includes(view) ? view : null), report.overall, view, component),
  ]);
}

function viewLinks(current: string, component: string): Html {
  const views: readonly (readonly [string, string])[] = [
    ['', t('By fingerprint')],
    ['components', t('By component')],
    ['slow', t('Slow')],
    ['failing', t('Failing')],
    ['repeated', t('Repeated')],
  ];
  const items = views.map(([view, title], index) => {
    const isCurrent = view === current;
    const link = tag(
      'a',
      { href: queriesUrl(view, component, ''), class: isCurrent ? 'current' : null, 'aria-current': isCurrent ? 'page' : null },
      title,
    );
    return tag('li', {}, link, index === views.length - 1 ? null : ' |');
  });
  return tag('ul', { class: 'subsubsub' }, join(items, ' '));
}
