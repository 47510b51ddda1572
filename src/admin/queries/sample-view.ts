import type { QueryGroup } from '../../insight/query-group';
import { type Content, type Html, join, tag } from '../html';
import { link, timeTag } from '../page/widgets';
import { numberText, t } from '../words';
import { millisecondsText } from './query-tables';
import { queriesUrl } from './queries-url';

/** One run of a pattern, with its backtrace. */
export function sampleView(group: QueryGroup, component: string): Html {
  const sample = group.sample;
  const facts = [
    fact(t('Fingerprint'), tag('code', {}, group.fingerprint)),
    fact(t('SQL'), tag('code', {}, sample.sql)),
    sample.error === '' ? null : fact(t('Error'), sample.error),
    fact(t('Time'), millisecondsText(sample.time)),
    fact(t('Rows'), numberText(sample.rows)),
    fact(t('Caller'), tag('code', {}, sample.caller)),
    fact(t('Component'), sample.component),
    fact(t('Request'), join([sample.address, timeTag(Math.floor(sample.startedAt / 1000))], ', ')),
  ];
  const frames = sample.backtrace.map((frame) =>
    tag(
      'li',
      {},
      tag('code', {}, frame.function),
      ' ',
      frame.file === '' ? null : tag('span', { class: 'description' }, `${frame.file}:${frame.line}`),
    ),
  );
  return tag(
    'div',
    { class: 'vpdb-queries' },
    tag('p', {}, link(queriesUrl('', component, ''), t('Back to the list'))),
    tag('h2', {}, sample.error === '' ? t('The slowest run') : t('The last run that failed')),
    tag('table', { class: 'widefat striped' }, tag('tbody', {}, join(facts))),
    tag('h2', {}, t('Backtrace')),
    tag('ol', {}, join(frames)),
  );
}

function fact(label: string, value: Content): Html {
  return tag('tr', {}, tag('th', { scope: 'row' }, label), tag('td', {}, value));
}
