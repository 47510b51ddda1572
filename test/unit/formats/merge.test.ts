import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { flatText } from '../../../src/formats/flat-text';
import { mergeLines } from '../../../src/formats/line-merge';
import { mergeFiles } from '../../../src/formats/merge';
import { diffSequences } from '../../../src/formats/sequence-diff';
import { fileOf, portable, serialized } from './sites';

const options = { laterWins: ['modified'], choose: null };
const merge = (base, ours, theirs, choose = null) =>
  mergeFiles(...[base, ours, theirs].map((fields) => fields && fileOf(fields)), { ...options, choose });
const mergeData = (...sides) => merge(...sides.map((value) => ({ v: portable(serialized(value)) })));

describe('merging files', () => {
  it('takes each field from the side that changed it, and the later date', () => {
    const result = merge(
      { title: 'a', text: 'a', modified: '2020-01-01', 'b#0': 'x', 'gone#0': 'x' },
      { title: 'b', text: 'a', modified: '2020-01-02', 'b#0': 'x', 'c#0': 'x' },
      { title: 'a', text: null, modified: '2020-01-03', 'b#0': 'x', 'd#0': 'x', 'gone#0': 'x' },
    );
    expect([...result.file.fields]).toEqual([['title', 'b'], ['text', null], ['modified', '2020-01-03'], ['b#0', 'x'], ['c#0', 'x'], ['d#0', 'x']]);
    expect(result.conflicts).toEqual([]);
  });

  it('lets one side alone set a date back', () => {
    expect(merge({ modified: '2021' }, { modified: '2021' }, { modified: '2020' }).file.fields.get('modified')).toBe('2020');
  });

  it('lists conflicts with both values, and follows a choice for each', () => {
    const sides = [1, 2, 3].map((n) => ({ title: `t${n}`, v: portable(serialized({ size: { w: n } })), ...(n < 3 && { 'm#0': `${n}` }) }));
    expect(merge(...sides).conflicts).toEqual([
      { field: 'title', path: '', ours: 't2', theirs: 't3' },
      { field: 'v', path: '["size"]["w"]', ours: '2', theirs: '3' },
      { field: 'm#0', path: '', ours: '2', theirs: null },
    ]);
    const chosen = merge(...sides, ({ field }) => (field === 'title' ? 'ours' : 'theirs'));
    expect(chosen).toEqual({ file: fileOf({ title: 't2', v: sides[2].v }), conflicts: [] });
  });

  it('merges a creation or a deletion, but not a deletion with an edit', () => {
    const base = { title: 'a', modified: '1' };
    expect(merge(null, null, base)).toEqual({ file: fileOf(base), conflicts: [] });
    expect(merge(null, { a: '1' }, { a: '1', b: '2' })).toEqual({ file: fileOf({ a: '1', b: '2' }), conflicts: [] });
    expect(merge(base, { ...base, modified: '2' }, null)).toEqual({ file: null, conflicts: [] });
    expect(merge(base, { title: 'b' }, null).conflicts).toEqual([{ field: '', path: '', ours: '[name]\ntitle = "b"\n', theirs: null }]);
    expect(merge(base, { title: 'b' }, null, () => 'theirs')).toEqual({ file: null, conflicts: [] });
  });

  it('merges links as sets', () => {
    const linked = (targets, order = {}) => fileOf({}, {
      tags: [...targets].map((target) => ({ target, columns: new Map(target in order ? [['order', order[target]]] : []) })),
    });
    expect(mergeFiles(linked('BCD'), linked('CDE'), linked('ABC', { C: '1' }), options).file).toEqual(linked('ACE', { C: '1' }));
    expect(mergeFiles(linked('AB'), linked('A'), linked('B'), options).file.links.size).toBe(0);
    expect(mergeFiles(linked('A'), linked('A', { A: '1' }), linked('A', { A: '2' }), options).conflicts)
      .toEqual([{ field: 'tags', path: '[A]["order"]', ours: '1', theirs: '2' }]);
  });
});

