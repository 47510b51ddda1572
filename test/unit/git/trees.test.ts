import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CorruptObjectError, InvalidPathError } from '../../../src/git/errors';
import { diffTrees } from '../../../src/git/tree-diff';
import { TreeEditor } from '../../../src/git/tree-editor';
import { isValidPath } from '../../../src/git/tree-path';
import { TestRepository } from './test-repository';

const rawTree = (store, ...entries) => (
  store.repository.objects.write('tree', entries.map(([mode, name, id]) => `${mode} ${name}\0${hex2bin(id)}`).join(''))
);
const changesTo = (store, tree) => [...diffTrees(store.repository.objects, null, tree)];

test('random edits give the trees and diffs that git sees', () => {
  const store = new TestRepository();
  const { objects } = store.repository;
  // These names sort differently as files and as folders, or look like numbers to PHP.
  const name = fc.constantFrom('a', 'a.b', 'a0', 'a-', '10', '9', '1e1', 'b c', '\xc3\xa9');
  const path = fc.array(name, { minLength: 1, maxLength: 3 }).map((names) => names.join('/'));
  const rounds = fc.sample(fc.array(fc.tuple(path, fc.constantFrom('one', 'two', '', null)), { maxLength: 12 }), { seed: 1, numRuns: 60 });
  const model = new Map();
  let before = objects.write('tree', '');
  let remembered = 0;
  for (const edits of rounds) {
    const editor = new TreeEditor(objects, before);
    for (const [edited, content] of edits) {
      const removed = [...model.keys()].filter((known) => `${known}/`.startsWith(`${edited}/`));
      if (content === null) expect(editor.remove(edited)).toBe(removed.length > 0);
      else expect(editor.put(edited, content)).toBe(model.get(edited) !== content);
      for (const known of model.keys()) {
        if (removed.includes(known) || (content !== null && edited.startsWith(`${known}/`))) model.delete(known);
      }
      if (content !== null) model.set(edited, content);
      expect(editor.read(edited)).toBe(content);
    }
    const after = editor.write();
    expect(store.git('ls-tree', '-rz', '--name-only', after).split('\0').slice(0, -1)).toEqual([...model.keys()].sort());
    const ours = [...diffTrees(objects, before, after)]
      .map((change) => `${change.before === null ? 'A' : change.after === null ? 'D' : 'M'}\0${change.path}\0`);
    expect(ours.join('')).toBe(store.git('diff-tree', '-r', '-z', '--name-status', before, after));
    if (editor.edits() !== null) {
      expect(new Set(editor.edits())).toEqual(new Set(diffTrees(objects, before, after)));
      remembered++;
    }
    before = after;
  }
  expect(remembered).toBeGreaterThan(10);
  store.commit({ 'for-fsck': 'a branch to start from' });
  store.expectSound();
});

test('hundreds of edits to one folder give one tree', () => {
  const store = new TestRepository();
  const names = Array.from({ length: 300 }, (_, number) => md5(String(number)));
  store.commit({ ...Object.fromEntries(names.map((name) => [`a/${name}`, 'x'])), [`a/${names[0]}/inner`]: 'x' });
  expect(store.git('ls-tree', '-r', '--name-only', 'HEAD:a').trim().split('\n')).toEqual([`${names[0]}/inner`, ...names.slice(1)].sort());
  expect(store.looseCount()).toBe(5);
  store.expectSound();
});

test('an edit writes only the folders on its path', () => {
  const store = new TestRepository();
  store.commit({ 'a/b/1': '1', 'a/c/2': '2', 'd/3': '3' });
  const before = store.looseCount();
  store.commit({ 'a/b/1': 'changed' });
  expect(store.looseCount() - before).toBe(5);
});

test('a path that is accepted passes git fsck, and a plain one is accepted', () => {
  const store = new TestRepository();
  const piece = fc.constantFrom('.', 'git', '.git', '.GIT', 'modules', 'attributes', '~1', '/', '\\', ' ', ':', 'x', '\xe2\x80\x8c', '\xff');
  const paths = fc.sample(fc.array(piece, { minLength: 1, maxLength: 5 }), { seed: 1, numRuns: 1500 }).map((pieces) => pieces.join(''));
  const accepted = paths.filter(isValidPath);
  expect(accepted.length).toBeGreaterThan(500);
  store.repository.objects.beginPack();
  const tree = store.repository.readCommit(store.commit(Object.fromEntries(accepted.map((path, at) => [`${at}/${path}`, 'x'])))).tree;
  store.repository.objects.finishPack();
  store.expectSound();
  expect(changesTo(store, tree)).toHaveLength(accepted.length);
  expect(['.gitignore', 'a/.github/b', 'photo~1.jpg', '..a', 'a b/c.git'].every(isValidPath)).toBe(true);
});

test.each(['', '/a', 'a/', 'a//b', '../a', 'a/./b', 'a\\..\\b', '.git/config', 'a/.Git', 'git~1/a', 'a\0b'])('%j is not written', (path) => {
  expect(() => new TreeEditor(new TestRepository().repository.objects, null).put(path, 'x')).toThrow(InvalidPathError);
});

test.each(['..', '.', '', '.git', '.GIT', 'a/b', '/etc', '..\\a', 'a\\.git'])('a foreign tree with the name %j is refused', (name) => {
  const store = new TestRepository();
  const blob = store.repository.objects.write('blob', 'x');
  const inner = rawTree(store, ['100644', 'file', blob]);
  for (const entry of [['100644', name, blob], ['40000', name, inner]]) {
    const tree = rawTree(store, ['40000', 'uploads', rawTree(store, entry)]);
    expect(() => changesTo(store, tree)).toThrow(`it holds the path "uploads/${name}"`);
  }
});

test('folders nested without end are refused', () => {
  const store = new TestRepository();
  store.repository.objects.beginPack();
  let tree = store.repository.objects.write('tree', '');
  for (let depth = 0; depth < 500; depth++) tree = rawTree(store, ['40000', 'one-deeper', tree]);
  expect(() => changesTo(store, tree)).toThrow(CorruptObjectError);
});

test('symlinks, submodules and executables show their modes, and are not followed', () => {
  const store = new TestRepository();
  const target = store.repository.objects.write('blob', '/etc');
  const tree = rawTree(store, ['120000', 'link', target], ['160000', 'module', '1'.repeat(40)], ['100755', 'run', target]);
  expect(changesTo(store, tree).map((change) => change.after.mode)).toEqual(['120000', '160000', '100755']);
  expect(new TreeEditor(store.repository.objects, tree).read('link/passwd')).toBeNull();
});

test('any bytes as a tree give entries or a clear error', () => {
  const store = new TestRepository();
  store.repository.objects.beginPack();
  const piece = fc.constantFrom('100644 ', '40000 ', '\0', 'a', 'b', ' ', 'x'.repeat(20), `100644 c\0${'y'.repeat(20)}`);
  const tree = fc.array(piece).map((pieces) => store.repository.objects.write('tree', pieces.join('')));
  fc.assert(fc.property(tree, tree, (before, after) => {
    try {
      Array.from(diffTrees(store.repository.objects, before, after));
      new TreeEditor(store.repository.objects, after).list('');
    } catch (error) {
      expect(error.message).toMatch(/^Git object \w+ is (corrupt|missing)/);
    }
  }), { seed: 1, numRuns: 1000 });
});
