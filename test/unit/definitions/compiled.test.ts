import { cpSync } from 'node:fs';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { compilePhp, fromWire, toWire } from '../../support/compiled-php';
import { hasVersionPressSamples, versionPressSamples } from '../../support/versionpress-samples';
import * as node from './fixtures/entry';
import { contentFolder } from './support';
import { toPlain, yamlSamples } from './yaml-samples';

let php;

beforeAll(async () => {
  php = await compilePhp(new URL('./fixtures/entry.ts', import.meta.url));
}, 120_000);

const asFromPhp = (value) => fromWire(toWire(value));

test('the YAML reader agrees with js-yaml in PHP', () => {
  const samples = yamlSamples(1000);
  const results = php.callEach('parse', samples.map(({ bytes }) => [bytes]));
  for (const [index, { source, expected }] of samples.entries()) expect(toPlain(results[index]), source).toEqual(expected);
});

test('any bytes give the same result or error as in Node, and no warning', () => {
  const bytes = fc.string({ unit: fc.constantFrom(...'a1 \n\r\t:-?#&*!|>\'"\\[]{},%\xFF\xFE\xC2\xA0\x00'), maxLength: 16 });
  const samples = fc.sample(bytes, { seed: 3, numRuns: 4000 });
  expect(php.callEach('parse', samples.map((sample) => [sample]))).toEqual(samples.map((sample) => node.parse(sample)));
});

test('the loader gives what it gives in Node, with and without its cache, also for names that are numbers', () => {
  const site = contentFolder({
    'plugins/404/.versionpress/schema.yml': '1: {id: 2, references: {3: 1}, ignored-columns: [4], ignored-entities: [{5: 6}]}',
    'plugins/404/.versionpress/actions.yml': '1: {tags: {2: 3}, actions: {4: 5}}',
    'plugins/404/.versionpress/shortcodes.yml': 'shortcodes: {1: {2: 1}}',
    'plugins/404/.versionpress/blocks.yml': 'blocks: {a/b: {0: {entity: 1, when: {2: 3}}}}\nurl-parameters: {7: 1}',
    'themes/plain/.versionpress/schema.yml': 'post:\n  value-references: {a@b: {"c[/(/]": post}}\n  refrences: {}',
  });
  const options = site.options(['404'], ['plain']);
  const expected = asFromPhp(node.load({ ...options, cacheDir: `${site.root}/node-cache` }));
  const unwritable = { ...options, cacheDir: `${site.root}/plugins/404/.versionpress/schema.yml/cache` };
  expect(expected.problems).toHaveLength(2);
  expect(php.callEach('load', [[options], [options], [unwritable]])).toEqual([expected, expected, expected]);
  expect(php.call('check', `${site.root}/themes/plain`)).toEqual(node.check(`${site.root}/themes/plain`));
});

test.runIf(hasVersionPressSamples)("VersionPress's own definitions load as they do in Node", () => {
  const site = contentFolder();
  cpSync(`${versionPressSamples}/core-definitions`, `${site.root}/.versionpress/wordpress`, { recursive: true });
  const options = site.options();
  const expected = asFromPhp(node.load({ ...options, cacheDir: `${site.root}/node-cache` }));
  expect(php.callEach('load', [[options], [options]])).toEqual([expected, expected]);
});

test("an edit within the same second gets past PHP's stat cache", () => {
  const site = contentFolder({ '.versionpress/schema.yml': '' });
  const path = `${site.root}/.versionpress/schema.yml`;
  expect(php.call('loadAfterEdit', site.options(), path, 'aaa: {id: a}', 'bbb: {id: a}').at(-1)).toBe('bbb');
});

test('queries compare text, not numbers', () => {
  const cases = [['a: 10', '10'], ['a: 10', '1e1'], ['a: 1*', '10'], ['a: 0', ''], ['a: *0', '0'], ['a: 1*1', '1']];
  expect(php.callEach('matches', cases.map(([query, value]) => [query, new Map([['a', value]])])))
    .toEqual([true, false, true, false, true, false]);
});
