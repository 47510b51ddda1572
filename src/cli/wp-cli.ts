import { findCommand, parseArguments, spelling } from './arguments';
import { type Command, DONE } from './command';
import { COMMANDS } from './command-table';
import { usage } from './help';
import { prepareWordPress, reportFailure, runCommand } from './run-command';

const PROGRAM = 'wp vp';

/** @php Vpdb\Cli\CommandGroup */
export class CommandGroup extends WpCliNamespace {}

/** Offers the command table as `wp vp`. */
export function joinWpCli(): void {
  const words = WP_CLI.get_runner().arguments;
  const wanted = (words[0] ?? '') === 'vp' ? findCommand(COMMANDS, words.slice(1)) : null;
  addGroup('vp', 'Version control for the database.');
  const names = COMMANDS.map((command) => command.name);
  for (const group of new Set(names.filter((name) => name.includes(' ')).map((name) => name.split(' ')[0] ?? ''))) {
    const members = names.filter((name) => name.startsWith(`${group} `)).map((name) => name.slice(group.length + 1));
    addGroup(`vp ${group}`, `One of: ${members.join(', ')}.`);
  }
  for (const command of COMMANDS) {
    const handler = (operands: readonly string[], options: PhpArray): void => invoke(command, operands, options);
    WP_CLI.add_command(`vp ${command.name}`, handler, { shortdesc: command.summary, longdesc: manual(command) });
  }
  try {
    if (wanted === null) return;
    // Under VP_DISABLED there is no `$wpdb` yet.
    require_wp_db();
    prepareWordPress(wanted);
  } catch (error) {
    WP_CLI.halt(reportFailure(error, PROGRAM, wanted));
  }
}

function addGroup(name: string, summary: string): void {
  WP_CLI.add_command(name, 'Vpdb\\Cli\\CommandGroup', { shortdesc: summary });
}

/** WP-CLI gets no synopsis, so that our own parser judges the arguments, with the same errors and exit codes. */
function manual(command: Command): string {
  const options = command.options.map((option) => `${spelling(option)}\n: ${option.help}`).join('\n\n');
  const details = command.details === undefined ? '' : `${command.details}\n\n`;
  return `${details}## USAGE\n\n${usage(PROGRAM, command)}${options === '' ? '' : `\n\n## OPTIONS\n\n${options}`}`;
}

function invoke(command: Command, operands: readonly string[], options: PhpArray): void {
  const words = command.name.split(' ');
  for (const [name, value] of options) {
    if (typeof value === 'boolean') words.push(value ? `--${name}` : `--no-${name}`);
    else if (typeof value === 'string' || typeof value === 'number') words.push(`--${name}=${value}`);
  }
  let status: number;
  try {
    const parsed = parseArguments(command, [...words, '--', ...operands.filter((operand) => operand !== '--')]);
    status = runCommand(parsed, PROGRAM, boolval(WP_CLI.get_config('quiet')));
  } catch (error) {
    status = reportFailure(error, PROGRAM, command);
  }
  if (status !== DONE) WP_CLI.halt(status);
}
