import { closestName } from '../definitions/suggestion';
import { type Command, type Option, UsageError, YES } from './command';

export const SITE: Option = { name: 'site', value: '<id>', help: 'On a network: the site to work on.' };
/** Every command takes these. */
export const COMMON_OPTIONS: readonly Option[] = [
  { name: 'url', value: '<url>', help: 'Load WordPress as for this address. On a network it picks the site.' },
  SITE,
  { name: 'path', value: '<folder>', help: 'The folder that holds wp-load.php, if it is not found.' },
  YES,
];

/** A command line that fits its command. */
export interface Arguments {
  readonly command: Command;
  readonly operands: readonly string[];
  /** Each option's values in order. A switch has an empty one. */
  readonly options: ReadonlyMap<string, readonly string[]>;
}

/** The words that are not options. `-word` is one, since it negates a search term. */
export function plainWords(words: readonly string[]): readonly string[] {
  const end = words.indexOf('--');
  return words.filter((word, index) => (end !== -1 && index > end) || !word.startsWith('--'));
}

export function findCommand(commands: readonly Command[], words: readonly string[]): Command | null {
  const plain = plainWords(words);
  return commands.find((command) => command.name === plain.slice(0, 2).join(' '))
    ?? commands.find((command) => command.name === (plain[0] ?? '')) ?? null;
}

export function unknownCommand(commands: readonly Command[], words: readonly string[]): UsageError {
  const plain = plainWords(words);
  const first = plain[0];
  if (first === undefined) return new UsageError('Name a command.');
  const names = commands.map((command) => command.name);
  const group = names.filter((name) => name.startsWith(`${first} `));
  if (group.length > 0 && plain.length === 1) return new UsageError(`Use one of: ${group.join(', ')}.`);
  const given = group.length > 0 ? plain.slice(0, 2).join(' ') : first;
  const closest = closestName(plain.slice(0, 2).join(' '), names) ?? closestName(given, names.map((name) => name.split(' ')[0] ?? ''));
  const advice = closest === null || closest === first ? '' : ` Did you mean "${closest}"?`;
  return new UsageError(`There is no command "${given}".${advice}`);
}

export function parseArguments(command: Command, words: readonly string[]): Arguments {
  const plain: string[] = [];
  const options = new Map<string, readonly string[]>();
  let hasEnded = false;
  for (let index = 0; index < words.length; index++) {
    const word = words[index] ?? '';
    if (hasEnded || !word.startsWith('--')) {
      plain.push(word);
    } else if (word === '--') {
      hasEnded = true;
    } else {
      const equals = word.indexOf('=');
      const option = optionNamed(command, equals === -1 ? word.slice(2) : word.slice(2, equals));
      let value: string | null = equals === -1 ? null : word.slice(equals + 1);
      if (value === null && option.value !== undefined && !(words[index + 1] ?? '--').startsWith('--')) {
        index++;
        value = words[index] ?? '';
      }
      options.set(option.name, [...(options.get(option.name) ?? []), checkedValue(option, value)]);
    }
  }
  for (const option of command.options) {
    if (option.isRequired === true && !options.has(option.name)) throw new UsageError(`${command.name} needs ${spelling(option)}.`);
  }
  const operands = plain.slice(command.name.split(' ').length);
  checkOperands(command, operands);
  return { command, operands, options };
}

export function spelling(option: Option): string {
  return option.value === undefined ? `--${option.name}` : `--${option.name}=${option.value}`;
}

/** The last one, if it is given twice. */
export function optionValue(parsed: Arguments, name: string): string | null {
  const values = parsed.options.get(name) ?? [];
  return values[values.length - 1] ?? null;
}

function optionNamed(command: Command, name: string): Option {
  const known = [...command.options, ...COMMON_OPTIONS];
  const option = known.find((candidate) => candidate.name === name);
  if (option !== undefined) return option;
  const closest = closestName(name, known.map((candidate) => candidate.name));
  throw new UsageError(`${command.name} has no option --${name}.${closest === null ? '' : ` Did you mean --${closest}?`}`);
}

function checkedValue(option: Option, value: string | null): string {
  const form = option.value;
  if (form === undefined) {
    if (value !== null) throw new UsageError(`--${option.name} takes no value.`);
    return '';
  }
  if (value === null || value === '') throw new UsageError(`--${option.name} needs a value: ${spelling(option)}.`);
  if (!form.includes('<') && !form.split('|').includes(value)) {
    throw new UsageError(`--${option.name} cannot be "${value}". Use one of: ${form.split('|').join(', ')}.`);
  }
  return value;
}

function checkOperands(command: Command, operands: readonly string[]): void {
  const forms = (command.operands ?? '').split(' ').filter((form) => form !== '');
  const missing = forms.filter((form) => !form.startsWith('['))[operands.length];
  if (missing !== undefined) throw new UsageError(`${command.name} needs ${missing.replace('...', '')}.`);
  const extra = operands[forms.length];
  if (extra !== undefined && !forms.some((form) => form.includes('...'))) {
    throw new UsageError(`${command.name} has no use for the argument "${extra}".`);
  }
}
