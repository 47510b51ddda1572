import type { Command } from './command.ts';

const text = (value: unknown) => (typeof value === 'string' ? value : undefined);

// Each is loaded when it runs, since the parsers take a while.
export const commands = new Map<string, Command>([
  ['install', {
    argument: '<wordpress folder>',
    summary: 'Put db.php into a site, or upgrade it',
    options: {
      yes: { type: 'boolean', help: ['--yes', 'Move another db.php to db-parent.php without asking'] },
      'content-dir': { type: 'string', help: ['--content-dir=<folder>', "The site's wp-content, where it cannot be found"] },
    },
    run: async (path, options) => (await import('./install/install.ts')).install(path, text(options['content-dir']), options.yes === true),
  }],
  ['check', {
    argument: '<plugin folder>',
    summary: "Validate the definitions in a plugin's .versionpress folder",
    options: {},
    run: async (path) => (await import('./check/check.ts')).check(path),
  }],
  ['scaffold', {
    argument: '<dump.sql>',
    summary: 'Draft schema.yml from the tables of an SQL dump',
    options: {
      out: { type: 'string', help: ['--out=<plugin folder>', 'Write schema.yml and actions.yml to its .versionpress folder'] },
      only: { type: 'string', help: ['--only=<text>', 'Only the tables whose name holds this text'] },
      prefix: { type: 'string', help: ['--prefix=<prefix>', 'The table prefix, where the dump does not show it'] },
    },
    run: async (path, { out, only, prefix }) => (await import('./scaffold/scaffold.ts'))
      .scaffold(path, { out: text(out), only: text(only), prefix: text(prefix) }),
  }],
]);
