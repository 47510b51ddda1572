import type { Command } from './command';
import { initCommand } from './commands/init';
import { statusCommand } from './commands/status';
import { verifyCommand } from './commands/verify';

/** In the order of `--help`. */
export const COMMANDS: readonly Command[] = [
  initCommand,
  statusCommand,
  verifyCommand,
];
