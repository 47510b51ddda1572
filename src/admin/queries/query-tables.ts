import type { QueryGroup, Tally } from '../../insight/query-group';
import type { QueryReport } from '../../insight/report';
import { type Content, type Html, join, tag } from '../html';
import { pageNumber } from '../page/address';
import { link, pager } from '../page/widgets';
import { numberText, t } from '../words';
import { queriesUrl } from './queries-url';

const PAGE_SIZE = 50;
const LONGEST_FINGERPRINT = 300;

export function groupTable(groups: readonly QueryGroup[], overall: Tally, view: string, component: string): Html {
  const page = pageNumber();
  const rows = groups.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE).map((group) => {
    const text =
      group.fingerprint.length > LONGEST_FINGERPRINT
        ? `${group.fingerprint.slice(0, LONGEST_FINGERPRINT)}...`
        : group.fingerprint;
    const origins = group.components().map((name) => link(queriesUrl(view, name, ''), name));
    const pattern = join([
      link(queriesUrl('', component, group.hash), tag('code', {}, text)),
      tag('p', { class: 'description' }, join([group.isAdmin ? t('wp-admin') : t('Front end'), ...origins], ', ')),
      group.sample.error === '' ? null : tag('p', {}, tag('strong', {}, group.sample.error)),
    ]);
    return row(pattern, group.tally, overall);
  });
  const urlOf = (other: number): string => `${queriesUrl(view, component, '')}&paged=${other}`;
  return join([table(t('Fingerprint'), rows), pager(page, groups.length > page * PAGE_SIZE, urlOf)]);
}

export function componentTable(report: QueryReport): Html {
  return table(
    t('Component'),
    report.components().map(([name, tally]) => row(link(queriesUrl('', name, ''), name), tally, report.overall)),
  );
}

export function millisecondsText(microseconds: number): string {
  return t('%s ms', (microseconds / 1000).toFixed(2));
}

function table(title: string, rows: readonly Html[]): Html {
  const figures = [t('Count'), t('Total'), t('Mean'), t('p95'), t('Errors'), t('Repeats')];
  const head = tag(
    'tr',
    {},
    tag('th', { scope: 'col' }, title),
    join(figures.map((name) => tag('th', { scope: 'col', class: 'vpdb-figure' }, name))),
    tag('th', { scope: 'col' }, t('Share of time')),
  );
  const body =
    rows.length > 0 ? join(rows) : tag('tr', {}, tag('td', { colspan: `${figures.length + 2}` }, t('No query matches.')));
  return tag(
    'div',
    { class: 'vpdb-queries' },
    tag('table', { class: 'widefat striped' }, tag('thead', {}, head), tag('tbody', {}, body)),
  );
}

function row(subject: Content, tally: Tally, overall: Tally): Html {
  const times = [tally.total, tally.mean(), tally.p95()].map((time) => millisecondsText(time));
  const figures = [numberText(tally.count), ...times, numberText(tally.failures), numberText(tally.repeats)];
  const whole = Math.max(1, overall.total);
  const share = `${((tally.total * 100) / whole).toFixed(1)}%`;
  return tag(
    'tr',
    {},
    tag('td', {}, subject),
    join(figures.map((figure) => tag('td', { class: 'vpdb-figure' }, figure))),
    tag('td', {}, tag('progress', { value: `${tally.total}`, max: `${whole}`, title: share, 'aria-label': share })),
  );
}
