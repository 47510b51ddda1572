import { NotHomeError, otherHome } from '../capture/queue/home';
import type { Recorder } from '../capture/recorder';
import { Ledger } from '../database/ledger';
import { basePrefix } from '../history/tracker';
import { switchSetting } from '../platform/settings';

/** With several servers, the one that keeps the history, unless that is this one. */
export function historyElsewhere(recorder: Recorder): string | null {
  if (!switchSetting('VP_QUEUE', false)) return null;
  return otherHome(recorder.tracker(), Ledger.read(recorder.connections.site(), basePrefix(recorder.db)));
}

/** Throws on a server that only queues changes. Without a recorder, vpdb is disabled and shows whatever store it finds. */
export function requireHistoryHere(recorder: () => Recorder | null): void {
  const found = switchSetting('VP_QUEUE', false) ? recorder() : null;
  const home = found === null ? null : historyElsewhere(found);
  if (home !== null) throw new NotHomeError(home);
}
