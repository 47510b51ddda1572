// What a value stored on one site must become on the other: [what it shows, rules, here, there].
import { CONTENT_TARGET, NO_RULES, PREFIX_TARGET } from '../../../src/formats/reference-rules';
import { bytes, CONTENT, reference, referring, serialized } from './sites';

const POST = referring(reference('post'));
const postAt = (...steps) => referring(reference('post', steps));
const LIVE = 'https://live.example/shop';

/** `make` gets the post, term and user IDs of each site in turn. */
const ids = (name, rules, make) => [name, rules, make(42, 42, 42), make(1042, 2042, 3042)];
const urls = (name, make, rules = NO_RULES) => [name, rules, make('http://a.test'), make(LIVE)];
const same = (name, rules, raw) => [name, rules, raw, raw];

export const moves = [
  ids('one ID', POST, (post) => `${post}`),
  ids('a comma list with a missing row, none and a sign', POST, (post) => `${post}, 500,0,-42,042,${post},`),
  same('numbers that only look like IDs', POST, '42px, 42'),
  same('a float', POST, 'd:42;'),
  ids('the items of a list, each in its type', POST, (post) => serialized([post, `${post}`, [42]])),
  ids('a path with a pattern', postAt(/\d+/, 'exclude'), (post) => serialized({ 2: { exclude: `${post}, ${post}`, n: 42 }, x: { exclude: 42 } })),
  ids('any depth', postAt('**', 'image', '**', 'id'), (post) => serialized({ id: 42, image: { id: post, a: [{ image: { id: post } }] } })),
  ids('serialized data in serialized data', postAt('cart', '..', /.*/, 'id'), (post) => serialized({ cart: serialized({ k: { id: post } }) })),
  ids('twice-serialized data', postAt('id'), (post) => serialized(serialized({ id: post }))),
  ids('a protected property', postAt('id'), (post) => `O:1:"A":1:{s:5:"\0*\0id";i:${post};}`),
  ids('array keys', referring(reference('post', [/\d+/], { inKeys: true })), (post) => serialized({ [post]: 42 })),
  ids('JSON keys', referring(reference('post', [/\d+/], { inKeys: true })), (post) => `{"${post}":42}`),
  ids(
    'an entity that depends on a sibling',
    referring(reference('post', [/.*/, 'id']), reference('term', [/.*/, 'id'], { siblings: { type: 'tax' } })),
    (post, term) => serialized([{ id: term, type: 'tax' }, { id: post }]),
  ),
  ids('JSON, with its spelling kept', postAt('a', 'id'), (post) => ` {"\\u0061" : {"x":"\\u00e9\\/", "id":[ ${post},"${post}", 42.0, 4e2, "\\u00342" ]}}\n`),
  ids('JSON in JSON in serialized data', postAt('a', '..', 'b', '..', 'id'), (post) => serialized({ a: JSON.stringify({ b: `{"é":"\\"","id":${post}}` }) })),
  same('broken JSON', postAt('id'), '{"id":42'),
  same('serialized data with a wrong length', CONTENT, 'a:1:{i:0;s:1:"[gallery ids=42] http://a.test";}'),
  same('a target that is not known yet', referring(reference('@pick')), '42'),

  ids('an ID in a block and in its markup', CONTENT, (post) => `<!-- wp:image {"id":${post},"width":42,"alt":"\\u002d\\u002d"} -->
<figure><IMG alt="a > b" class='x wp-image-${post} not-wp-image-42 wp-image-42x'/></figure> wp-image-42 <p class="wp-image-42">
<!-- /wp:image -->`),
  ids('blocks whose entity depends on a sibling', CONTENT, (post, term) => ['post-type', 'taxonomy', 'custom']
    .map((kind, index) => `<!-- wp:navigation-link {"id":${[post, term, 42][index]},"kind":"${kind}"} /-->`).join('')),
  ids('lists in a block', CONTENT, (_, term, user) => `<!-- wp:core/query {"queryId":42,"query":{"author":"${user},${user}","taxQuery":{"include":{"tag":[${term}]}}}} -->`),
  ids('a rule for every block', CONTENT, (post) => `<!-- wp:my/box {"id":42,"style":{"background":{"id":${post}}}} -->`),
  ids('content in a block attribute', CONTENT, (post) => `<!-- wp:shop/card {"text":"\\u20ac\\u003cimg class=\\u0022wp-image-${post}\\u0022\\u003e"} /-->`),
  ids('content in serialized data', referring(reference(CONTENT_TARGET, ['content'])), (post) => serialized({ content: `[gallery id=${post}]`, title: '[gallery id=42]' })),
  ids('markup with a condition', CONTENT, (post, term) => `<a data-id="${term}" data-type="category" rel="attachment wp-att-${post}"><a data-id="42">`),
  ids('shortcodes', CONTENT, (post) => `[gallery columns=42 IDS = '${post}, ${post}'] [gallery id=${post}/] [caption id="attachment_${post}"]`),
  same('what is no shortcode of ours', CONTENT, '[[gallery ids="42"]] [gallery-x ids="42"] [gallery title="ids=42"] [gallery ids=42'),
  [
    'IDs in links to the site',
    CONTENT,
    'http://a.test/?p=42&amp;x=42&#038;cat=42#p=42 http://a.test/?up=42&p=42x http://b.test/?p=42 http://a.test?p=42.',
    `${LIVE}/?p=1042&amp;x=42&#038;cat=2042#p=42 ${LIVE}/?up=42&p=42x http://b.test/?p=42 ${LIVE}?p=1042.`,
  ],

  urls('the URL', (url) => `${url} ${url}/a "${url}" ${url}. ${url}?a ${url}${bytes('”')}`),
  urls('the URL in serialized keys and values', (url) => serialized({ [url]: serialized(url) })),
  urls('the URL with escaped slashes', (url) => `{"a":"${url.replaceAll('/', '\\/')}\\/x","b":"${url.replaceAll('/', '\\\\\\/')}"}`),
  urls('the URL in a query', (url) => `?to=${encodeURIComponent(`${url}/a`)}&b=${encodeURIComponent(url)}`),
  same('URLs that only start like ours', NO_RULES, 'http://a.test.au http://a.tester http://a.test:81 http://a.test-2 http://a.test@b http%3A%2F%2Fa.test%3A81'),
  same('a URL in serialized data in JSON', NO_RULES, JSON.stringify({ a: serialized(['http://a.test']) })),

  ['a value with the table prefix', referring(reference(PREFIX_TARGET)), 'wp_posts', 'live_posts'],
  ['a key with the table prefix', referring(reference(PREFIX_TARGET, [/.*/], { inKeys: true })), serialized({ wp_a: 'wp_a' }), serialized({ live_a: 'wp_a' })],
];
