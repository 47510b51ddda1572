import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { keepOmitted } from '../../../src/formats/omitted';
import { damaged, data, storedValue } from './samples';
import { here, idsHere, iniOf, omitting, portable, reference, roundTrip, serialized } from './sites';

const KEY = omitting(['api', 'key']);
const TOKENS = omitting(['**', 'token']);

function applied(incoming, local, rules) {
  const stored = portable(local, { references: rules.references, omitted: [] });
  return here.fromPortable(keepOmitted(portable(incoming, rules), stored, rules), idsHere);
}

describe('a secret inside a value', () => {
  it.each([
    [serialized({ api: { a: 1, key: 'hush', b: 2 }, key: 3 }), serialized({ api: { a: 1, b: 2 }, key: 3 })],
    [serialized(serialized({ api: serialized({ key: ['hush'] }) })), serialized(serialized({ api: serialized({}) }))],
    ['O:1:"A":1:{s:3:"api";O:1:"B":1:{s:6:"\0B\0key";s:4:"hush";}}', 'O:1:"A":1:{s:3:"api";O:1:"B":0:{}}'],
    ['{"api": {"key": "hush", "a": 1}}', '{"api": {"a": 1}}'],
    ['{"api":{"a":1,"k\\u0065y":"hush"}}', '{"api":{"a":1}}'],
    [serialized({ api: '{\n  "key": "hush"\n}' }), serialized({ api: '{\n  \n}' })],
  ])('is left out of %j and put back in its place', (raw, expected) => {
    expect(roundTrip(raw, KEY)).toBe(expected);
    expect(applied(raw, raw, KEY)).toBe(raw);
  });

  it.each([
    ['has a wrong length', 'a:1:{s:3:"api";a:1:{s:3:"key";s:9:"hush";}}'],
    ['is past the limits', serialized({ api: { key: 'hush' }, list: Array(50_000).fill(0) })],
    ['is broken JSON', '{"api":{"key":"hush"'],
    ['has lost its start', '"key":"hush"}}'],
    ['has it in a Serializable object', 'a:1:{s:3:"api";C:1:"A":12:{key=hush;a=1}}'],
    ['has it in a JSON string', JSON.stringify({ api: serialized({ key: 'hush' }) })],
    ['has back-references', 'a:3:{s:3:"api";a:1:{s:3:"key";s:4:"hush";}i:0;O:1:"A":0:{}i:1;r:4;}'],
  ])('does not leak from a value that %s, which keeps its local bytes', (_, raw) => {
    expect(iniOf(raw, KEY).slice(0, 500)).toContain('<<[omitted]>>');
    expect(iniOf(raw, KEY).includes('hush')).toBe(false);
    expect(applied(raw, raw, KEY) === raw).toBe(true);
  });

  it.each(['', 'the key is lost', '[gallery key="1"]', 'a:1:{s:9:"other";i:1;}'])('does not take %j with it', (raw) => {
    expect(roundTrip(raw, KEY)).toBe(raw);
  });

  it.each([serialized, JSON.stringify])('stays local while the rest changes', (encode) => {
    const local = encode({ api: { gone: 1, key: 'mine', mode: 'test' } });
    expect(applied(encode({ api: { mode: 'live', key: 'theirs' } }), local, KEY)).toBe(encode({ api: { key: 'mine', mode: 'live' } }));
    expect(applied(encode({ api: { key: 'theirs' } }), null, KEY)).toBe(encode({ api: {} }));
    expect(applied(encode({ other: 1 }), local, KEY)).toBe(encode({ other: 1 }));
  });

  it('is found under a key that is an ID', () => {
    const rules = { ...omitting([/\d+/, 'key']), references: [reference('user', [/\d+/], { inKeys: true })] };
    const raw = serialized({ 7: { key: 'hush' } });
    expect(roundTrip(raw, rules)).toBe(serialized({ 7: {} }));
    expect(applied(raw, raw, rules)).toBe(raw);
  });

  it('never reaches the file, however the rest is damaged', () => {
    const value = fc.tuple(data, fc.constantFrom(serialized, JSON.stringify)).map(([rest, encode]) => encode({ token: 'hush', rest }));
    const intact = (raw) => raw.includes('s:5:"token";s:4:"hush"') || raw.includes('"token":"hush"');
    fc.assert(fc.property(fc.oneof(value, damaged(value)).filter(intact), (raw) => !iniOf(raw, TOKENS).includes('hush')), { seed: 7, numRuns: 2000 });
  });

  it('comes back byte for byte in any value', () => {
    fc.assert(fc.property(storedValue, (raw) => {
      expect(applied(raw, raw, TOKENS)).toBe(raw);
    }), { seed: 8, numRuns: 2000 });
  });
});
