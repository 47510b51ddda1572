import { expect, test } from 'vitest';
import { version } from '../../package.json';
import { vpdb } from './command.ts';

test('--help names every command, and a command explains its options', () => {
  expect(vpdb('--help')).toMatchObject({ status: 0, stdout: expect.stringMatching(/vpdb install[^]*vpdb check[^]*vpdb scaffold/) });
  expect(vpdb('install', '--help')).toMatchObject({ status: 0, stdout: expect.stringContaining('--yes') });
  expect(vpdb('--version').stdout).toBe(`${version}\n`);
});

test.each([
  [[], 'Name a command'],
  [['constructor'], 'no command "constructor"'],
  [['install'], '<wordpress folder>'],
  [['check', 'one', 'two'], 'one argument'],
  [['install', 'site', '--force'], '--force'],
  [['scaffold', 'dump.sql', '--prefix'], '--prefix'],
])('vpdb %j is wrong usage', (args, message) => {
  expect(vpdb(...args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});
