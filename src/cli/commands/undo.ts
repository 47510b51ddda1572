import { Undo } from '../../apply/undo';
import { Applying, CONFLICT_OPTIONS } from '../applying';
import { type Command, DRY_RUN, FORMAT } from '../command';
import type { Invocation } from '../invocation';
import { pinnedCommits, revert } from '../reverting';

export const undoCommand: Command = {
  name: 'undo',
  summary: 'Take back the changes of some commits, and keep later ones.',
  details: 'In a conflict, "ours" is the site as it is now, and "theirs" is the value from before the commit.',
  operands: '<commit>...',
  options: [DRY_RUN, ...CONFLICT_OPTIONS, FORMAT],
  needsHistory: true,
  run: (call) => undo(call),
};

function undo(call: Invocation): number {
  const applying = new Applying(call);
  const operation = new Undo(call.recorder(), pinnedCommits(call), applying.revertOptions());
  return revert(call, applying, operation);
}
