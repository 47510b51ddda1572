import { push } from '../../apply/remote/push';
import type { RemoteAddress } from '../../apply/remote/remote-address';
import { chooseAddress, openRemote } from '../../apply/remote/remote-choice';
import { claimHome, lockDatabase, NotHomeError, usesQueue } from '../../capture/queue/home';
import type { Recorder } from '../../capture/recorder';
import { walkCommits } from '../../git/ancestry';
import { parseMessage } from '../../history/commit-message';
import { APPLIED, MAIN } from '../../history/heads';
import { Deadline } from '../../platform/deadline';
import { messageOf } from '../../platform/errors';
import { LONG_WAIT_MILLISECONDS } from '../../store/store';
import { catchUp } from '../catch-up';
import { type Command, DONE, UsageError } from '../command';
import type { Invocation } from '../invocation';
import { shortId } from '../wording';

const PAUSE_MICROSECONDS = 1000000;
const AUDIT_MILLISECONDS = 500;
const AUDIT_EVERY = 10;

export const commitCommand: Command = {
  name: 'commit',
  summary: 'Commit everything that is pending, delayed rows too.',
  details: 'Changes that went past $wpdb are not pending, since nothing has seen them: use verify --fix for those.',
  options: [
    { name: 'watch', help: 'Keep running, and commit what is queued every second. Delayed rows wait for their time.' },
    { name: 'push', value: '<url>', help: 'Push the commits there, as `push` does.' },
    { name: 'take-over', help: 'With VP_QUEUE: keep the history on this server from now on, because the other one is gone.' },
  ],
  run: (call) => commit(call),
};

function commit(call: Invocation): number {
  const recorder = call.recorder();
  if (call.has('take-over')) takeOver(recorder);
  const address = call.has('push') ? chooseAddress(recorder.tracker().store, 'to', call.option('push')) : null;
  if (call.has('watch')) return watch(call, recorder, address);
  const before = head(recorder);
  catchUp(recorder, call.console);
  recorder.exclusively((turn) => turn.committer.commitDelayed(PHP_INT_MAX));
  if (printCommits(call, recorder, before) === before) call.console.line('Nothing is pending.');
  pushTo(recorder, address);
  return DONE;
}

/** It outlasts a fault, which it reports once. It ends when the history has moved, or with its database connection. */
function watch(call: Invocation, recorder: Recorder, address: RemoteAddress | null): number {
  let printed = head(recorder);
  let pushed: string | null = null;
  let lastFault = '';
  call.console.note('Watching for changes. Stop with Ctrl+C.');
  for (let round = 0; ; round++) {
    try {
      recorder.tracker().reload();
      catchUp(recorder, call.console);
      if (round % AUDIT_EVERY === 0)
        recorder.exclusively((turn) => turn.committer.audit(Deadline.inMilliseconds(AUDIT_MILLISECONDS)));
      printed = printCommits(call, recorder, printed);
      if (pushed !== printed) pushTo(recorder, address);
      pushed = printed;
      lastFault = '';
    } catch (error) {
      if (error instanceof NotHomeError) throw error;
      recorder.connections.site().select('SELECT 1');
      if (messageOf(error) !== lastFault) call.console.warn(messageOf(error));
      lastFault = messageOf(error);
    }
    usleep(PAUSE_MICROSECONDS);
  }
}

function pushTo(recorder: Recorder, address: RemoteAddress | null): void {
  const store = recorder.tracker().store;
  if (address !== null) push(store.repository(), head(recorder) ?? '', openRemote(store, address), address.shown, false);
}

function takeOver(recorder: Recorder): void {
  const tracker = recorder.tracker();
  if (!usesQueue(tracker)) throw new UsageError('--take-over is for sites that define VP_QUEUE.');
  const connection = recorder.connections.site();
  const lock = lockDatabase(tracker, connection, LONG_WAIT_MILLISECONDS);
  if (lock === null) throw new Error('Another server is still committing. Stop it first.');
  try {
    claimHome(tracker, connection, true);
  } finally {
    lock.release();
  }
}

/** A store that has just been cloned has only `main`. */
function head(recorder: Recorder): string | null {
  const refs = recorder.tracker().store.repository().refs;
  return refs.read(APPLIED) ?? refs.read(MAIN);
}

/** Gives the newest commit. */
function printCommits(call: Invocation, recorder: Recorder, since: string | null): string | null {
  const newest = head(recorder);
  const made = newest === null ? [] : [...walkCommits(recorder.tracker().store.repository(), newest, since)].toReversed();
  for (const walked of made) call.console.line(`${shortId(walked.id)}  ${parseMessage(walked.commit.message).sentence}`);
  return newest;
}
