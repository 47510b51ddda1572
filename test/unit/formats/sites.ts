// Two sites with different addresses, prefixes and IDs, and the rules that the tests follow.
import { readIni } from '../../../src/formats/ini-reader';
import { writeIni } from '../../../src/formats/ini-writer';
import { CONTENT_TARGET, NO_RULES, PREFIX_TARGET } from '../../../src/formats/reference-rules';
import { ValueCodec } from '../../../src/formats/value-codec';

export const bytes = (text) => Buffer.from(text).toString('latin1');

/** Text is a key, a RegExp a pattern, `..` and `**` themselves. */
export function path(...steps) {
  return steps.map((step) => {
    if (step instanceof RegExp) return { kind: 'pattern', pattern: `/^(?:${step.source})$/Ds` };
    return { '..': { kind: 'nested' }, '**': { kind: 'any-depth' } }[step] ?? { kind: 'key', key: step };
  });
}

export const reference = (target, steps = [], { inKeys = false, siblings = {} } = {}) =>
  ({ target, path: path(...steps), inKeys, siblings: new Map(Object.entries(siblings)) });
export const referring = (...references) => ({ references, omitted: [] });
export const omitting = (...paths) => ({ references: [], omitted: paths.map((steps) => path(...steps)) });
export const CONTENT = referring(reference(CONTENT_TARGET));
export const EVERYWHERE = referring(
  reference('post', ['**']),
  reference('term', ['**', /.*/], { inKeys: true }),
  reference(CONTENT_TARGET, ['**']),
  reference(PREFIX_TARGET, ['**']),
);

const markup = (element, attribute, prefix, target, when = {}) =>
  ({ element, attribute, prefix, target, when: new Map(Object.entries(when)) });

export const contentRules = {
  shortcodes: new Map([['gallery', new Map([['ids', 'post'], ['id', 'post']])], ['caption', new Map([['id', 'post']])]]),
  blocks: new Map([
    ['core/image', [reference('post', ['id'])]],
    ['core/navigation-link', [
      reference('post', ['id'], { siblings: { kind: 'post-type' } }),
      reference('term', ['id'], { siblings: { kind: 'taxonomy' } }),
    ]],
    ['core/query', [reference('user', ['query', 'author']), reference('term', ['query', 'taxQuery', '**', /\d+/])]],
    ['shop/card', [reference(CONTENT_TARGET, ['text'])]],
    ['*', [reference('post', ['style', 'background', 'id'])]],
  ]),
  markup: [
    markup('img', 'class', 'wp-image-', 'post'),
    markup('a', 'data-id', '', 'term', { 'data-type': 'category' }),
    markup(null, 'rel', 'wp-att-', 'post'),
  ],
  urlParameters: new Map([['p', 'post'], ['cat', 'term']]),
};

const ENTITIES = ['post', 'term', 'user'];

/** Rows 1 to 99 exist here. There, a post's ID is 1000 higher, a term's 2000 and a user's 3000. */
export const vpid = (entity, id) => `${'ABC'[ENTITIES.indexOf(entity)]}${String(id).padStart(31, '0')}`;
export const idsHere = { vpidOf: (entity, id) => (id.length < 3 ? vpid(entity, id) : null), idOf: (key) => `${Number(key.slice(1))}` };
export const idsThere = { idOf: (key) => `${1000 * ('ABC'.indexOf(key[0]) + 1) + Number(key.slice(1))}` };

export const here = new ValueCodec({ urls: ['http://a.test'], tablePrefix: 'wp_' }, contentRules);
export const there = new ValueCodec({ urls: ['https://live.example/shop'], tablePrefix: 'live_' }, contentRules);

export const fileOf = (fields, links = {}) =>
  ({ id: 'name', fields: new Map(Object.entries(fields)), links: new Map(Object.entries(links)) });
export const portable = (raw, rules = NO_RULES) => here.toPortable(raw, rules, idsHere);
export const iniOf = (raw, rules) => writeIni(fileOf({ v: portable(raw, rules) }));
export const roundTrip = (raw, rules) => here.fromPortable(readIni(iniOf(raw, rules)).fields.get('v'), idsHere);
export const moved = (raw, rules) => there.fromPortable(readIni(iniOf(raw, rules)).fields.get('v'), idsThere);

/** PHP's form of strings, integers, booleans, null, lists, objects as arrays, and Maps for keys in a chosen order. */
export function serialized(value) {
  if (value === null) return 'N;';
  if (typeof value === 'string') return `s:${value.length}:"${value}";`;
  if (typeof value !== 'object') return typeof value === 'number' ? `i:${value};` : `b:${Number(value)};`;
  const entries = value instanceof Map || Array.isArray(value) ? [...value.entries()] : Object.entries(value);
  const key = (name) => serialized(/^(0|[1-9]\d{0,8})$/.test(name) ? Number(name) : name);
  return `a:${entries.length}:{${entries.map(([name, item]) => key(name) + serialized(item)).join('')}}`;
}
