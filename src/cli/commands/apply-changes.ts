import { countCommits } from '../../apply/remote/push';
import { APPLIED, MAIN } from '../../history/heads';
import { Applying, CONFLICT_OPTIONS } from '../applying';
import { catchUp } from '../catch-up';
import { type Command, DONE, DRY_RUN, FORMAT } from '../command';
import type { Invocation } from '../invocation';
import { mergeCommit, SIDES } from '../merging';
import { counted, shortId } from '../wording';

export const applyChangesCommand: Command = {
  name: 'apply-changes',
  summary: 'Apply the commits that were pushed into the store.',
  details: `They are merged with what the site has written since. ${SIDES}`,
  options: [DRY_RUN, ...CONFLICT_OPTIONS, { name: 'discard', help: 'Drop the pushed commits instead.' }, FORMAT],
  needsHistory: true,
  run: (call) => applyChanges(call),
};

function applyChanges(call: Invocation): number {
  const applying = new Applying(call);
  catchUp(call.recorder(), call.console);
  const refs = call.recorder().tracker().store.repository().refs;
  const pushed = refs.read(MAIN) ?? refs.read(APPLIED) ?? '';
  return call.has('discard') ? discard(call, pushed) : mergeCommit(call, applying, pushed, 'apply');
}

function discard(call: Invocation, pushed: string): number {
  const repository = call.recorder().tracker().store.repository();
  const count = countCommits(repository, pushed, repository.refs.read(APPLIED));
  if (count === 0) {
    call.console.line('No pushed commit is waiting.');
    return DONE;
  }
  const commits = counted(count, 'pushed commit');
  if (call.isDryRun()) {
    call.console.line(`This would drop ${commits}.`);
    return DONE;
  }
  call.console.confirm(`Drop ${commits}?`);
  const isDropped = call.recorder().exclusively(() => repository.refs.update(MAIN, repository.refs.read(APPLIED) ?? '', pushed));
  if (!isDropped) throw new Error('The branch main has moved in the meantime. Nothing was dropped.');
  call.console.line(`Dropped ${commits}. The branch main was at ${shortId(pushed)}.`);
  return DONE;
}
