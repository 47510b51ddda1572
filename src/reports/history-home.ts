import { otherHome } from '../capture/queue/home';
import type { Recorder } from '../capture/recorder';
import { Ledger } from '../database/ledger';
import { basePrefix } from '../history/tracker';
import { switchSetting } from '../platform/settings';

/** With several servers, the one that keeps the history, unless that is this one. */
export function historyElsewhere(recorder: Recorder): string | null {
  if (!switchSetting('VP_QUEUE', false)) return null;
  return otherHome(recorder.tracker(), Ledger.read(recorder.connections.site(), basePrefix(recorder.db)));
}
