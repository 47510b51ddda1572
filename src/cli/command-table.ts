import type { Command } from './command';
import { applyChangesCommand } from './commands/apply-changes';
import { commitCommand } from './commands/commit';
import { definitionsCheckCommand } from './commands/definitions-check';
import { definitionsListCommand } from './commands/definitions-list';
import { gcCommand } from './commands/gc';
import { importVersionPressCommand } from './commands/import-versionpress';
import { initCommand } from './commands/init';
import { logCommand } from './commands/log';
import { pullCommand } from './commands/pull';
import { pushCommand } from './commands/push';
import { restoreSiteCommand } from './commands/restore-site';
import { rollbackCommand } from './commands/rollback';
import { showCommand } from './commands/show';
import { queriesCommand } from './commands/queries';
import { clearQueryLogCommand, disableQueryLogCommand, enableQueryLogCommand } from './commands/query-log';
import { statusCommand } from './commands/status';
import { undoCommand } from './commands/undo';
import { uninstallCommand } from './commands/uninstall';
import { verifyCommand } from './commands/verify';

/** In the order of `--help`. */
export const COMMANDS: readonly Command[] = [
  initCommand,
  statusCommand,
  logCommand,
  showCommand,
  verifyCommand,
  undoCommand,
  rollbackCommand,
  commitCommand,
  gcCommand,
  definitionsListCommand,
  definitionsCheckCommand,
  enableQueryLogCommand,
  disableQueryLogCommand,
  clearQueryLogCommand,
  queriesCommand,
  uninstallCommand,
  pullCommand,
  pushCommand,
  applyChangesCommand,
  restoreSiteCommand,
  importVersionPressCommand,
];