describe('merging serialized data', () => {
  it.each([
    ['different keys', { a: 1, b: 1, c: 1 }, { a: 2, b: 1 }, { n: 1, a: 1, b: 2, c: 1 }, { n: 1, a: 2, b: 2 }],
    ['a new order with an edit', { a: 1, b: 1 }, { a: 2, b: 1 }, { b: 1, a: 1 }, { b: 1, a: 2 }],
    ['lines of one string', { t: 'a\nb\nc' }, { t: 'A\nb\nc' }, { t: 'a\nb\nC' }, { t: 'A\nb\nC' }],
    ['twice-serialized data', ...[[1, 1], [2, 1], [1, 2], [2, 2]].map(([a, b]) => serialized({ a, b }))],
    ['items that both added', ['a'], ['a', 'b', 'x'], ['a', 'c', 'x'], ['a', 'b', 'x', 'c']],
    ['a removed item with an added neighbour', ['a', 'b'], ['a', 'b', 'c'], ['a'], ['a', 'c']],
    ['an edit of an item that shifted', [{ n: 1 }, { n: 2 }], [{ n: 2 }], [{ n: 1 }, { n: 2, x: 1 }], [{ n: 2, x: 1 }]],
    ['edits of one item', [{ a: 1, b: 1 }], [{ a: 2, b: 1 }], [{ a: 1, b: 2 }], [{ a: 2, b: 2 }]],
    ['a pair of numbers', [300, 200], [200, 200], [300, 100], [200, 100]],
  ])('joins %s', (_, base, ours, theirs, expected) => {
    const result = mergeData(base, ours, theirs);
    expect(result.conflicts).toEqual([]);
    expect(flatText(result.file.fields.get('v'))).toBe(serialized(expected));
  });

  it('does not guess which item an edit belongs to', () => {
    expect(mergeData([{ n: 1 }, { n: 2 }], [{ n: 2 }], [{ n: 1, x: 1 }, { n: 2 }]).conflicts).toHaveLength(1);
  });

  it.each([
    ['back-references', ...['i:0;i:1;i:0', 'i:1;i:1;i:0', 'i:0;i:1;i:1'].map((middle) => `a:3:{i:0;${middle};i:2;R:2;}`)],
    ['a wrong length', 's:1:"a\nb\nc";', 's:1:"aa\nb\nc";', 's:1:"a\nb\ncc";'],
    ['binary bytes', 'a\n\0\nc', 'A\n\0\nc', 'a\n\0\nC'],
  ])('treats a value with %s as a whole', (_, ...sides) => {
    expect(merge(...sides.map((raw) => ({ v: portable(raw) }))).conflicts).toMatchObject([{ field: 'v', path: '' }]);
  });
});

describe('merging lines', () => {
  const folder = mkdtempSync(join(tmpdir(), 'vpdb-merge-'));
  afterAll(() => rmSync(folder, { recursive: true }));

  function mergedByGit(base, ours, theirs) {
    for (const [name, text] of Object.entries({ base, ours, theirs })) writeFileSync(join(folder, name), text);
    const result = spawnSync('git', ['merge-file', '-p', 'ours', 'base', 'theirs'], { cwd: folder, encoding: 'latin1' });
    expect(result.stderr).toBe('');
    return result.status === 0 ? result.stdout : null;
  }

  it('agrees with git merge-file', () => {
    const edits = fc.array(fc.tuple(fc.nat(14), fc.nat(2), fc.nat(2), fc.constantFrom('x', 'y')), { maxLength: 3 });
    const lines = Array.from({ length: 14 }, (_, index) => `line ${index}`);
    const outcomes = fc.sample(fc.tuple(edits, edits, fc.constantFrom('', '\n')), { seed: 9, numRuns: 150 }).map(([ours, theirs, ending]) => {
      const sides = [[], ours, theirs].map((list) => list.reduce(
        (text, [at, cut, added, word], edit) => text.toSpliced(at, cut, ...Array.from({ length: added }, (_, n) => `${word} ${edit} ${n}`)),
        lines,
      ).join('\n') + ending);
      expect(mergeLines(...sides), JSON.stringify(sides)).toBe(mergedByGit(...sides));
      return mergeLines(...sides) === null;
    });
    expect(new Set(outcomes).size).toBe(2);
  });

  it.each([['abcdXef', 'abYcdXef', 'abYcdXef'], ['bcdeXf', 'abcdeXf', 'bcdeXf']])('takes a block once that %s and %s both added', (...sides) => {
    const [base, ours, theirs, expected] = ['abcdef', ...sides]
      .map((letters) => [...letters].map((letter) => `<!-- wp:p -->\n<p>${letter}</p>\n<!-- /wp:p -->`).join('\n\n'));
    expect([mergeLines(base, ours, theirs), mergedByGit(base, ours, theirs)]).toEqual([expected, expected]);
  });

  it('finds hunks that turn one side into the other, also where lines repeat', () => {
    const lines = fc.array(fc.constantFrom('a', 'b', 'c'), { maxLength: 12 });
    const long = Array.from({ length: 3000 }, (_, index) => `${index}`);
    fc.assert(fc.property(lines, lines, (base, side) => {
      const hunks = diffSequences(base, side);
      const patch = (text, { start, end, sideStart, sideEnd }) =>
        text.toSpliced(start, end - start, ...side.slice(sideStart, sideEnd));
      expect(hunks.reduceRight(patch, base)).toEqual(side);
    }), { seed: 10, numRuns: 2000, examples: [[long, long.toReversed()]] });
  });
});
