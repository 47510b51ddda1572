#!/usr/bin/env node
import { parseArgs } from 'node:util';
import type { Command } from './command.ts';
import { commands } from './commands.ts';
import { Refusal, UsageError } from './errors.ts';
import { readPackageFile } from './package-files.ts';

function describe(name: string, { argument, summary, options }: Command): string {
  const lines = Object.values(options).map(({ help: [usage, description] }) => `    ${usage.padEnd(26)}${description}`);
  return [`  vpdb ${name} ${argument}`, `    ${summary}.`, ...lines].join('\n');
}

const help = `Version control for the WordPress database, in one db.php file.

${[...commands].map(([name, command]) => describe(name, command)).join('\n\n')}

Exit codes: 0 done, 1 refused or failed, 2 wrong usage.
Once it is installed, a site has its own commands: php wp-content/db.php --help`;

function print(text: string): number {
  console.log(text);
  return 0;
}

async function main([name, ...args]: string[]): Promise<number> {
  if (name === undefined) throw new UsageError('Name a command: install, check or scaffold.');
  if (['--help', '-h', 'help'].includes(name)) return print(help);
  if (name === '--version') return print(JSON.parse(readPackageFile('package.json').toString()).version);
  const command = commands.get(name);
  if (command === undefined) throw new UsageError(`There is no command "${name}".`);
  const { values, positionals } = parseArgs({
    args, options: { ...command.options, help: { type: 'boolean', short: 'h' } }, allowPositionals: true,
  });
  if (values.help) return print(describe(name, command));
  const [path, ...extra] = positionals;
  if (!path || extra.length > 0) throw new UsageError(`${name} takes one argument: ${command.argument}`);
  return command.run(path, values);
}

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  const wrongUsage = error instanceof UsageError || code?.startsWith('ERR_PARSE_ARGS') === true;
  if (!wrongUsage && !(error instanceof Refusal) && syscall === undefined) throw error;
  console.error(`vpdb: ${message}${wrongUsage ? '\nSee vpdb --help.' : ''}`);
  process.exitCode = wrongUsage ? 2 : 1;
}
