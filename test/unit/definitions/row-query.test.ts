import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseRowQuery } from '../../../src/definitions/readers/queries';
import { matchesRow, RowMatcher } from '../../../src/definitions/row-query';
import { matchesWildcard } from '../../../src/definitions/wildcard';

const over = (letters) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 5 });

test('a wildcard matches as the same regular expression does', () => {
  fc.assert(fc.property(over('ab*'), over('ab\n'), (pattern, text) => (
    matchesWildcard(pattern, text) === new RegExp(`^${pattern.replaceAll('*', '.*')}$`, 's').test(text)
  )), { seed: 1, numRuns: 5000 });
});

test.each([
  ['Option_Name: CRON', { option_name: 'Cron' }, true],
  ['name: _transient_*', { name: 'xtransient_a' }, false],
  ['a:1 b:2', { a: '1', b: '2' }, true],
  ['a:1 b:2', { a: '1', b: '3' }, false],
  ['a: 1 a: 2', { a: '2' }, true],
  ['a: "two \\"words\\"" b: \'\'', { a: 'two "words"', b: '' }, true],
  ['a: http://x', { a: 'http://x' }, true],
  ['a: * -a: x*', { a: 'xy' }, false],
  ['a: *', { a: null }, false],
  ['-a: x', { a: null }, true],
  ['a: *', {}, false],
  ['-a: x', {}, false],
])('%s on %j is %s', (source, row, expected) => {
  expect(matchesRow(parseRowQuery(source), new Map(Object.entries(row)))).toBe(expected);
});

test.each(['', 'cron', 'a: two words', 'a:', 'a: "open', 'a = b'])('%j is not a query', (source) => {
  expect(parseRowQuery(source)).toBeNull();
});

const term = fc.tuple(fc.constantFrom('x', 'x', 'y', '-x'), over('a1*')).map(([field, pattern]) => `${field}: "${pattern}"`);
const queries = fc.array(fc.array(term, { minLength: 1, maxLength: 2 }).map((terms) => parseRowQuery(terms.join(' '))), { maxLength: 4 });

test('the index gives the answer of trying each query', () => {
  const row = fc.dictionary(fc.constantFrom('x', 'y'), fc.option(over('aA1'))).map((values) => new Map(Object.entries(values)));
  fc.assert(fc.property(queries, row, (all, values) => (
    new RowMatcher(all).matches(values) === all.some((query) => matchesRow(query, values))
  )), { seed: 2, numRuns: 3000 });
});

test('a prefix is covered only if every continuation matches', () => {
  const matcher = new RowMatcher(['x: _transient_*', 'x: *_lock_*', 'x: *.lock', 'x: cron', 'x: a* y: b'].map(parseRowQuery));
  const prefixes = ['_Transient_', '_transient_timeout_', '_trans', 'my_lock_', 'my.lock', 'cron', 'a', ''];
  expect(prefixes.filter((prefix) => matcher.matchesPrefix('x', prefix))).toEqual(['_Transient_', '_transient_timeout_', 'my_lock_']);
  expect(matcher.matchesPrefix('y', 'b')).toBe(false);
  expect(matcher.columns).toEqual(['x', 'y']);
});
