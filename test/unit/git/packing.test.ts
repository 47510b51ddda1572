import { existsSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BinaryFile } from '../../../src/git/binary-file';
import { collectGarbage, needsPacking, packLoose } from '../../../src/git/packing';
import { repositorySize } from '../../../src/git/repository-size';
import { Repository } from '../../../src/git/repository';
import { Deadline } from '../../../src/platform/deadline';
import { MAIN, TestRepository } from './test-repository';

const pack = (store) => packLoose(store.repository, Deadline.never());
const collect = (store) => collectGarbage(Repository.open(store.gitDir), () => undefined);
const packBytes = (store) => store.packFiles().reduce((sum, path) => sum + statSync(path).size, 0);

/** As a new request would, and only for a number of steps. */
function packBriefly(store, steps) {
  let left = steps;
  return packLoose(Repository.open(store.gitDir), { hasPassed: () => --left <= 0 });
}

function withSmallPacks(count) {
  const store = new TestRepository();
  for (let made = 0; made < count; made++) {
    store.editPosts(5);
    pack(store);
  }
  return store;
}

test('packing keeps every object, reachable or not, and readers go on', () => {
  const store = new TestRepository();
  store.editPosts(30);
  store.repository.objects.write('blob', 'in no commit yet');
  store.git('tag', '-a', '-m', 'A tag', 'v1');
  const ids = store.allIds();
  const reader = Repository.open(store.gitDir);
  store.expectReadable(reader);

  expect(pack(store)).toBe(true);

  expect([store.looseCount(), store.packFiles('').length]).toEqual([0, 2]);
  expect(store.allIds()).toEqual(ids);
  store.expectSound();
  store.expectReadable(reader);
});

test('packing is asked for by many loose objects, and no longer afterwards', () => {
  const store = new TestRepository();
  expect(needsPacking(store.repository)).toBe(false);
  const inFolders = new Map();
  for (let number = 0, written = 0; written < 256 * 6; number++) {
    const folder = sha1(`blob ${String(number).length}\0${number}`).slice(0, 2);
    inFolders.set(folder, (inFolders.get(folder) ?? 0) + 1);
    if (inFolders.get(folder) <= 6 && store.repository.objects.write('blob', String(number))) written++;
  }
  expect(needsPacking(store.repository)).toBe(true);
  pack(store);
  expect(needsPacking(store.repository)).toBe(false);
});

test('work that is cut into slices ends whole, with commits in between', () => {
  const store = withSmallPacks(10);
  store.editPosts(10);
  let slices = 0;
  for (; !packBriefly(store, 37); slices++) store.editPosts(1);

  expect(slices).toBeGreaterThan(20);
  expect(store.packFiles().length).toBeLessThan(4);
  expect(store.git('rev-list', '--count', MAIN)).toBe(`${60 + slices}\n`);
  store.expectSound();
});

test.each([
  ['git gc', (store) => store.git('gc', '-q', '--prune=now')],
  ['a lost temporary pack', (store) => rmSync(`${store.gitDir}/objects/pack/tmp_pack_vpdb_merge`)],
  ['a zeroed temporary pack', (store) => writeFileSync(`${store.gitDir}/objects/pack/tmp_pack_vpdb_merge`, '')],
  ['garbled state', (store) => writeFileSync(`${store.gitDir}/vpdb-packing-merge`, 'a:1:{')],
])('a paused merge survives %s', (_, disturb) => {
  const store = withSmallPacks(10);
  store.editPosts(5);
  while (!existsSync(`${store.gitDir}/vpdb-packing-merge`)) packBriefly(store, 20);
  packBriefly(store, 50);
  expect(needsPacking(store.repository)).toBe(true);
  const ids = store.allIds();

  disturb(store);

  expect(pack(store)).toBe(true);
  expect(store.packFiles().length).toBeLessThan(4);
  expect(store.allIds()).toEqual(ids);
  store.expectSound();
});

test('the number of packs stays low', () => {
  const store = withSmallPacks(45);
  expect(store.packFiles().length).toBeLessThanOrEqual(10);
  store.expectSound();
});

