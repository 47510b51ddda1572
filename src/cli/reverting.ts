import type { Revert } from '../apply/revert';
import { resolveCommit } from '../reports/resolve-commit';
import type { Applying } from './applying';
import { catchUp } from './catch-up';
import type { Invocation } from './invocation';

// What `undo` and `rollback` share.

/** The operands as whole ids. The site goes on while the user reads the preview, and HEAD would move with it. */
export function pinnedCommits(call: Invocation): readonly string[] {
  catchUp(call.recorder(), call.console);
  const repository = call.recorder().tracker().store.repository();
  return call.operands.map((name) => resolveCommit(repository, name));
}

/** Gives the exit code. */
export function revert(call: Invocation, applying: Applying, operation: Revert): number {
  if (call.has('site') && is_multisite()) {
    call.console.line(`Only site ${call.count('site', 1)} is changed. Other sites, users and network settings stay as they are.`);
  }
  return applying.carryOut(
    () => operation.preview(),
    () => operation.run(),
  );
}
