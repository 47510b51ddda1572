import { COMMON_OPTIONS, spelling } from './arguments';
import type { Command, Option } from './command';

export function overview(program: string, commands: readonly Command[]): string {
  const list = twoColumns(commands.map((command) => [`${command.name} ${command.operands ?? ''}`.trim(), command.summary]));
  return `vpdb ${VPDB_VERSION}: version control for the WordPress database\n\nUsage: ${program} <command> [options]\n\n`
    + `Commands:\n${list}\n\nOptions of every command:\n${optionList(COMMON_OPTIONS)}\n\n`
    + `Exit codes: 0 done; 1 refused, drift or failure; 2 usage.\nFor one command: ${program} <command> --help`;
}

export function commandHelp(program: string, command: Command): string {
  const details = command.details === undefined ? '' : `\n\n${command.details}`;
  const common = COMMON_OPTIONS.filter((option) => !command.options.some((own) => own.name === option.name));
  const options = [...command.options, ...common];
  return `Usage: ${usage(program, command)}\n\n${command.summary}${details}\n\nOptions:\n${optionList(options)}`;
}

export function usage(program: string, command: Command): string {
  const options = command.options.map((option) => (option.isRequired === true ? spelling(option) : `[${spelling(option)}]`));
  return [program, command.name, command.operands ?? '', ...options].filter((part) => part !== '').join(' ');
}

function optionList(options: readonly Option[]): string {
  return twoColumns(options.map((option) => [spelling(option), option.help]));
}

function twoColumns(rows: readonly (readonly string[])[]): string {
  let width = 0;
  for (const row of rows) width = Math.max(width, (row[0] ?? '').length);
  return rows.map((row) => `  ${(row[0] ?? '').padEnd(width)}  ${row[1] ?? ''}`).join('\n');
}
