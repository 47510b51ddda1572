import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packLoose } from '../../../src/git/packing';
import { lastWholeCommit, recoverRef } from '../../../src/git/recovery';
import { Deadline } from '../../../src/platform/deadline';
import { MAIN, TestRepository } from './test-repository';

const damages = {
  emptied: (path) => writeFileSync(path, ''),
  zeroed: (path) => writeFileSync(path, readFileSync(path).fill(0)),
  halved: (path) => writeFileSync(path, readFileSync(path).subarray(0, 20)),
  lost: (path) => rmSync(path),
};

function fiveCommits() {
  const store = new TestRepository();
  const commits = [0, 1, 2, 3, 4].map((number) => {
    if (number === 2) packLoose(store.repository, Deadline.never());
    return store.commit({ [`folder/${number}.ini`]: `content ${number}` });
  });
  return { store, commits };
}

test('a sound ref is its own last whole commit, and a missing one has none', () => {
  const { store, commits } = fiveCommits();
  expect(lastWholeCommit(store.repository, MAIN)).toBe(commits[4]);
  expect(lastWholeCommit(store.repository, 'refs/heads/other')).toBeNull();
});

test.each(Object.keys(damages))('a ref that is %s gets its value back', (damage) => {
  const { store, commits } = fiveCommits();
  damages[damage](`${store.gitDir}/${MAIN}`);
  expect(recoverRef(store.repository, MAIN)).toBe(commits[4]);
  expect(store.git('rev-parse', 'HEAD').trim()).toBe(commits[4]);
});

test.each([
  ['main', 'emptied', 3],
  ['main^{tree}', 'zeroed', 3],
  ['main:folder', 'lost', 3],
  ['main:folder/4.ini', 'halved', 3],
  ['main~1', 'zeroed', 2],
  ['main~1:folder', 'emptied', 2],
  ['main:folder/2.ini', 'emptied', 1],
])('with %s %s, history goes on from commit %i', (revision, damage, whole) => {
  const { store, commits } = fiveCommits();
  damages[damage](store.loosePath(store.git('rev-parse', revision).trim()));

  expect(lastWholeCommit(store.repository, MAIN)).toBe(commits[whole]);
  expect(recoverRef(store.repository, MAIN)).toBe(commits[whole]);
  store.expectSound();
  store.commit({ 'folder/2.ini': 'content 2', 'folder/4.ini': 'content 4' });
  store.expectSound();
});

test('a ref without any whole commit is removed', () => {
  const store = new TestRepository();
  damages.emptied(store.loosePath(store.commit({ 'a.ini': 'a' })));
  expect(recoverRef(store.repository, MAIN)).toBeNull();
  store.commit({ 'a.ini': 'a' });
  store.expectSound();
});
