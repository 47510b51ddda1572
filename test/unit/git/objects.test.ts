import { randomBytes } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyDelta, createDelta } from '../../../src/git/delta';
import { CorruptObjectError, FormatError, MissingObjectError } from '../../../src/git/errors';
import { Repository } from '../../../src/git/repository';
import { storedZlib } from '../../../src/git/stored-zlib';
import { MAIN, signature, temporaryFolder, TestRepository } from './test-repository';

const bytes = (maxLength) => fc.uint8Array({ maxLength, size: 'max' }).map((values) => Buffer.from(values).toString('latin1'));

test.each(['', 'text\r\n', '\0\xff\xfe', 'long '.repeat(5000)])('git reads blob %# under the id that it would give it', (data) => {
  const store = new TestRepository();
  const id = store.repository.objects.write('blob', data);
  expect(store.tryGit(['hash-object', '--stdin'], data).stdout.trim()).toBe(id);
  expect(store.git('cat-file', 'blob', id)).toBe(data);
});

test.each([0, 1, 255, 256, 65534, 65535, 65536, 131070, 131071])('zlib inflates %i bytes that are stored as they are', (length) => {
  const data = Buffer.alloc(length, '\0\xff tree', 'latin1');
  expect(inflateSync(Buffer.from(storedZlib(data.toString('latin1')), 'latin1')).equals(data)).toBe(true);
});

test.each([
  ['gc --aggressive', ['gc', '-q', '--aggressive']],
  ['deltas that name their base by id', ['-c', 'repack.useDeltaBaseOffset=false', 'repack', '-adfq']],
  ['no compression', ['-c', 'pack.compression=0', 'repack', '-adFq']],
  ['the deepest chains', ['repack', '-adfq', '--depth=4095', '--window=2']],
])('an open repository goes on after git repacks it with %s', (_, command) => {
  const store = new TestRepository();
  const commits = store.editPosts(80);
  store.git(...command);
  store.expectReadable(store.repository);
  expect(store.repository.refs.read('HEAD')).toBe(commits.at(-1));
  store.editPosts(2);
  store.expectSound();
});

test('offsets in the 64-bit table of an index are read', () => {
  const store = new TestRepository();
  store.editPosts(10);
  store.git('repack', '-adq');
  store.git('index-pack', '--index-version=2,100', '-o', `${store.gitDir}/wide.idx`, store.packFiles()[0]);
  writeFileSync(store.packFiles('.idx')[0], readFileSync(`${store.gitDir}/wide.idx`));
  store.expectReadable();
});

test('a pack being written is private until it is finished, and its index is the one git makes', () => {
  const store = new TestRepository();
  const { objects } = store.repository;
  objects.beginPack();
  const ids = Array.from({ length: 3000 }, (_, number) => objects.write('blob', `${number % 2900} ${'x'.repeat(number % 2900)}`));
  expect(objects.readAs('blob', ids[5])).toBe('5 xxxxx');
  expect(Repository.open(store.gitDir).objects.has(ids[5])).toBe(false);
  objects.finishPack();

  expect(store.allIds()).toEqual([...new Set(ids)].sort());
  store.git('index-pack', '--strict', '-o', `${store.gitDir}/git.idx`, store.packFiles()[0]);
  expect(readFileSync(store.packFiles('.idx')[0]).equals(readFileSync(`${store.gitDir}/git.idx`))).toBe(true);
});

test('long runs of reads, which go through buffers, give the right objects from several packs in any order', () => {
  const store = new TestRepository();
  const written = [];
  for (const pack of [0, 1]) {
    store.repository.objects.beginPack();
    for (let number = 0; number < 400; number++) {
      const data = `${pack} ${number} ${randomBytes(number % 10 === 0 ? number * 30 : number).toString('latin1')}`;
      written.push([store.repository.objects.write('blob', data), data]);
    }
    store.repository.objects.finishPack();
  }
  const byId = written.toSorted(([a], [b]) => a.localeCompare(b));
  for (const order of [written, written.toReversed(), byId]) {
    const { objects } = Repository.open(store.gitDir);
    expect(order.filter(([id, data]) => objects.read(id).data !== data)).toEqual([]);
    expect(objects.has('0'.repeat(40))).toBe(false);
  }
});

test('an abandoned pack leaves nothing', () => {
  const store = new TestRepository();
  store.repository.objects.beginPack();
  const id = store.repository.objects.write('blob', 'dropped');
  store.repository.objects.abandonPack();
  expect([store.repository.objects.has(id), store.packFiles('')]).toEqual([false, []]);
});

test('a big file is streamed in and out, loose or packed', () => {
  const store = new TestRepository();
  const folder = temporaryFolder();
  const content = Buffer.concat([randomBytes(50_000), Buffer.alloc(2_000_000, 'photo')]);
  writeFileSync(join(folder, 'in'), content);
  const id = store.repository.objects.writeFile(join(folder, 'in'));
  expect(store.git('hash-object', join(folder, 'in')).trim()).toBe(id);
  store.repository.objects.copyTo(id, join(folder, 'new/loose'));
  store.git('tag', 'file', id);
  store.git('repack', '-adq');
  store.repository.objects.copyTo(id, join(folder, 'packed'));
  expect(['new/loose', 'packed'].map((name) => readFileSync(join(folder, name)).equals(content))).toEqual([true, true]);
});

