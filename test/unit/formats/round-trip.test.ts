import { isUtf8 } from 'node:buffer';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { vpidsIn } from '../../../src/formats/vpids';
import { NO_RULES } from '../../../src/formats/reference-rules';
import { data, plain, storedValue, text, unfoldable } from './samples';
import { CONTENT, EVERYWHERE, iniOf, moved, portable, roundTrip, serialized } from './sites';

const isText = (ini) => isUtf8(Buffer.from(ini, 'latin1')) && !/[\x00-\x08\x0b-\x1f\x7f]/.test(ini);

describe('database → INI → database', () => {
  it.each(Object.entries(unfoldable))('unfolds %s', (_, raw) => {
    expect(iniOf(raw)).toMatch(/^\[name\]\nv = <<<serialized>>> /);
    expect(moved(raw)).toBe(raw);
    expect(isText(iniOf(raw))).toBe(true);
  });

  it.each(Object.entries(plain))('keeps %s as text', (_, raw) => {
    expect(portable(raw)).toBeTypeOf('string');
    expect(moved(raw)).toBe(raw);
    expect(isText(iniOf(raw))).toBe(true);
  });

  it('tells NULL from empty text', () => {
    expect(roundTrip(null)).toBeNull();
  });

  it('keeps a 10 MB option', () => {
    const raw = serialized({ log: 'a line with "quotes", \xc3\xa9, \xff and http://a.test/\n'.repeat(220_000) });
    expect(raw.length).toBeGreaterThan(10_000_000);
    expect(roundTrip(raw, CONTENT) === raw).toBe(true);
  });

  it.each([
    ['nesting', (count) => `${'a:1:{i:0;'.repeat(count)}s:13:"http://a.test";${'}'.repeat(count)}`, 128],
    ['values', (count) => serialized([...Array(count - 2).fill(1), 'http://a.test']), 50_000],
  ])('stores data past the limit on %s as it is', (_, make, limit) => {
    expect(moved(make(limit))).toContain('s:25:"https://live.example/shop"');
    expect(portable(make(limit + 1)) === make(limit + 1)).toBe(true);
  });

  it('holds for any value under any rules, and gives text', () => {
    fc.assert(fc.property(storedValue, fc.constantFrom(NO_RULES, CONTENT, EVERYWHERE), (raw, rules) => {
      expect(roundTrip(raw, rules)).toBe(raw);
      expect(isText(iniOf(raw, rules))).toBe(true);
    }), { seed: 1, numRuns: 4000 });
  });

  it('unfolds all well-formed data', () => {
    fc.assert(fc.property(data, (value) => typeof portable(serialized(value)) === 'object'), { seed: 2, numRuns: 500 });
  });

  it('finds no reference in text that has no rules', () => {
    fc.assert(fc.property(text, (raw) => vpidsIn(portable(raw)).length === 0), { seed: 3, numRuns: 1000 });
  });
});
