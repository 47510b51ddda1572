import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { devNull, tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, it } from 'vitest';
import { IgnoreRules } from '../../../src/history/files/ignore-rules.ts';

const root = mkdtempSync(join(tmpdir(), 'vpdb-ignore-'));
const git = (args, input = '') => spawnSync('git', ['-c', `core.excludesFile=${devNull}`, ...args], { cwd: root, input, encoding: 'latin1' });
afterAll(() => rmSync(root, { recursive: true }));

const folders = ['', 'a/', 'a/b/', 'a/b/a/', 'c d/'];
const files = folders.flatMap((folder) => ['x', 'x.log', 'ab', 'B1', '#x', '!x', 'x ', '[a]', '-', '*'].map((name) => folder + name));
const piece = fc.constantFrom(
  'a', 'b', 'x', '.log', 'c d', '/', '/', '*', '*', '/**/', '/**', '?', '[a-c]', '[!a]', '[^x]', '[[:upper:]]', '[[:digit:]]', '[]a]', '[c-a]',
  '[', '\\#', '\\!', '\\*', '\\[a]', '\\ ', ' ', '[a-]', '\\',
);
const line = fc.tuple(fc.constantFrom('', '', '', '!', '#', '/', '**/'), fc.array(piece, { minLength: 1, maxLength: 3 }))
  .map(([lead, pieces]) => lead + pieces.join(''))
  // Git's releases disagree about stars that follow a name and end at a slash.
  .filter((text) => !/[^/!*]\*{2,}(?:\/|\s*$)/.test(text));
const ignoreFile = fc.tuple(fc.constantFrom('', '\xef\xbb\xbf'), fc.array(line, { maxLength: 5 }), fc.constantFrom('\n', '\r\n'))
  .map(([mark, lines, ending]) => mark + lines.map((text) => text + ending).join(''));

it('ignores the same paths as git check-ignore', () => {
  git(['init', '-q']);
  for (const folder of folders) mkdirSync(join(root, folder), { recursive: true });
  let ignoredPaths = 0;
  fc.assert(fc.property(ignoreFile, ignoreFile, (top, inner) => {
    const texts = { '.gitignore': top, 'a/.gitignore': inner };
    for (const [path, text] of Object.entries(texts)) writeFileSync(join(root, path), text, 'latin1');
    const expected = git(['check-ignore', '-z', '--stdin'], files.map((file) => `${file}\0`).join('')).stdout.split('\0').slice(0, -1);
    const rules = new IgnoreRules((path) => texts[path] ?? '', []);
    expect(files.filter((file) => rules.ignores(file, false))).toEqual(expected);
    ignoredPaths += expected.length;
  }), { seed: 4, numRuns: 300 });
  expect(ignoredPaths).toBeGreaterThan(500);
});
