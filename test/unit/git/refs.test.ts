import { existsSync, linkSync, mkdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { RefLockedError } from '../../../src/git/errors';
import { RefLock } from '../../../src/git/ref-lock';
import { MAIN, TestRepository } from './test-repository';

function twoCommits() {
  const store = new TestRepository();
  const [first, second] = store.editPosts(2);
  return { store, refs: store.repository.refs, first, second, lock: `${store.gitDir}/${MAIN}.lock` };
}

test('an update needs the expected value, loose or packed', () => {
  const { store, refs, first, second } = twoCommits();
  expect([refs.update(MAIN, first, first), refs.update(MAIN, first, null)]).toEqual([false, false]);
  store.git('pack-refs', '--all');
  expect([refs.update(MAIN, first, null), refs.update(MAIN, first, second)]).toEqual([false, true]);
  expect(store.git('rev-parse', 'HEAD').trim()).toBe(first);
});

test('an update leaves a hard-linked backup of the ref as it was', () => {
  const { store, refs, first, second } = twoCommits();
  const backup = `${store.gitDir}/backup`;
  linkSync(`${store.gitDir}/${MAIN}`, backup);
  expect(refs.update(MAIN, first, second)).toBe(true);
  expect([store.git('rev-parse', 'HEAD'), readFileSync(backup, 'utf8')]).toEqual([`${first}\n`, `${second}\n`]);
});

test('a ref that an editor has saved with other line ends is updated whole', () => {
  const { store, refs, first, second } = twoCommits();
  for (const ending of ['', '\r\n', '\n\n']) {
    writeFileSync(`${store.gitDir}/${MAIN}`, second + ending);
    expect(refs.update(MAIN, first, second)).toBe(true);
    expect(readFileSync(`${store.gitDir}/${MAIN}`, 'utf8')).toBe(`${first}\n`);
  }
});

test('refs are listed and removed as git does it', () => {
  const { store, refs, first } = twoCommits();
  for (const tag of ['v1', 'v2']) store.git('tag', '-a', '-m', tag, tag);
  store.git('pack-refs', '--all');
  refs.update('refs/remotes/origin/main', first, null);
  refs.remove('refs/tags/v1');
  refs.remove('refs/tags/absent');

  expect([...refs.list().keys()]).toEqual([MAIN, 'refs/remotes/origin/main', 'refs/tags/v2']);
  expect([...refs.list()].map(([name, id]) => `${id} ${name}\n`).join('')).toBe(store.git('show-ref'));
  store.expectSound();
});

test('our lock keeps git out', () => {
  const { store, first } = twoCommits();
  const lock = RefLock.acquire(store.gitDir, MAIN);
  expect(store.tryGit(['update-ref', MAIN, first]).stderr).toContain('cannot lock ref');
  store.expectSound();
  lock.release();
  store.git('update-ref', MAIN, first);
});

test('the lock of git is obeyed until it is long abandoned', () => {
  const { refs, first, second, lock } = twoCommits();
  writeFileSync(lock, '');
  expect(() => refs.update(MAIN, first, second)).toThrow(RefLockedError);
  expect(existsSync(lock)).toBe(true);
  utimesSync(lock, 1000, 1000);
  expect(refs.update(MAIN, first, second)).toBe(true);
});

test('the lock of a killed writer is taken over', () => {
  const { refs, first, second, lock } = twoCommits();
  mkdirSync(lock);
  writeFileSync(`${lock}/next`, 'half');
  expect([refs.update(MAIN, first, second), existsSync(lock)]).toEqual([true, false]);
});

test.each(['main', 'refs/../config', 'refs/heads/a b', 'refs/heads/a.lock', 'refs/heads/', '/etc/passwd'])('%j is no ref', (name) => {
  const { refs, first } = twoCommits();
  expect(refs.read(name)).toBeNull();
  expect(() => refs.update(name, first, null)).toThrow('is not the full name of a Git ref');
});

test('symbolic refs that form a loop read as nothing', () => {
  const { store, refs } = twoCommits();
  writeFileSync(`${store.gitDir}/${MAIN}`, 'ref: HEAD\n');
  expect(refs.read('HEAD')).toBeNull();
});
