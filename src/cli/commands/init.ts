import { saveExistingFiles } from '../../history/files/existing-files';
import { APPLIED } from '../../history/heads';
import { catchUp } from '../catch-up';
import { type Command, DONE } from '../command';
import type { Invocation } from '../invocation';
import { shortId } from '../wording';

export const initCommand: Command = {
  name: 'init',
  summary: 'Take the first snapshot now, or finish it.',
  details:
    'Requests take it by themselves, a slice at a time. This is quicker on a big site.\n' +
    'The site stays usable meanwhile. If it is interrupted, run it again: it goes on where it stopped.',
  options: [{ name: 'uploads', help: 'Also commit the files of the attachments that are already there.' }],
  run: (call) => init(call),
};

function init(call: Invocation): number {
  const recorder = call.recorder();
  const store = recorder.tracker().store;
  const before = store.repository().refs.read(APPLIED);
  recorder.exclusively((turn) => saveExistingFiles(turn.committer.session(), call.has('uploads')));
  catchUp(recorder, call.console);
  const head = store.repository().refs.read(APPLIED) ?? '';
  if (before === null) call.console.line(`The first snapshot is complete: ${shortId(head)}.`);
  else if (head === before) call.console.line(`The site is already tracked. HEAD is ${shortId(head)}.`);
  else call.console.line(`The site is already tracked. Committed what history lacked: HEAD is ${shortId(head)}.`);
  call.console.line(`Store: ${store.path}`);
  return DONE;
}
