import type { Command } from './command';
import { initCommand } from './commands/init';
import { rollbackCommand } from './commands/rollback';
import { statusCommand } from './commands/status';
import { undoCommand } from './commands/undo';
import { verifyCommand } from './commands/verify';

/** In the order of `--help`. */
export const COMMANDS: readonly Command[] = [
  initCommand,
  statusCommand,
  verifyCommand,
  undoCommand,
  rollbackCommand,
];
