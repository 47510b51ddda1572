import { walkCommits } from '../../git/ancestry';
import { parseMessage } from '../../history/commit-message';
import { APPLIED } from '../../history/heads';
import { catchUp } from '../catch-up';
import { type Command, DONE } from '../command';
import type { Invocation } from '../invocation';
import { shortId } from '../wording';

export const commitCommand: Command = {
  name: 'commit',
  summary: 'Commit everything that is pending, delayed rows too.',
  details: 'Changes that went past $wpdb are not pending, since nothing has seen them: use verify --fix for those.',
  options: [],
  run: (call) => commit(call),
};

function commit(call: Invocation): number {
  const recorder = call.recorder();
  const repository = recorder.tracker().store.repository();
  const before = repository.refs.read(APPLIED);
  catchUp(recorder, call.console);
  recorder.exclusively((turn) => turn.committer.commitDelayed(PHP_INT_MAX));
  const after = repository.refs.read(APPLIED);
  const made = after === null ? [] : [...walkCommits(repository, after, before)].toReversed();
  for (const walked of made) call.console.line(`${shortId(walked.id)}  ${parseMessage(walked.commit.message).sentence}`);
  if (made.length === 0) call.console.line('Nothing is pending.');
  return DONE;
}
