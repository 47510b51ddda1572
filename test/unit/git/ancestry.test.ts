import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isAncestor, mergeBase, walkCommits } from '../../../src/git/ancestry';
import { signature, TestRepository } from './test-repository';

test('histories with merges, several roots and wrong clocks are walked as their graph demands', () => {
  const { repository } = new TestRepository();
  repository.objects.beginPack();
  const tree = repository.objects.write('tree', '');
  const node = fc.record({ back: fc.uniqueArray(fc.integer({ min: 1, max: 5 }), { maxLength: 2, size: 'max' }), time: fc.nat(30) });
  fc.assert(fc.property(fc.array(node, { minLength: 6, maxLength: 25 }), fc.nat(5), fc.nat(5), (nodes, firstBack, secondBack) => {
    const ids = [];
    const reach = new Map();
    for (const { back, time } of nodes) {
      const parents = back.map((steps) => ids.at(-steps)).filter(Boolean);
      const author = signature(time);
      ids.push(repository.writeCommit({ tree, parents, author, committer: author, message: String(ids.length) }));
      reach.set(ids.at(-1), new Set([ids.at(-1), ...parents.flatMap((parent) => [...reach.get(parent)])]));
    }
    const [first, second] = [ids.at(-1 - firstBack), ids.at(-1 - secondBack)];
    const common = ids.filter((id) => reach.get(first).has(id) && reach.get(second).has(id));
    const best = common.filter((id) => !common.some((other) => other !== id && reach.get(other).has(id)));

    expect(isAncestor(repository, first, second)).toBe(reach.get(second).has(first));
    expect(best.length === 0 ? [null] : best).toContain(mergeBase(repository, first, second));
    for (const stop of [null, second]) {
      const walked = [...walkCommits(repository, first, stop)].map((commit) => commit.id);
      expect(walked.toSorted()).toEqual([...reach.get(first)].filter((id) => !reach.get(stop)?.has(id)).sort());
      expect(walked.some((id, at) => walked.slice(0, at).some((earlier) => reach.get(id).has(earlier)))).toBe(false);
    }
  }), { seed: 1, numRuns: 400 });
});

test('the newest commits of a straight history are given without reading the rest', () => {
  const store = new TestRepository();
  const commits = store.editPosts(10);
  store.repository.objects.loose.remove(commits[5]);
  const walk = walkCommits(store.repository, commits[9]);
  expect([walk.next().value.id, walk.next().value.id]).toEqual([commits[9], commits[8]]);
  expect(isAncestor(store.repository, commits[8], commits[9])).toBe(true);
});
