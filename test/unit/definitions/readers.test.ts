import { cpSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { bundledConstants } from '../../../compiler/bundled-definitions';
import { checkFolder } from '../../../src/definitions/folder-check';
import { describeProblem } from '../../../src/definitions/problem';
import { hasVersionPressSamples, versionPressSamples } from '../../support/versionpress-samples';
import { contentFolder, matches, temporaryFolder, useBundled } from './support';

function loadFile(name, text) {
  const loaded = contentFolder({ [`.versionpress/${name}`]: text }).load();
  expect(loaded.problems).toEqual([]);
  return loaded;
}

function problemsOf(files) {
  useBundled();
  const { root } = temporaryFolder(files);
  return checkFolder(root).map((problem) => describeProblem(problem).replace(`${root}/`, ''));
}

const key = (name) => ({ kind: 'key', key: name });
const pattern = (expression) => ({ kind: 'pattern', pattern: `/^(?:${expression})$/sD` });
const reference = (path, target, more) => ({ path, target, inKeys: false, siblings: new Map(), ...more });

describe('schema.yml', () => {
  test('gives every key its place in the model', () => {
    const loaded = loadFile('schema.yml', String.raw`
ignored-tables: [shop_log_*]
item:
  table: shop_items
  id: item_id
  network: yes
  references: {owner: user}
  mn-references:
    shop_item_tags.tag: label
    shop_item_posts.post: {entity: post, query: 'post_type: page'}
  content-columns: body
  identities: [sku, [owner, slug], {columns: [kind], query: 'kind: default'}]
  ignored-entities:
    - 'state: cart'
    - state: [temporary, two words]
  ignored-columns: [views, {total: '@Shop\Totals::fix'}]
  secrets: {columns: token, rows: ['kind: key'], paths: {kind@data: ['gateway["key"]']}}
  ignored-paths: {kind@data: ['*["seen"]']}
  frequently-written:
    - 'kind: counter'
    - {query: 'kind: stock', interval: 5min}
  clean-cache: [{item: item_id}, {user: owner}]
label:
  vpid: name
  mn-references: {~shop_item_tags.thing: item}
  prefixed-keys: [roles]
  key-references:
    /^for_(\d+)$/: item
`);
    const item = loaded.entity('item');
    expect(item).toMatchObject({
      table: 'shop_items',
      keyColumn: 'item_id',
      naturalKey: false,
      network: true,
      references: new Map([['owner', 'user']]),
      junctions: [
        { table: 'shop_item_tags', ownerColumn: 'thing', targetColumn: 'tag', target: 'label', virtual: false, targetQuery: null },
        { ownerColumn: 'item_id', targetQuery: { source: 'post_type: page' } },
      ],
      contentColumns: ['body'],
      identities: [{ columns: ['sku'], query: null }, { columns: ['owner', 'slug'] }, { query: { source: 'kind: default' } }],
      ignoredRows: [{ source: 'state: cart state: temporary state: "two words"' }],
      ignoredColumns: new Map([['token', null], ['views', null], ['total', 'Shop\\Totals::fix']]),
      secretRows: [{ source: 'kind: key' }],
      secretPaths: [{ selectorColumn: 'kind', selector: 'gateway', valueColumn: 'data', path: [key('key')] }, { selector: '*' }],
      frequentlyWritten: [{ interval: '1 hour' }, { query: { source: 'kind: stock' }, interval: '5min' }],
      cleanCache: [{ cache: 'item', source: 'id' }, { cache: 'user', source: 'owner' }],
    });
    expect(loaded.entity('label')).toMatchObject({
      table: 'label',
      naturalKey: true,
      junctions: [{ ownerColumn: 'tag', targetColumn: 'thing', virtual: true }],
      prefixedKeys: ['roles'],
      keyReferences: [{ pattern: '/^for_(\\d+)$/', target: 'item' }],
    });
    expect(loaded.definitions.ignoredTables).toEqual(expect.arrayContaining(['signups', 'shop_log_*']));
  });

  test.each([
    ['my_*: post', 'my_*', reference([], 'post')],
    ["my: '@pick'", 'my', reference([], '@pick')],
    ['my[/\\d+/]["a]\\"b"][0]: post', 'my', reference([pattern('\\d+'), key('a]"b'), key('0')], 'post')],
    ['my[/[a-z]+/b/]: post', 'my', reference([pattern('[a-z]+\\/b')], 'post')],
    ['"*[\\"cart\\"]..[/.*/]": post', '*', reference([key('cart'), { kind: 'nested' }, pattern('.*')], 'post')],
    ["my[**]['text']: <content>", 'my', reference([{ kind: 'any-depth' }, key('text')], '<content>')],
    ['my[*]: {entity: term, keys: true}', 'my', reference([pattern('.*')], 'term', { inKeys: true })],
    [
      'my["id"]: {entity: post, when: {kind: image, url: }}',
      'my',
      reference([key('id')], 'post', { siblings: new Map([['kind', 'image'], ['url', null]]) }),
    ],
  ])('reads the value reference %s', (line, selector, expected) => {
    const loaded = loadFile('schema.yml', `termmeta:\n  value-references:\n    meta_key@meta_value:\n      ${line}`);
    expect(loaded.entity('termmeta').valueReferences).toEqual([
      { selectorColumn: 'meta_key', selector, valueColumn: 'meta_value', reference: expected },
    ]);
  });

  test('extends an entity, and a later rule for the same place wins', () => {
    const postmeta = loadFile('schema.yml', `postmeta:
      ignored-entities: ['meta_key: views']
      value-references: {meta_key@meta_value: {_thumbnail_id: link}}`).entity('postmeta');
    expect(['views', '_edit_lock'].map((name) => matches(postmeta.ignoredRows, { meta_key: name }))).toEqual([true, true]);
    expect(postmeta.valueReferences.filter((rule) => rule.selector === '_thumbnail_id')).toMatchObject([{ reference: { target: 'link' } }]);
  });
});

test('actions.yml adds to a scope, and reads edit as update', () => {
  const { scopes } = loadFile('actions.yml', `post:
    tags: {VP-Colour: /}
    actions:
      edit: {message: Changed, priority: -3}
      paint: |
        Painted

        VP-Action: post/delete/1
`).definitions;
  const { actions, tags } = scopes.get('post');
  expect(actions.get('update')).toEqual({ message: 'Changed', priority: -3 });
  expect(actions.get('paint')).toEqual({ message: 'Painted VP-Action: post/delete/1', priority: 10 });
  expect([actions.has('publish'), actions.has('edit'), scopes.get('plugin').actions.has('edit')]).toEqual([true, false, true]);
  expect([tags.get('VP-Post-Title'), tags.get('VP-Colour')]).toEqual(['post_title', '/']);
});

test('shortcodes.yml adds locations and attributes, and skips one without an entity', () => {
  const loaded = loadFile('shortcodes.yml', 'shortcode-locations: {post: [post_title]}\nshortcodes: {card: {ID: user, include: }}');
  expect(loaded.entity('post').contentColumns).toEqual(['post_content', 'post_excerpt', 'post_title']);
  expect(loaded.definitions.content.shortcodes.get('card')).toEqual(new Map([['id', 'user']]));
});

test('blocks.yml adds attributes, markup and parameters', () => {
  const { content } = loadFile('blocks.yml', `
blocks:
  quote: {author.id: user}
  my/card:
    slide_*[0]: post
    '["a.b"]': term
markup: [{element: DIV, attribute: data-item, when: {class: card}, entity: post}]
url-parameters: {item: post}`).definitions;
  expect(content.blocks.get('core/quote')).toEqual([reference([key('author'), key('id')], 'user')]);
  expect(content.blocks.get('my/card')).toEqual([reference([pattern('slide_.*'), key('0')], 'post'), reference([key('a.b')], 'term')]);
  expect(content.markup.at(-1)).toEqual({ element: 'div', attribute: 'data-item', prefix: '', when: new Map([['class', 'card']]), target: 'post' });
  expect(content.urlParameters.get('item')).toBe('post');
});

describe('a problem names its line, its cause and a fix', () => {
  const item = (line) => `item:\n  id: id\n  ${line}`;
  const value = (line) => item(`value-references:\n    a@b:\n      ${line}`);

  test.each([
    ['schema', item('refrences: {}'), 3, 'Unknown key "refrences". Did you mean "references"?'],
    ['schema', item('ignored_entities: []'), 3, 'Did you mean "ignored-entities"?'],
    ['schema', item('colour: red'), 3, 'Use one of: table, id'],
    ['schema', 'item:\n  id: id\nsecrets:\n  columns: [a]', 3, 'Indent it under'],
    ['schema', 'ignored_tables: [a]', 1, 'Did you mean "ignored-tables"?'],
    ['schema', 'item:\n  id:id', 2, 'each with ": "'],
    ['schema', item('vpid: name'), 3, 'both "id" and "vpid"'],
    ['schema', item('table: my`items'), 3, "cannot be a table's name"],
    ['schema', 'item:\n  id: [a, b]', 2, 'one column'],
    ['schema', item('network: maybe'), 3, 'neither true nor false'],
    ['schema', item('references: {a: posts}'), 3, 'No entity is called "posts". Did you mean "post"?'],
    ['schema', item('parent-reference: post_id'), 3, 'Add it to "references"'],
    ['schema', item('parent-reference: a\n  references: {a: postmeta}'), 3, 'no file of its own'],
    ['schema', item('clean-cache: [{post: post_id}]'), 3, '"post_id" is not a reference'],
    ['schema', item('ignored-entities: [cron]'), 3, '"cron" is not a query'],
    ['schema', item('ignored-entities:\n    - \u2018a: b\u2019'), 4, "cannot be a column's name"],
    ['schema', item("ignored-columns: [{a: 'fix()'}]"), 3, 'does not name a function'],
    ['schema', item("frequently-written: [{query: 'a: b', interval: 5m}]"), 3, 'not a length of time'],
    ['schema', item("secrets: {rows: ['a:\u00a0b']}"), 3, 'no-break space'],
    ['schema', item('mn-references: {tags: term}'), 3, 'does not name a table and a column'],
    ['schema', item('key-references: {rating_*: post}'), 3, 'group for the ID'],
    ['schema', item('secrets: {paths: {a@b: [settings]}}'), 3, 'is a whole value'],
    ['schema', item('secrets: {columns: [id]}'), 1, 'cannot be left out'],
    ['schema', item('value-references: {logo: post}'), 3, 'does not name two columns'],
    ['schema', value('my["a": post'), 5, 'cannot be read from ["a" on'],
    ['schema', value('my[/(/]: post'), 5, 'not a valid regular expression'],
    ['schema', value('my:'), 5, "Expected an entity's name"],
    ['schema', 'options:\n  ignored-columns: [a]', 1, 'Did you mean "option"?'],
    ['schema', 'post:\n  id: id\n  table: forum_posts', 1, 'already the table "posts"'],
    ['schema', 'page:\n  id: ID\n  table: posts', 1, 'already belongs to "post"'],
    ['actions', 'item:\n  actions:\n    create: {message: A, priority: high}', 3, 'not a priority'],
    ['actions', 'item:\n  actions:\n    create:\n      priority: 1', 4, 'Expected a message'],
    ['actions', 'item:\n  tags: {VP-Action: a}', 2, 'Give the tag another name'],
    ['shortcodes', 'gallery:\n  id: post', 1, 'Use one of: shortcode-locations, shortcodes'],
    ['blocks', 'blocks:\n  wp:image: {id: post}', 2, "cannot be a block's name"],
    ['blocks', 'markup:\n  - {entity: post}', 2, "Expected an attribute's name"],
  ])('%s.yml with %j', (kind, text, line, words) => {
    const problems = problemsOf({ [`${kind}.yml`]: text });
    expect(problems).toEqual([expect.stringContaining(words)]);
    expect(problems[0]).toMatch(new RegExp(`^${kind}.yml:${line}: `));
  });

  test("checkFolder takes a plugin's folder too, and says when there is nothing to check", () => {
    expect(problemsOf({ '.versionpress/schema.yml': item('table: items') })).toEqual([]);
    expect(problemsOf({ 'readme.txt': '' })).toEqual([expect.stringContaining('No definitions are here')]);
    expect(checkFolder('/no/such/folder')).toMatchObject([{ message: expect.stringContaining('not a folder') }]);
  });

  test('the build fails on it', () => {
    const { root } = temporaryFolder({ 'plugins/shop/schema.yml': item('references: {a: nothing}') });
    cpSync('definitions/wordpress', `${root}/wordpress`, { recursive: true });
    expect(() => bundledConstants(root)).toThrow('plugins/shop/schema.yml:3: No entity is called "nothing"');
  });
});

test.runIf(hasVersionPressSamples)("VersionPress's own definitions load unchanged, on top of ours", () => {
  const site = contentFolder();
  cpSync(`${versionPressSamples}/core-definitions`, `${site.root}/.versionpress/wordpress`, { recursive: true });
  cpSync(`${versionPressSamples}/pods-definitions`, `${site.root}/plugins/pods/.versionpress`, { recursive: true });
  const loaded = site.load(['pods']);
  expect(loaded.problems).toEqual([]);
  expect(loaded.entity('pods_relationship')).toMatchObject({ table: 'podsrel', keyColumn: 'id' });
  expect(loaded.entity('postmeta').valueReferences.map((rule) => rule.selector)).toContain('_pods_*');
  expect(loaded.entity('post').junctions).toHaveLength(1);
  expect(loaded.entity('user').ignoredColumns.has('user_pass')).toBe(true);
  expect(loaded.definitions.scopes.get('post').actions.get('trash').message).toMatch(/^%VP-Post-Format% /);
});
