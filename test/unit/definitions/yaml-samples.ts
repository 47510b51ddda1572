// Seeded YAML documents in every style, each with what js-yaml makes of it.
import fc from 'fast-check';
import { dump, FAILSAFE_SCHEMA, load, mergeTag, nullCoreTag } from 'js-yaml';

const schema = FAILSAFE_SCHEMA.withTags(nullCoreTag, mergeTag);

const PIECES = [
  'a', 'post', '12', ' ', '  ', '\n', '\n\n', '\t', ':', ': ', '#', ' #', '-', '- ', '?', '*', '&', '!', '|', '>', '%', '@', '"', "'",
  '\\', ',', '[', ']', '{', '}', '~', 'null', '---', '...', '<<', 'é', '日本', '😀', '\u00a0', '\u0001', 'some longer words that fold',
];
const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 6 }).map((pieces) => pieces.join(''));

const { value } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 4 }, fc.oneof(text, text, fc.constant(null)), tie('list'), tie('map'), tie('repeated')),
  list: fc.array(tie('value'), { maxLength: 3 }),
  map: fc.dictionary(text, tie('value'), { maxKeys: 3, noNullPrototype: true }),
  // The same object twice is written as an anchor and an alias.
  repeated: tie('map').map((shared) => ({ first: shared, again: [shared] })),
}));

const style = fc.record({
  indent: fc.integer({ min: 2, max: 6 }),
  flowLevel: fc.constantFrom(-1, -1, 0, 1, 2),
  lineWidth: fc.constantFrom(20, 80, -1),
  seqNoIndent: fc.boolean(),
  seqInlineFirst: fc.boolean(),
  flowBracketPadding: fc.boolean(),
  quoteStyle: fc.constantFrom('single', 'double'),
  forceQuotes: fc.constantFrom(false, false, true),
});

const LINES = [
  'a:', 'b:', 'c: x', 'd: x y # note', '- x', '-', '- e: x', '- - x', 'words', '# note', '', 'f: |', 'g: >-', '- >+', 'h: "x', 'y"',
  "i: 'x", "y'", 'j: [x,', 'y]', 'k: {x: y,', '}', 'l: &l', 'm: &n {p: q}', 'n: *n', '<<: *n', '? o', ': x', '"q" : x', 'r: ~',
  's: [a: b, {c}, "d":e]', 't: "x\\', 'u: |2', '- &v', 'v: !!str 1', 'w: x:y#z',
];
const typed = fc.array(fc.tuple(fc.constantFrom(0, 0, 0, 1, 2, 2, 4), fc.constantFrom(...LINES)), { minLength: 1, maxLength: 5 })
  .map((lines) => lines.map(([indent, line]) => `${' '.repeat(indent)}${line}\n`).join(''));

const SAVERS = [
  (source) => Buffer.from(source),
  (source) => Buffer.from(`\ufeff${source.replaceAll('\n', '\r\n')}`),
  (source) => Buffer.from(`\ufeff${source}`, 'utf16le'),
  (source) => Buffer.from(`\ufeff# note\n---\n${source}`, 'utf16le').swap16(),
];

function withExpectation(source, index) {
  try {
    return [{ source, bytes: SAVERS[index % SAVERS.length](source).toString('latin1'), expected: load(source, { schema }) }];
  } catch {
    return [];
  }
}

/** js-yaml also allows an empty key, which it calls "null", and a value that contains itself. */
function isRefusedByUs(data, outer = []) {
  if (data === null || typeof data !== 'object') return false;
  return outer.includes(data) || 'null' in data || Object.values(data).some((inner) => isRefusedByUs(inner, [...outer, data]));
}

/** Some are written by js-yaml. The rest are lines thrown together, of which js-yaml accepts some. */
export function yamlSamples(count, seed = 20261221) {
  const dumped = fc.sample(fc.tuple(value, style), { seed, numRuns: count }).map(([data, options]) => dump(data, options));
  const accepted = fc.sample(typed, { seed, numRuns: count * 4 }).flatMap(withExpectation);
  return [...dumped.flatMap(withExpectation), ...accepted.filter(({ expected }) => !isRefusedByUs(expected))];
}

export function toPlain(node) {
  const decode = (bytes) => Buffer.from(bytes, 'latin1').toString();
  if (node.kind === 'text') return decode(node.text);
  if (node.kind === 'list') return node.items.map(toPlain);
  return node.kind === 'null' ? null : Object.fromEntries(node.entries.map((entry) => [decode(entry.key), toPlain(entry.value)]));
}
