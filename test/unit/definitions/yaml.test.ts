import fc from 'fast-check';
import { expect, test } from 'vitest';
import { YamlError } from '../../../src/definitions/yaml/node';
import { parseYaml } from '../../../src/definitions/yaml/parser';
import { toPlain, yamlSamples } from './yaml-samples';

const read = (bytes) => toPlain(parseYaml(bytes));

function outcomeOf(bytes) {
  try {
    return read(bytes);
  } catch (error) {
    if (!(error instanceof YamlError)) throw error;
    return `${error.lineNumber}: ${error.message}`;
  }
}

test('agrees with js-yaml', () => {
  const samples = yamlSamples(2000);
  expect(samples.length).toBeGreaterThan(3000);
  for (const { source, bytes, expected } of samples) expect(outcomeOf(bytes), source).toEqual(expected);
});

test('reads or refuses any bytes, and never fails in another way', () => {
  const bytes = fc.string({ unit: fc.constantFrom(...'ab \n\t:-?#&*!|>\'"\\[]{},%\xFF\xFE\x00'), maxLength: 20 });
  fc.assert(fc.property(bytes, (text) => outcomeOf(text) !== undefined), { seed: 7, numRuns: 5000 });
});

test.each(['', '\n', '# nothing\n', '---\n', '\xEF\xBB\xBF', '\xFF\xFE', '%YAML 1.2\n---\n...\n'])('%j is empty', (bytes) => {
  expect(read(bytes)).toBeNull();
});

const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);

test.each([
  ['UTF-16 without a mark', Buffer.from('a: é😀\r\n', 'utf16le')],
  ['big-endian UTF-16 without a mark', Buffer.from('a: é😀\n', 'utf16le').swap16()],
  ['UTF-32', utf32('\ufeffa: é😀\n')],
  ['big-endian UTF-32', utf32('a: é😀\n').swap32()],
  ['old Mac line ends', Buffer.from('# note\ra: é😀\r')],
  ['a legacy encoding in a comment', Buffer.concat([Buffer.from('# caf\xE9\n', 'latin1'), Buffer.from('a: é😀')])],
  ['escapes', Buffer.from('{"a":"\\u00e9\\ud83d\\ude00"}')],
])('reads %s', (_, bytes) => {
  expect(read(bytes.toString('latin1'))).toEqual({ a: 'é😀' });
});

test('merges keys: its own first, then the earlier source', () => {
  const { c } = read('a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc:\n  <<: [*a, *b]\n  x: 3\n  "<<": 4');
  expect(c).toEqual({ x: '3', y: '1', z: '2', '<<': '4' });
});

test('reads a leading % or @ as text, as VersionPress does', () => {
  expect(read("trash: %Type% '%Title%' moved\ncount: @fix")).toEqual({ trash: "%Type% '%Title%' moved", count: '@fix' });
});

test('gives each key and value its line', () => {
  const { entries } = parseYaml('# note\r\na: |\r\n  x\r\n\r\nb:\r\n  - "y\r\n    z"\r\n  - w\r\n');
  expect(entries.map((entry) => entry.line)).toEqual([2, 5]);
  expect(entries[1].value.items.map((item) => item.line)).toEqual([6, 8]);
});

test.each([
  ['a:\n\tb: c', /^2: .*tab/],
  ['a:\n\xC2\xA0\xC2\xA0b: c', /^2: .*no-break space/],
  ['a:\n  b:\xC2\xA0c\n  d: e', /^2: .*no-break space/],
  ['a: b\xC2\xA0', /^1: .*no-break space/],
  ['```yaml\na: b\n```', /^1: .*Markdown/],
  ['a:\n    b: c\n  d: e', /^3: .*indented unlike/],
  ['a:\n  b: c\n   d: e', /^3: .*continues the text of line 2/],
  ['a:\n  b:c\n  d: e', /^3: .*": " after each key/],
  ['a: b\nc\n', /^2: .*key ends with ":"/],
  ['a: b\n- c', /^2: A list item stands among keys/],
  ['a: b\nc: d\na: e', /^3: "a" is already given on line 1/],
  ["a: 'b\nc: 'd'\n", /^1: .*never closed/],
  ['a: [b,\n  c', /^1: Expected "," or the "]"/],
  ['a: {b: c\nd: e', /^2: Expected "," or the "}" for line 1/],
  ['a: Order: paid', /^1: A value holds ": "/],
  ["a: 'It's'", /^1: Unexpected "s'" after a value/],
  ['a:\n  *["x"]: post', /^2: No anchor .*needs quotes/],
  ['a: "\\d+"', /^1: \\d is not an escape/],
  ['a: !php/const X', /^1: The tag !php\/const is unknown/],
  ['a: b\n---\nc: d', /^3: A second document/],
  ['a: b\nc: caf\xE9', /^2: .*Save the file as UTF-8/],
  ['a: b\n\x00\x01', /^2: This is not a text file/],
  ['a: b\n<<<<<<< HEAD\nc: d', /^2: /],
  ['['.repeat(5000), /^1: .*nested more than/],
])('refuses %j', (bytes, message) => {
  expect(outcomeOf(bytes)).toMatch(message);
});
