import { describe, expect, it } from 'vitest';
import { flatText } from '../../../src/formats/flat-text';
import { NO_RULES } from '../../../src/formats/reference-rules';
import { sameValue } from '../../../src/formats/same-value';
import { ValueCodec } from '../../../src/formats/value-codec';
import { mapVpids, vpidsIn } from '../../../src/formats/vpids';
import { moves } from './moves';
import { contentRules, here, idsHere, idsThere, moved, portable, reference, referring, roundTrip, serialized, there, vpid } from './sites';

const codecFor = (...urls) => new ValueCodec({ urls, tablePrefix: '' }, contentRules);

describe('a value on another site', () => {
  it.each(moves)('%s', (_, rules, raw, expected) => {
    expect(moved(raw, rules)).toBe(expected);
    expect(roundTrip(raw, rules)).toBe(raw);
  });

  it('is refused if it names an unknown row or marker', () => {
    expect(() => here.fromPortable(vpid('post', 1), { idOf: () => null })).toThrow(`no row has the VPID ${vpid('post', 1)}`);
    expect(() => here.fromPortable('<<[site-ulr]>>', idsHere)).toThrow('<<[site-ulr]>> is not a marker');
  });

  it('takes the longest of several addresses, and the first where the site has only one', () => {
    const value = codecFor('http://a.test/', 'http://a.test/wp').toPortable('http://a.test/wp/x http://a.test/wpx', NO_RULES, idsHere);
    expect(value).toBe('<<[site-url-2]>>/x <<[site-url]>>/wpx');
    expect(here.fromPortable(value, idsHere)).toBe('http://a.test/x http://a.test/wpx');
  });

  it('finds a punycode host in block attributes', () => {
    const value = codecFor('http://xn--a.test').toPortable('"http://xn\\u002d\\u002da.test/"', NO_RULES, idsHere);
    expect(here.fromPortable(value, idsHere)).toBe('"http://a.test/"');
  });
});

describe('a key on another site', () => {
  const term = (pattern) => ({ pattern, target: 'term' });

  it.each([
    ['wp_capabilities', true, null, 'live_capabilities'],
    ['wp_page_for_privacy_policy', false, null, 'wp_page_for_privacy_policy'],
    ['other_capabilities', true, null, 'other_capabilities'],
    ['<<table-prefix>>http://a.test', false, null, '<<table-prefix>>http://a.test'],
    ['v42_tax_42', false, term('/^v\\d+_tax_(\\d+)$/'), 'v42_tax_2042'],
    ['wp_A42B', true, term('/A(\\d+)/'), 'live_A2042B'],
    ['tax_500', false, term('/^tax_(\\d+)$/'), 'tax_500'],
    ['42', false, term('/^tax_(\\d+)$/'), '42'],
  ])('%s', (key, prefixed, keyReference, expected) => {
    const portableKey = here.keyToPortable(key, { prefixed, reference: keyReference }, idsHere);
    expect(there.keyFromPortable(portableKey, idsThere)).toBe(expected);
    expect(here.keyFromPortable(portableKey, idsHere)).toBe(key);
  });
});

describe('a portable value', () => {
  const rules = referring(reference('post'), reference('term', [/\d+/], { inKeys: true }));
  const literal = vpid('user', 9);
  const value = portable(serialized({ 1: 2, 3: '2,4', note: literal }), rules);

  it('lists its references once each', () => {
    expect(vpidsIn(value)).toEqual([vpid('term', 1), vpid('post', 2), vpid('term', 3), vpid('post', 4)]);
  });

  it('can have its references replaced, which leaves look-alikes alone', () => {
    const mapped = mapVpids(value, (key) => `${key.slice(0, 30)}5${key.at(-1)}`);
    expect(here.fromPortable(mapped, idsHere)).toBe(serialized({ 51: 52, 53: '52,54', note: literal }));
    expect([sameValue(value, mapped), sameValue(value, mapVpids(value, (key) => key))]).toEqual([false, true]);
  });

  it('differs from the same digits in another type', () => {
    expect([sameValue(portable('i:1;'), portable('d:1;')), sameValue('1', portable('s:1:"1";')), sameValue(null, '')]).toEqual([false, false, false]);
  });

  it('flattens to data that PHP can read', () => {
    expect(flatText(portable(serialized({ 0: 2, note: literal }), rules))).toBe(serialized({ 0: vpid('post', 2), note: literal }));
  });
});
