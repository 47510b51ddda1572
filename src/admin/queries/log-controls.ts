import { clearLog, logCap, logSize } from '../../insight/log-file';
import { DEFAULT_EXPIRY, enableLog, parseExpiry, parseRate, rateText } from '../../insight/log-options';
import { logSettings, switchOff } from '../../insight/log-switch';
import { Store } from '../../store/store';
import { type Html, join, tag } from '../html';
import { isConfirmed, postedText, redirectTo } from '../page/address';
import { postForm } from '../page/widgets';
import { dateText, sizeText, t } from '../words';
import { queriesUrl } from './queries-url';

const ACTION = 'vpdb-query-log';

/** Ends the request with a redirect once a form has had its effect. Gives what was wrong with one that has not. */
export function handleLogForm(): string | null {
  if (!isConfirmed(ACTION)) return null;
  const wish = postedText('log');
  const store = Store.find();
  if (wish === 'enable') {
    const rate = parseRate(postedText('sample'));
    const seconds = parseExpiry(postedText('expires'));
    if (rate === null || seconds === null) return t('Choose a share of requests and a time from the lists.');
    enableLog(rate, seconds);
  }
  if (wish === 'disable') switchOff();
  if (wish === 'clear' && store !== null) clearLog(store);
  return redirectTo(queriesUrl('', '', ''));
}

export function logControls(): Html {
  const settings = logSettings();
  const store = Store.find();
  const size = store === null ? 0 : logSize(store);
  const state =
    settings === null
      ? t('The query log is off.')
      : t('The query log is on for %1$s of requests, until %2$s.', rateText(settings.rate), dateText(settings.expiresAt));
  const form = postForm(
    queriesUrl('', '', ''),
    ACTION,
    settings === null ? enableFields() : button('disable', t('Stop logging'), 'button'),
    size === 0 ? null : button('clear', t('Clear the log'), 'button'),
  );
  return join([
    tag('p', {}, state, ' ', size === 0 ? null : t('It takes %1$s of at most %2$s.', sizeText(size), sizeText(logCap()))),
    tag('div', { class: 'vpdb-log-controls' }, form),
  ]);
}

function enableFields(): Html {
  return join([
    choice(
      'sample',
      t('Share of requests'),
      [
        ['100%', '100%'],
        ['10%', '10%'],
        ['1%', '1%'],
        ['0.1%', '0.1%'],
      ],
      '100%',
    ),
    choice(
      'expires',
      t('Stop after'),
      [
        ['10m', t('10 minutes')],
        ['1h', t('1 hour')],
        ['1d', t('1 day')],
        ['7d', t('1 week')],
      ],
      DEFAULT_EXPIRY,
    ),
    button('enable', t('Start logging'), 'button button-primary'),
  ]);
}

function choice(name: string, label: string, options: readonly (readonly [string, string])[], chosen: string): Html {
  const id = `vpdb-${name}`;
  const entries = options.map(([value, title]) => tag('option', { value, selected: value === chosen ? '' : null }, title));
  return join([tag('label', { for: id }, label), tag('select', { id, name }, join(entries))]);
}

function button(wish: string, title: string, look: string): Html {
  return tag('button', { type: 'submit', name: 'log', value: wish, class: look }, title);
}
