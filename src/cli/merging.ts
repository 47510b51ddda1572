import { Merge } from '../apply/remote/merge';
import { isAncestor, mergeBase } from '../git/ancestry';
import { APPLIED } from '../history/heads';
import type { Applying } from './applying';
import { catchUp } from './catch-up';
import { DONE } from './command';
import type { Invocation } from './invocation';

export const SIDES = 'In a conflict, "ours" is this site and "theirs" is the incoming history.';

/** What `pull` and `apply-changes` share. `action` names the merge commit. */
export function mergeCommit(call: Invocation, applying: Applying, commit: string, action: string): number {
  const recorder = call.recorder();
  catchUp(recorder, call.console);
  const repository = recorder.tracker().store.repository();
  const applied = repository.refs.read(APPLIED) ?? '';
  if (isAncestor(repository, commit, applied)) {
    if (call.console.format !== 'table') call.console.table([], []);
    call.console.line('The site is up to date.');
    return DONE;
  }
  if (mergeBase(repository, applied, commit) === null) {
    call.console.warn(
      'The two histories share no commit. The rows of both are kept, and every value that differs is a conflict.',
    );
  }
  const options = { actingUserId: get_current_user_id(), onProgress: applying.listener() };
  const merge = new Merge(recorder, commit, action, options, applying.chooser());
  const status = applying.carryOut(
    () => merge.preview(),
    () => merge.run(),
  );
  for (const twin of merge.twins())
    call.console.note(`Both sides have the ${twin.table.entity} with ${twin.key}. They count as one.`);
  return status;
}
