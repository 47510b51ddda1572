import { clearLog, logCap, logSize } from '../../insight/log-file';
import { DEFAULT_EXPIRY, enableLog, parseExpiry, parseRate, rateText } from '../../insight/log-options';
import { logSettings, switchOff } from '../../insight/log-switch';
import { Store } from '../../store/store';
import { type Command, DONE, UsageError } from '../command';
import type { Invocation } from '../invocation';
import { localTime, readableSize } from '../wording';

export const enableQueryLogCommand: Command = {
  name: 'query-log enable',
  summary: 'Start logging queries with their backtraces.',
  options: [
    { name: 'sample', value: '<rate>', help: 'The share of requests to log, as 10% or 0.1. Default: all.' },
    { name: 'expires', value: '<time>', help: `Stop after this long: 90s, 30m, 2h or 7d. Default: ${DEFAULT_EXPIRY}.` },
  ],
  onlyReports: true,
  run: (call) => enable(call),
};

export const disableQueryLogCommand: Command = {
  name: 'query-log disable',
  summary: 'Stop logging queries, and keep what has been logged.',
  options: [],
  onlyReports: true,
  run: (call) => disable(call),
};

export const clearQueryLogCommand: Command = {
  name: 'query-log clear',
  summary: 'Delete the logged queries.',
  options: [],
  onlyReports: true,
  run: (call) => clear(call),
};

export function logState(): string {
  const settings = logSettings();
  if (settings === null) return 'The query log is off.';
  return `The query log is on for ${rateText(settings.rate)} of requests, until ${localTime(settings.expiresAt)}.`;
}

function enable(call: Invocation): number {
  const sample = call.option('sample') ?? '100%';
  const expires = call.option('expires') ?? DEFAULT_EXPIRY;
  const rate = parseRate(sample);
  const seconds = parseExpiry(expires);
  if (rate === null) throw new UsageError(`--sample takes a share above 0 and up to 100%, such as 10% or 0.1, not "${sample}".`);
  if (seconds === null)
    throw new UsageError(`--expires takes a time of up to 365d, such as 90s, 30m, 2h or 7d, not "${expires}".`);
  // A paused vpdb would log nothing, and this says why.
  call.recorder();
  enableLog(rate, seconds);
  call.console.line(`${logState()} It keeps the latest ${readableSize(logCap())}. To read it: ${call.program} queries`);
  return DONE;
}

function disable(call: Invocation): number {
  switchOff();
  call.console.line(logState());
  return DONE;
}

function clear(call: Invocation): number {
  const store = Store.find();
  const size = store === null ? 0 : logSize(store);
  if (store !== null) clearLog(store);
  const outcome = size === 0 ? 'No query has been logged.' : `Deleted ${readableSize(size)} of logged queries.`;
  call.console.line(`${outcome} ${logState()}`);
  return DONE;
}
