import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { writeIni } from '../../../src/formats/ini-writer';
import { NO_RULES } from '../../../src/formats/reference-rules';
import { compilePhp } from '../../support/compiled-php';
import '../../support/php-globals';
import { moves } from '../../unit/formats/moves';
import { damaged, data, plain, storedValue, text, unfoldable } from '../../unit/formats/samples';
import { CONTENT, contentRules, EVERYWHERE, fileOf, iniOf, omitting, portable, serialized } from '../../unit/formats/sites';
import * as inNode from './entry';

let php;
beforeAll(async () => {
  php = await compilePhp(new URL('./entry.ts', import.meta.url), ['-d', 'memory_limit=128M']);
});

function sameAsInNode(name, calls) {
  const results = php.callEach(name, calls);
  calls.forEach((call, index) => expect(results[index], JSON.stringify(call[0])).toEqual(inNode[name](...call)));
  return results;
}

/** Checks that each value comes back, and gives what became of it. */
function journeys(cases) {
  const results = sameAsInNode('journey', cases.map(([raw, rules]) => [raw, rules, contentRules]));
  expect(results.map(([, back]) => back)).toEqual(cases.map(([raw]) => raw));
  return results.map(([ini, , moved]) => ({ ini, moved }));
}

describe('the formats in PHP', () => {
  it('keep every awkward value', () => {
    const values = [...Object.values(unfoldable), ...Object.values(plain)];
    expect(journeys(values.map((raw) => [raw, NO_RULES])).map(({ moved }) => moved)).toEqual(values);
  });

  it('move IDs, URLs and prefixes to another site', () => {
    expect(journeys(moves.map(([, rules, raw]) => [raw, rules])).map(({ moved }) => moved)).toEqual(moves.map((move) => move[3]));
    const rules = { prefixed: true, reference: { pattern: '/^wp_v\\d+_(\\d+)$/D', target: 'term' } };
    expect(php.callEach('movedKey', ['wp_v42_42', '42'].map((key) => [key, rules, contentRules]))).toEqual(['live_v42_2042', '42']);
  });

  it('unfold and keep whatever serialize() writes', () => {
    const script = fileURLToPath(new URL('./serialize-samples.php', import.meta.url));
    // PHP 8.1 deprecates Serializable, whose data is still in databases.
    const lines = execFileSync('php', ['-d', 'error_reporting=E_ALL & ~E_DEPRECATED', script], { encoding: 'utf8' }).trim().split('\n');
    const results = journeys(lines.map((line) => [Buffer.from(line, 'base64').toString('latin1'), NO_RULES]));
    expect(results.filter(({ ini }) => ini.startsWith('[name]\nv = <<<serialized>>> '))).toHaveLength(1000);
  });

  it('keep random and damaged values', () => {
    const rules = fc.constantFrom(NO_RULES, CONTENT, EVERYWHERE, omitting(['**', 'token']));
    journeys(fc.sample(fc.tuple(storedValue, rules), { seed: 11, numRuns: 1500 }));
  });

  it('read or refuse damaged files', () => {
    const files = fc.sample(damaged(storedValue.map((raw) => iniOf(raw))), { seed: 12, numRuns: 2000 });
    const results = sameAsInNode('rewritten', files.map((ini) => [ini]));
    expect(new Set(results.map((result) => result.startsWith('line '))).size).toBe(2);
  });

  it('name files', () => {
    sameAsInNode('pathOf', ['con', '10', '\xc3\xa9'.repeat(150), ...fc.sample(text, { seed: 13, numRuns: 300 })].map((name) => [name]));
  });

  it('merge files', () => {
    const few = (...values) => fc.array(fc.constantFrom(...values), { maxLength: 6 });
    const record = fc.dictionary(fc.constantFrom('a', '1', '01'), fc.oneof(few(1, 2, '1'), data));
    const link = (target) => ({ target, columns: new Map() });
    const file = fc.tuple(few('1\n', '01\n', 'a\n'), record, fc.constantFrom('9', '10', '1e1'), fc.subarray(['10', '1E1', '9']))
      .map(([lines, value, date, targets]) =>
        writeIni(fileOf({ 1: lines.join(''), date, 'v#0': portable(serialized(value)) }, { tags: targets.map(link) })));
    sameAsInNode('merged', fc.sample(fc.tuple(file, file, file), { seed: 14, numRuns: 500 }));
  });

  const TEN_MB = 10_000_000;
  it.each([
    ['10 MB of content', '', '<!-- wp:image {"id":42} -->\n<img src="http://a.test/\xc3\xa9" class="wp-image-42"/>'.padEnd(500, ' x'), TEN_MB / 500, ''],
    ['10 MB in a serialized string', `a:1:{i:0;s:${TEN_MB}:"`, 'http://a.test/"\xc3\xa9\\'.padEnd(100), TEN_MB / 100, '";}'],
    ['1 MB of binary bytes', '', '\0\xff\r\xc3\xa9abcde', 100_000, ''],
    ['500,000 IDs', '', '42,', 500_000, ''],
    ['10 MB of hex digits', '', 'ABCDEF0123', TEN_MB / 10, ''],
    ['10 MB of nothing but the URL', '', '"http://a.test/1.png",   ', TEN_MB / 25, ''],
    ['JSON at the limit', '[', '{"id":42},', 49_999, '1]'],
    ['serialized data at the limit', serialized(Array(49_999).fill('http://a.test')), '', 0, ''],
    ['serialized arrays at the limit', serialized(Array(24_999).fill({ id: 42 })), '', 0, ''],
    ['endless openings', '', '<!-- wp:image {"a":[gallery <a b="http://a.test/?', 20_000, '-->]'],
    ['endless nesting', '', 'a:1:{i:0;', 100_000, ''],
  ])('keep %s within 128 MB', (_, ...parts) => {
    expect(php.call('comesBack', ...parts, EVERYWHERE, contentRules)).toBe(true);
  });
});