test('a prefix finds loose and packed ids', () => {
  const store = new TestRepository();
  const packed = store.editPosts(1)[0];
  store.git('repack', '-adq');
  const loose = store.editPosts(1)[0];
  const resolve = (prefix) => store.repository.objects.resolvePrefix(prefix);
  expect([resolve(packed.slice(0, 7).toUpperCase()), resolve(loose.slice(0, 7)), resolve('../x'), resolve('a')])
    .toEqual([[packed], [loose], [], []]);
});

test('missing and damaged objects are told apart, and writing one again mends it', () => {
  const store = new TestRepository();
  const { objects } = store.repository;
  const id = sha1('blob 4\0text');
  expect(() => objects.read(id)).toThrow(MissingObjectError);
  expect(() => objects.read('../../HEAD')).toThrow(MissingObjectError);
  mkdirSync(dirname(store.loosePath(id)));
  for (const damaged of ['', 'garbage', gzcompress('blob 5\0text', 1), gzcompress('blab 4\0text', 1)]) {
    writeFileSync(store.loosePath(id), damaged, 'latin1');
    expect(() => objects.read(id)).toThrow(CorruptObjectError);
    objects.write('blob', 'text');
    expect(objects.readAs('blob', id)).toBe('text');
  }
  expect(() => objects.readAs('tree', id)).toThrow('it is a blob, not a tree');
});

test('a pack with bytes changed gives an object or a clear error', () => {
  const store = new TestRepository();
  store.editPosts(45);
  store.git('repack', '-adfq');
  const ids = store.allIds().slice(0, 60);
  const sound = readFileSync(store.packFiles()[0]);
  const change = fc.tuple(fc.nat(sound.length - 1), fc.nat(255));
  fc.assert(fc.property(fc.array(change, { minLength: 20, maxLength: 60 }), (changes) => {
    const damaged = Buffer.from(sound);
    for (const [at, value] of changes) damaged[at] = value;
    writeFileSync(store.packFiles()[0], damaged);
    const { objects } = Repository.open(store.gitDir);
    for (const id of ids) {
      try {
        objects.read(id);
      } catch (error) {
        expect(error).toBeInstanceOf(CorruptObjectError);
      }
    }
  }), { seed: 1, numRuns: 40 });
});

test('a delta gives its target back, and one with a byte cut off is refused', () => {
  const parts = fc.array(fc.oneof(bytes(300), fc.tuple(fc.nat(3000), fc.nat(800))), { maxLength: 8 });
  fc.assert(fc.property(bytes(3000), parts, (base, edits) => {
    const target = edits.map((edit) => (typeof edit === 'string' ? edit : base.slice(edit[0], edit[0] + edit[1]))).join('');
    const delta = createDelta(base, target, 1e6);
    expect(applyDelta(base, delta)).toBe(target);
    expect(() => applyDelta(base, delta.slice(0, -1))).toThrow(FormatError);
  }), { seed: 1, numRuns: 300 });
});

test.each([0xffff, 0x10000, 0x10001, 0x20000, 0x1000005])('a delta copies %i bytes', (length) => {
  const base = randomBytes(length).toString('latin1');
  const delta = createDelta(base, `${base}!`, 50);
  expect(applyDelta(base, delta) === `${base}!`).toBe(true);
});

test('any name, address and message make a commit that git accepts', () => {
  const store = new TestRepository();
  const tree = store.repository.objects.write('tree', '');
  const text = fc.array(fc.constantFrom('<', '>', '\n', '\0', ' ', 'a', '\xc3\xa9', 'parent ', '@')).map((parts) => parts.join(''));
  let parents = [];
  for (const [name, email, message] of fc.sample(fc.tuple(text, text, text), { seed: 1, numRuns: 150 })) {
    const author = { name, email, time: -5, zone: name };
    const id = store.repository.writeCommit({ tree, parents, author, committer: signature(1), message });
    expect(store.repository.readCommit(id)).toMatchObject({ tree, parents, message: message.replaceAll('\0', '\\0') });
    parents = [id];
  }
  store.repository.refs.update(MAIN, parents[0], null);
  store.expectSound();
});

test('a signed commit is read', () => {
  const store = new TestRepository();
  const tree = store.repository.objects.write('tree', '');
  const person = 'Bo Li <bo@example.com> 1700000000 -0130';
  const text = `tree ${tree}\nauthor ${person}\ncommitter ${person}\ngpgsig BEGIN\n \n parent x\n END\n\nSubject\n\nBody\n`;
  const author = { name: 'Bo Li', email: 'bo@example.com', time: 1700000000, zone: '-0130' };
  expect(store.repository.readCommit(store.repository.objects.write('commit', text)))
    .toEqual({ tree, parents: [], author, committer: author, message: 'Subject\n\nBody\n' });
});
