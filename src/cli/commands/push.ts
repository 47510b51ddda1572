import { push } from '../../apply/remote/push';
import { openRemote, rememberAddress } from '../../apply/remote/remote-choice';
import { APPLIED } from '../../history/heads';
import { catchUp } from '../catch-up';
import { type Command, DONE, DRY_RUN } from '../command';
import type { Invocation } from '../invocation';
import { remoteAddress, TO } from '../remote-option';
import { counted } from '../wording';

export const pushCommand: Command = {
  name: 'push',
  summary: "Publish this site's history to a Git remote or another site's store.",
  details: 'It moves the branch `main` there, and only forward. The other database changes when `apply-changes` runs on it.',
  options: [TO, DRY_RUN],
  needsHistory: true,
  run: (call) => publish(call),
};

function publish(call: Invocation): number {
  const recorder = call.recorder();
  const store = recorder.tracker().store;
  const address = remoteAddress(call, 'to');
  const remote = openRemote(store, address);
  catchUp(recorder, call.console);
  const repository = store.repository();
  const count = push(repository, repository.refs.read(APPLIED) ?? '', remote, address.shown, call.isDryRun());
  if (!call.isDryRun()) rememberAddress(store, 'to', address);
  if (count === 0) call.console.line(`${address.shown} is up to date.`);
  else call.console.line(`${call.isDryRun() ? 'Would push' : 'Pushed'} ${counted(count, 'commit')} to ${address.shown}.`);
  if (count > 0 && !call.isDryRun()) call.console.note('If that is the store of a site, run `apply-changes` on that site.');
  return DONE;
}
