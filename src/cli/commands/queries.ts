import { isLogOn } from '../../insight/log-switch';
import type { QueryGroup, Tally } from '../../insight/query-group';
import { QueryReport } from '../../insight/report';
import { type Command, DONE, FORMAT, UsageError } from '../command';
import type { Invocation } from '../invocation';
import type { Cell } from '../tables';
import { printableLine } from '../terminal-text';
import { counted, localTime } from '../wording';
import { logState } from './query-log';

const TABLE_ROWS = 25;
const BAR_WIDTH = 10;
const LONGEST_FINGERPRINT = 160;
const FIGURES: readonly string[] = ['count', 'total_us', 'mean_us', 'p95_us', 'max_us', 'rows', 'errors', 'repeats'];
const SHOWN_FIGURES: readonly string[] = ['count', 'total ms', 'mean ms', 'p95 ms', 'errors', 'repeats', 'share'];

export const queriesCommand: Command = {
  name: 'queries',
  summary: 'Show the logged queries, by fingerprint or by component.',
  details: 'With the hash of a row, or its start, show one of its queries with the backtrace.',
  operands: '[<hash>]',
  options: [
    { name: 'by', value: 'fingerprint|component', help: 'What to group by. Default: fingerprint.' },
    {
      name: 'only',
      value: 'slow|failing|repeated',
      help: 'Only patterns that took 50 ms or more, failed, or ran twice alike in a request.',
    },
    { name: 'component', value: '<name>', help: 'Only the queries of core, or of one such as plugin:akismet.' },
    { name: 'limit', value: '<rows>', help: `The most rows to show. Default: ${TABLE_ROWS} in a table, otherwise all.` },
    FORMAT,
  ],
  onlyReports: true,
  run: (call) => showQueries(call),
};

function showQueries(call: Invocation): number {
  const hash = call.operands[0];
  const isByComponent = call.option('by') === 'component';
  if (isByComponent && call.has('only'))
    throw new UsageError('--only picks fingerprints, so it does not go with --by=component.');
  const limit = call.count('limit', call.console.format === 'table' ? TABLE_ROWS : PHP_INT_MAX);
  const report = QueryReport.read(call.recorder(), call.option('component'));
  if (report.unreadable > 0)
    call.console.warn(`Passed over ${counted(report.unreadable, 'record')}: damaged, or written under another key.`);
  if (hash !== undefined) {
    showSample(call, findGroup(report, hash));
    return DONE;
  }
  const rows = isByComponent ? showComponents(call, report, limit) : showGroups(call, report, limit);
  if (call.console.format === 'table') call.console.line(summary(call, report, rows, limit));
  return DONE;
}

/** Gives the number of rows before the limit. */
function showGroups(call: Invocation, report: QueryReport, limit: number): number {
  const all = report.groups(call.option('only'));
  const groups = all.slice(0, limit);
  if (call.console.format === 'table') {
    call.console.table(
      ['hash', ...SHOWN_FIGURES, 'area', 'component', 'fingerprint'],
      groups.map((group): readonly Cell[] => [
        group.hash,
        ...shownFigures(group.tally, report.overall),
        areaOf(group),
        group.components()[0] ?? '',
        shortened(group.fingerprint),
      ]),
    );
  } else {
    const columns = ['hash', 'fingerprint', 'component', 'area', ...FIGURES, 'caller', 'error'];
    call.console.table(
      columns,
      groups.map((group): readonly Cell[] => [
        group.hash,
        group.fingerprint,
        group.components()[0] ?? '',
        areaOf(group),
        ...figures(group.tally),
        group.sample.caller,
        group.sample.error,
      ]),
    );
  }
  return all.length;
}

function showComponents(call: Invocation, report: QueryReport, limit: number): number {
  const all = report.components();
  const isTable = call.console.format === 'table';
  call.console.table(
    ['component', ...(isTable ? SHOWN_FIGURES : FIGURES)],
    all
      .slice(0, limit)
      .map(([name, tally]): readonly Cell[] => [name, ...(isTable ? shownFigures(tally, report.overall) : figures(tally))]),
  );
  return all.length;
}

function summary(call: Invocation, report: QueryReport, rows: number, limit: number): string {
  if (report.requests === 0) {
    const advice = isLogOn() ? '' : ` To start it: ${call.program} query-log enable`;
    return `No query has been logged. ${logState()}${advice}`;
  }
  const shown = rows > limit ? `Showing ${limit} of ${rows} rows. ` : '';
  const omitted = report.omitted > 0 ? `, besides ${report.omitted} that did not fit` : '';
  const queries = `${report.overall.count} ${report.overall.count === 1 ? 'query' : 'queries'}`;
  return `${rows === 0 ? 'None matches. ' : '\n'}${shown}${queries} in ${counted(report.requests, 'request')}${omitted}. ${logState()}`;
}

function findGroup(report: QueryReport, hash: string): QueryGroup {
  const groups = report.groups(null).filter((group) => group.hash.startsWith(hash.toLowerCase()));
  const group = groups[0];
  if (group === undefined) throw new Error(`No logged query has the hash "${hash}".`);
  if (groups.length > 1) throw new Error(`${groups.length} hashes start with "${hash}". Give more digits.`);
  return group;
}

function showSample(call: Invocation, group: QueryGroup): void {
  const sample = group.sample;
  const output = call.console;
  if (output.format === 'json') {
    output.json([
      {
        hash: group.hash,
        fingerprint: group.fingerprint,
        count: group.tally.count,
        component: sample.component,
        sql: sample.sql,
        started_at_ms: sample.startedAt,
        time_us: sample.time,
        rows: sample.rows,
        error: sample.error,
        request: sample.address,
        caller: sample.caller,
        backtrace: sample.backtrace,
      },
    ]);
    return;
  }
  const facts = new Map<string, string>([
    ['Fingerprint', group.fingerprint],
    ['Components', group.components().join(', ')],
    ['SQL', sample.sql],
    ['Request', `${sample.address}, ${localTime(Math.floor(sample.startedAt / 1000))}`],
    ['Time', `${milliseconds(sample.time)} ms`],
    ['Rows', `${sample.rows}`],
    ['Error', sample.error],
    ['Caller', `${sample.caller} (${sample.component})`],
  ]);
  for (const [label, value] of facts) if (value !== '') output.line(`${label}:`.padEnd(13) + printableLine(value));
  output.line('');
  output.table(
    ['function', 'file', 'line'],
    sample.backtrace.map((frame): readonly Cell[] => [frame.function, frame.file, frame.line]),
  );
}

function figures(tally: Tally): readonly Cell[] {
  return [tally.count, tally.total, tally.mean(), tally.p95(), tally.slowest, tally.rows, tally.failures, tally.repeats];
}

function shownFigures(tally: Tally, overall: Tally): readonly Cell[] {
  const bar = '#'.repeat(Math.round((tally.total * BAR_WIDTH) / Math.max(1, overall.total))).padEnd(BAR_WIDTH, '.');
  return [
    tally.count,
    milliseconds(tally.total),
    milliseconds(tally.mean()),
    milliseconds(tally.p95()),
    tally.failures,
    tally.repeats,
    bar,
  ];
}

function milliseconds(microseconds: number): string {
  return (microseconds / 1000).toFixed(2);
}

function areaOf(group: QueryGroup): string {
  return group.isAdmin ? 'admin' : 'front';
}

function shortened(text: string): string {
  return text.length > LONGEST_FINGERPRINT ? `${text.slice(0, LONGEST_FINGERPRINT - 3)}...` : text;
}
