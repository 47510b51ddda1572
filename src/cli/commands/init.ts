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
  const wasTracking = store.repository().refs.read(APPLIED) !== null;
  recorder.exclusively((turn) => saveExistingFiles(turn.committer.session(), call.has('uploads')));
  catchUp(recorder, call.console);
  const head = shortId(store.repository().refs.read(APPLIED) ?? '');
  call.console.line(wasTracking ? `The site is already tracked. HEAD is ${head}.` : `The first snapshot is complete: ${head}.`);
  call.console.line(`Store: ${store.path}`);
  return DONE;
}
