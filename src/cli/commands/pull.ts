import { rememberAddress } from '../../apply/remote/remote-choice';
import { Applying, CONFLICT_OPTIONS } from '../applying';
import { type Command, DRY_RUN, FORMAT } from '../command';
import type { Invocation } from '../invocation';
import { mergeCommit, SIDES } from '../merging';
import { fetchFrom, FROM, remoteAddress } from '../remote-option';

export const pullCommand: Command = {
  name: 'pull',
  summary: "Merge another environment's history into this site.",
  details: SIDES,
  options: [FROM, DRY_RUN, ...CONFLICT_OPTIONS, FORMAT],
  needsHistory: true,
  run: (call) => pull(call),
};

function pull(call: Invocation): number {
  const applying = new Applying(call);
  const address = remoteAddress(call, 'from');
  const commit = fetchFrom(call, address);
  if (!call.isDryRun()) rememberAddress(call.recorder().tracker().store, 'from', address);
  return mergeCommit(call, applying, commit, 'pull');
}