test('only one process packs at a time', () => {
  const store = new TestRepository();
  store.editPosts(1);
  const lock = BinaryFile.openForWriting(`${store.gitDir}/vpdb-packing`);
  lock.tryLock();
  expect([pack(store), store.packFiles()]).toEqual([false, []]);
  lock.close();
  expect(pack(store)).toBe(true);
});

test('gc comes close to the size that git reaches, with chains no deeper than its', () => {
  const store = new TestRepository();
  store.editPosts(700);
  const progress = [];
  collectGarbage(store.repository, (done, total) => progress.push(done / total));
  const ours = packBytes(store);

  expect(progress.at(-1)).toBe(1);
  expect(repositorySize(store.repository).files).toBeLessThan(10);
  expect(repositorySize(store.repository).bytes).toBeGreaterThan(ours);
  const depths = store.git('verify-pack', '-s', store.packFiles()[0]).match(/(?<=length = )\d+/g).map(Number);
  expect(Math.max(...depths)).toBeLessThanOrEqual(50);
  store.expectSound();
  store.git('repack', '-adfq');
  expect(ours).toBeLessThan(packBytes(store) * 1.3);
});

test('gc can be repeated, and takes over what git gc leaves', () => {
  const store = withSmallPacks(3);
  collect(store);
  collect(store);
  store.expectSound();
  store.git('gc', '-q', '--aggressive');
  store.git('multi-pack-index', 'write');
  store.expectReadable(store.repository);
  store.editPosts(3);
  const ids = store.allIds();

  collect(store);

  expect(store.packFiles('')).toHaveLength(2);
  expect(store.allIds()).toEqual(ids);
  store.expectSound();
});

test('history that no ref names keeps its deltas', () => {
  const store = new TestRepository();
  store.editPosts(150);
  collect(store);
  const named = packBytes(store);
  store.repository.refs.remove(MAIN);
  collect(store);
  expect(packBytes(store)).toBeLessThan(named * 1.5);
});

test('a push that arrives during a merge is kept', () => {
  const store = withSmallPacks(10);
  store.editPosts(5);
  while (!existsSync(`${store.gitDir}/vpdb-packing-merge`)) packBriefly(store, 20);
  const clone = new TestRepository();
  clone.git('fetch', '-q', store.gitDir, 'main:main');
  const pushed = clone.editPosts(30).at(-1);
  clone.git('push', '-q', store.gitDir, 'main');

  expect(pack(store)).toBe(true);

  expect(store.repository.refs.read(MAIN)).toBe(pushed);
  store.expectSound();
});

test('a kept pack stays, and so does one with an object that cannot be read', () => {
  const store = withSmallPacks(4);
  const [kept, damaged] = store.packFiles();
  writeFileSync(kept.replace(/pack$/, 'keep'), '');
  writeFileSync(damaged, readFileSync(damaged).fill(0, 30, 40));

  collect(store);

  expect(store.packFiles()).toEqual(expect.arrayContaining([kept, damaged]));
  expect(store.packFiles()).toHaveLength(3);
  expect(readFileSync(damaged.replace(/pack$/, 'keep'), 'utf8')).toMatch(/cannot read [0-9a-f]{40}/);
});

test('an object too big for memory is streamed into the pack', () => {
  const store = new TestRepository();
  store.commit({ 'big.txt': 'x'.repeat(9_000_000), 'small.txt': 'small' });
  pack(store);
  collect(store);
  expect(store.looseCount()).toBe(0);
  store.expectSound();
});

test('temporary and empty files go once they are old', () => {
  const store = new TestRepository();
  const commit = store.editPosts(1)[0];
  const folder = `${store.gitDir}/objects/${commit.slice(0, 2)}`;
  const old = [`${folder}/tmp_obj_old`, `${folder}/${'0'.repeat(38)}`, `${store.gitDir}/objects/pack/tmp_pack_old`];
  const young = [`${folder}/tmp_obj_young`, `${store.gitDir}/objects/pack/tmp_pack_young`];
  for (const path of [...old, ...young]) writeFileSync(path, '');
  for (const path of old) utimesSync(path, 1000, 1000);

  pack(store);

  expect([...old, ...young].filter(existsSync)).toEqual(young);
});
