import { describeProblem } from '../../definitions/problem';
import { Request } from '../../proxy/request';
import { whyStandingAside } from '../../proxy/stand-aside';
import { readStatus, type Status } from '../../reports/status';
import { type Command, DONE, FORMAT } from '../command';
import type { Invocation } from '../invocation';
import { printableLine } from '../terminal-text';
import { counted, localTime, readableSize } from '../wording';

const LABEL_WIDTH = 24;

export const statusCommand: Command = {
  name: 'status',
  summary: 'Show the state of history, and what needs attention.',
  options: [FORMAT],
  onlyReports: true,
  run: (call) => showStatus(call),
};

function showStatus(call: Invocation): number {
  const status = readStatus(Request.current?.recorder() ?? null);
  const output = call.console;
  if (output.format === 'json') {
    output.json(status);
  } else if (output.format === 'csv') {
    output.table(
      ['name', 'value'],
      [...facts(status, call.program)].map(([label, values]) => [label, values.join('\n')]),
    );
  } else {
    for (const [label, values] of facts(status, call.program)) {
      const lines = values.map((value) => printableLine(value)).join(`\n${' '.repeat(LABEL_WIDTH)}`);
      output.line(`${label}:`.padEnd(LABEL_WIDTH) + (values.length === 0 ? 'none' : lines));
    }
  }
  return DONE;
}

function facts(status: Status, program: string): ReadonlyMap<string, readonly string[]> {
  const lines = new Map<string, readonly string[]>();
  const store = status.store;
  lines.set('State', [stateOf(status, program)]);
  if (status.fault !== null) lines.set('Fault', [status.fault]);
  if (status.recovery !== null) lines.set('Recovery', [`${localTime(status.recovery.time)}: ${status.recovery.message}`]);
  lines.set('Version', [status.version]);
  lines.set('Environment', [status.environment]);
  if (status.queuedRequests !== null) lines.set('Queued requests', [`${status.queuedRequests}`]);
  if (status.historyServer !== null) return lines;
  lines.set('Store', store === null ? [] : [store.path]);
  if (store === null) return lines;
  lines.set('Repository size', [`${readableSize(store.bytes)} in ${counted(store.files, 'file')}`]);
  lines.set('HEAD', store.head === null ? [] : [store.head]);
  lines.set(
    'Pushed commits',
    store.waitingCommits === 0 ? [] : [`${store.waitingCommits} waiting for: ${program} apply-changes`],
  );
  lines.set('Pending journals', [`${store.pendingJournals}`]);
  if (status.state === 'disabled') return lines;
  if (status.queuedTables.length > 0) lines.set('Tables to compare', status.queuedTables);
  const verified = status.lastVerification;
  lines.set('Last verification', [
    verified === null ? 'never' : `${localTime(verified.time)}, ${counted(verified.differences, 'difference')}`,
  ]);
  lines.set('Reconciled statements', [`${status.reconciledStatements}`]);
  lines.set('Uncovered tables', status.uncoveredTables);
  lines.set(
    'Definition errors',
    status.definitionErrors.map((problem) => describeProblem(problem)),
  );
  lines.set('Delayed changes', status.delayedKeys);
  lines.set('Frequently written', store.floodingKeys);
  return lines;
}

function stateOf(status: Status, program: string): string {
  if (status.state === 'disabled') return whyStandingAside() ?? 'disabled by VP_DISABLED; no change is recorded';
  if (status.historyServer !== null) return `queueing changes for the server that keeps the history: ${status.historyServer}`;
  if (status.snapshot !== null) {
    return `taking a snapshot, ${status.snapshot.done} of about ${status.snapshot.total} files done; to finish it: ${program} init`;
  }
  return status.state === 'tracking'
    ? 'tracking'
    : `not started; the first snapshot begins with the next request, or: ${program} init`;
}
