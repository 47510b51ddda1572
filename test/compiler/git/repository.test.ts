import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, test } from 'vitest';
import { compilePhp } from '../../support/compiled-php';
import '../../support/php-globals';
import { temporaryFolder, TestRepository } from '../../unit/git/test-repository';

let php;

beforeAll(async () => {
  php = await compilePhp(new URL('./entry.ts', import.meta.url), ['-d', 'memory_limit=48M']);
});

// PHP would take some of these names for numbers.
const NAMES = ['10', '9', '1e1', '010', '-1', 'a', 'a.b', '\xc3\xa9'];

function commitEdits(store, from, count) {
  return php.callEach('commit', Array.from({ length: count }, (_, at) => [store.gitDir, new Map([
    [`${NAMES[at % 8]}/${NAMES[at % 7]}`, `\0\xff${'line of text\n'.repeat(20)}${from + at}`],
    [`${NAMES[at % 5]}/${NAMES[at % 3]}`, at % 4 === 0 ? null : `${from + at}`],
  ])]));
}

function expectSameAsGit(store) {
  store.expectSound();
  const ids = store.allIds();
  expect(php.call('hashes', store.gitDir, ids)).toEqual(ids);
  const log = store.git('-c', 'core.quotePath=false', 'log', '--format=%H', '--name-only', '--no-renames');
  expect(php.call('log', store.gitDir)).toEqual(log.split('\n').filter(Boolean));
}

test('history is the same for git and for PHP: loose, packed in slices, after git gc and after ours', () => {
  const store = new TestRepository();
  commitEdits(store, 0, 60);
  expectSameAsGit(store);
  for (let round = 1; round <= 11; round++) {
    expect(php.call('packInSlices', store.gitDir, 2)).toBeGreaterThan(1);
    commitEdits(store, round * 100, 5);
  }
  expect(store.packFiles().length).toBeLessThan(4);
  expectSameAsGit(store);
  store.git('gc', '-q', '--aggressive');
  commitEdits(store, 5000, 5);
  expectSameAsGit(store);
  expect(php.call('collect', store.gitDir)).toBeLessThan(15);
  expectSameAsGit(store);
});

test('a snapshot needs far less memory than its files hold', () => {
  const store = new TestRepository();
  expect(php.call('snapshot', store.gitDir, 20_000)).toBeLessThan(16_000_000);
  php.call('collect', store.gitDir);
  expect(store.git('ls-tree', '-r', '--name-only', 'HEAD').split('\n')).toHaveLength(20_001);
  store.expectSound();
});

test('a file bigger than the memory limit is stored, packed and restored', () => {
  const store = new TestRepository();
  const [original, copy] = ['original', 'copy'].map((name) => join(temporaryFolder(), name));
  writeFileSync(original, Buffer.concat([randomBytes(300_000), Buffer.alloc(60_000_000)]));
  php.call('storeFile', store.gitDir, original);
  php.call('collect', store.gitDir);
  php.call('restoreFile', store.gitDir, copy);
  expect([store.looseCount(), readFileSync(copy).equals(readFileSync(original))]).toEqual([0, true]);
  store.expectSound();
});

test('damage raises no warning, and recovery finds the last whole commit', () => {
  const store = new TestRepository();
  const commits = commitEdits(store, 0, 20);
  writeFileSync(store.loosePath(commits[19]), '');
  writeFileSync(`${store.gitDir}/refs/heads/main`, '');
  expect(php.call('recover', store.gitDir)).toBe(commits[18]);
  php.call('collect', store.gitDir);
  store.expectSound();

  const ids = store.allIds();
  const pack = readFileSync(store.packFiles()[0]);
  for (let at = 12; at < pack.length; at += 97) pack[at] ^= 0xff;
  writeFileSync(store.packFiles()[0], pack);
  expect(php.call('hashes', store.gitDir, ids)).toContain('corrupt');
});

test('commits lose nothing to a packer that runs beside them and is killed again and again', async () => {
  const store = new TestRepository();
  const loop = 'require $argv[1]; for ($i = 0; ; $i++) $i % 3 ? $argv[2]::packInSlices($argv[3], 5) : $argv[2]::collect($argv[3]);';
  let complaints = '';
  for (let round = 0; round < 8; round++) {
    const packer = spawn('php', ['-d', 'display_errors=stderr', '-r', loop, php.file, php.entryClass, store.gitDir]);
    packer.stderr.on('data', (text) => (complaints += text));
    const closed = once(packer, 'close');
    try {
      commitEdits(store, round * 100, 25);
      await sleep(round * 7);
    } finally {
      packer.kill('SIGKILL');
    }
    expect(await closed).toEqual([null, 'SIGKILL']);
  }
  expect(complaints).toBe('');
  expect(store.git('rev-list', '--count', 'HEAD')).toBe('200\n');
  expectSameAsGit(store);
});
