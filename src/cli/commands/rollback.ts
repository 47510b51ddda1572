import { Rollback } from '../../apply/rollback';
import { Applying } from '../applying';
import { type Command, DRY_RUN, FORMAT } from '../command';
import type { Invocation } from '../invocation';
import { pinnedCommits, revert } from '../reverting';

export const rollbackCommand: Command = {
  name: 'rollback',
  summary: 'Return the site to its state at a commit.',
  details: 'It makes a new commit, which can be undone. On a network, --site limits it to one site.',
  operands: '<commit>',
  options: [DRY_RUN, FORMAT],
  needsHistory: true,
  run: (call) => rollback(call),
};

function rollback(call: Invocation): number {
  const applying = new Applying(call);
  const operation = new Rollback(call.recorder(), pinnedCommits(call)[0] ?? '', applying.revertOptions());
  return revert(call, applying, operation);
}
