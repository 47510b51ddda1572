// Inputs that the tests in Node and in the compiled PHP share.
import fc from 'fast-check';
import { bytes, serialized } from './sites';

const HEX = '0123456789ABCDEF0123456789ABCDEF';

export const unfoldable = {
  'a whole float': 'd:2;',
  'a third': 'd:0.33333333333333331482961625624739;',
  'large, small and odd floats': 'a:5:{i:0;d:1.0E+25;i:1;d:1.5E-7;i:2;d:-0;i:3;d:-INF;i:4;d:NAN;}',
  'the ends of the integers': 'a:2:{i:-9223372036854775808;i:9223372036854775807;i:0;i:0;}',
  'awkward keys': serialized({ 'a]b': 1, 'a = b': 2, 'a"b': 3, 'a\nb': 4, '': 5, '\\': 6, ' ': 7, [HEX]: 8, '<<[site-url]>>': 9 }),
  'an integer key beside the same digits as text': 'a:2:{i:5;i:1;s:1:"5";i:2;}',
  'strings that start with <': serialized(['<null>', '<array>', '<<<serialized>>> 5', '<p>', '<boolean> true']),
  'an enum': 'a:1:{i:0;E:11:"Suit:Hearts";}',
  'a Serializable object': 'C:11:"ArrayObject":21:{x:i:0;a:0:{};m:a:0:{}}',
  'private and protected properties': 'O:5:"A\\Box":3:{s:8:"\0A\\Box\0p";i:1;s:4:"\0*\0p";i:2;s:1:"p";i:3;}',
  'classes named like our types': `a:2:{i:0;O:5:"array":0:{}i:1;O:3:"${bytes('Čx')}":0:{}}`,
  'back-references': 'a:3:{i:0;O:8:"stdClass":0:{}i:1;r:2;i:2;R:2;}',
  'twice-serialized data': serialized(serialized({ a: serialized([1]) })),
  'a serialized null': 'N;',
  'a serialized false': 'b:0;',
  'an empty array': 'a:0:{}',
};

export const plain = {
  'a wrong length': 'a:1:{i:0;s:4:"http://a.test";}',
  'a wrong count': 'a:2:{i:0;i:1;}',
  'bytes after serialized data': 'i:1; ',
  'numbers that PHP would respell': 'a:1:{i:01;i:+1;}',
  'a repeated key': 'a:2:{i:0;i:1;i:0;i:2;}',
  'every byte': String.fromCharCode(...Array(256).keys()),
  'broken UTF-8': '\xc3 \xed\xa0\x80 \xf4\x90\x80\x80 \xc0\xaf \xe2\x82',
  'CRLF and a lone CR': 'a\r\nb\rc\n\r',
  'a BOM': '\xef\xbb\xbfa',
  'our markers': '<<[site-url]>> <<table-prefix>> <<[]>> <<<<[]>>[site-url]>> <<<[omitted]>> <<[new]>>',
  'the marker of an omitted value': '<<[omitted]>>',
  'the spelling of NULL': '<null>',
  'text like a VPID': HEX,
  'lines like INI': 'a"\n[section]\nkey = "value\n; note\n<<<<<<< ours\\',
  nothing: '',
  'a zero': '0',
};

const anyBytes = fc.uint8Array({ maxLength: 12 }).map((list) => String.fromCharCode(...list));
const fragment = fc.constantFrom(
  '<<', '>>', '<', '[', ']', '[]', 'site-url', 'table-prefix', HEX, HEX.slice(1), 'A', '4', '42', '420', ',', ' ', '"', '\\', '\n', '\r',
  '=', ';', '#', '{', '}', ':', 'wp_', 'http://a.test', 'http:\\/\\/a.test', 'http%3A%2F%2Fa.test', '/?p=', '&amp;cat=', bytes('é😀'),
  '[gallery ids=', '<img class="wp-image-', '<!-- wp:image ', '<!-- wp:shop/card {"text":"', '{"id":', '"id"', '} -->', '\\u0034',
);
export const text = fc.array(fc.oneof({ arbitrary: fragment, weight: 6 }, anyBytes), { maxLength: 14 }).map((parts) => parts.join(''));

const key = fc.oneof(text, fc.constantFrom('id', 'token', '7'));
export const data = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(text, fc.integer({ min: -5, max: 120 }), fc.boolean(), fc.constant(null)),
    fc.array(tie('value'), { maxLength: 4 }),
    fc.dictionary(key, tie('value'), { maxKeys: 4 }),
    tie('value').map(serialized),
    tie('value').map((value) => JSON.stringify(value)),
  ),
})).value;

const damage = fc.tuple(fc.nat(), fc.nat(3), fc.oneof(fragment, anyBytes));

/** The input with a few bytes cut out or put in. */
export const damaged = (input) => fc.tuple(input, fc.array(damage, { minLength: 1, maxLength: 3 }))
  .map(([whole, edits]) => edits.reduce((result, [position, cut, added]) => {
    const at = position % (result.length + 1);
    return result.slice(0, at) + added.slice(0, position % 5) + result.slice(at + cut);
  }, whole));

const wellFormed = fc.oneof(
  data.map(serialized),
  data.map((value) => JSON.stringify(value)),
  fc.constantFrom(...Object.values(unfoldable)),
);
export const storedValue = fc.oneof(text, wellFormed, damaged(wellFormed));
