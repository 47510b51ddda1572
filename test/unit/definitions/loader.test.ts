import { cpSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { DefinitionLoader } from '../../../src/definitions/loader';
import { contentFolder, matches, temporaryFolder, useBundled } from './support';

const OWN = 'plugins/shop/.versionpress';
const SITE = '.versionpress/plugins/shop';
const entity = (name, more = '') => `${name}:\n  id: id\n${more}`;
const secretOption = (name) => `option:\n  secrets:\n    rows: ['option_name: ${name}']\n`;
const isSecret = (loaded, name) => matches(loaded.entity('option').secretRows, { option_name: name });
const sourcesOf = (loaded, owner) => loaded.sources.filter((source) => source.owner === owner)
  .map((source) => `${source.file} ${source.origin} ${source.state}`);

function bundleShop(files) {
  const folder = temporaryFolder(Object.fromEntries(Object.entries(files).map(([name, text]) => [`plugins/shop/${name}`, text])));
  cpSync('definitions/wordpress', `${folder.root}/wordpress`, { recursive: true });
  useBundled(folder.root);
}

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

describe('discovery', () => {
  test("takes each file from the site, else from the plugin, else from ours", () => {
    const site = contentFolder({
      [`${SITE}/schema.yaml`]: entity('from_site'),
      [`${OWN}/schema.yml`]: entity('from_plugin'),
      [`${OWN}/actions.yml`]: 'own: {actions: {create: Own}}',
      [`${OWN}/hooks.php`]: '<?php',
    });
    bundleShop({ 'schema.yml': entity('from_us'), 'actions.yml': 'ours: {}', 'shortcodes.yml': 'shortcodes: {item: {id: post}}' });
    const loaded = site.load(['shop']);
    expect(loaded.problems).toEqual([]);
    expect(sourcesOf(loaded, 'plugins/shop')).toEqual([
      'schema.yml site current', 'actions.yml own current', 'shortcodes.yml bundled current', 'hooks.php own current',
    ]);
    expect([...loaded.definitions.entities.keys()].filter((name) => name.startsWith('from_'))).toEqual(['from_site']);
    expect(loaded.definitions.scopes.has('ours')).toBe(false);
    expect(loaded.hookFiles).toEqual([`${site.root}/${OWN}/hooks.php`]);
  });

  test("finds themes, must-use plugins, one-file plugins and the site's additions", () => {
    const places = [
      'themes/child/.versionpress', '.versionpress/themes/parent', 'mu-plugins/tools/.versionpress', 'mu-plugins/.versionpress',
      '.versionpress/mu-plugins/single', '.versionpress/plugins/hello', '.versionpress/wordpress', '.versionpress',
    ];
    const site = contentFolder({
      ...Object.fromEntries(places.map((place, index) => [`${place}/schema.yml`, entity(`found_${index}`)])),
      'mu-plugins/single.php': '<?php',
    });
    const loaded = site.load(['hello.php'], ['child', 'parent']);
    expect(loaded.problems).toEqual([]);
    expect(places.filter((_, index) => loaded.entity(`found_${index}`) === undefined)).toEqual([]);
    expect(loaded.entity('post').table).toBe('posts');
  });

  test('takes only the secrets of a plugin that was never active', () => {
    const site = contentFolder({
      'plugins/idle/.versionpress/schema.yml': entity('idle') + secretOption('idle_key'),
      'plugins/idle/.versionpress/hooks.php': '<?php',
      'plugins/broken/.versionpress/schema.yml': '{',
    });
    bundleShop({ 'schema.yml': `${entity('item') + secretOption('shop_key')}  ignored-entities: ['option_name: shop_noise']` });
    const loaded = site.load();
    expect([isSecret(loaded, 'idle_key'), isSecret(loaded, 'shop_key')]).toEqual([true, true]);
    expect(matches(loaded.entity('option').ignoredRows, { option_name: 'shop_noise' })).toBe(false);
    expect([loaded.entity('idle'), loaded.entity('item')]).toEqual([undefined, undefined]);
    expect(loaded).toMatchObject({ problems: [], unsafe: false, hookFiles: [] });
  });

  test('keeps our secrets where another file replaces ours, even under another name for the table', () => {
    const site = contentFolder({ [`${SITE}/schema.yml`]: entity('renamed', '  table: keys') });
    bundleShop({ 'schema.yml': entity('key', '  table: keys\n  secrets: {columns: [token]}\n') + secretOption('shop_key') });
    const loaded = site.load(['shop']);
    expect(isSecret(loaded, 'shop_key')).toBe(true);
    expect([...loaded.entity('renamed').ignoredColumns.keys()]).toEqual(['token']);
  });

  test("lets rules for an inactive plugin's entity wait for it", () => {
    const site = contentFolder({
      [`${OWN}/schema.yml`]: entity('item'),
      'plugins/addon/.versionpress/schema.yml': `item: {ignored-columns: [views]}\n${entity('note', '  references: {item_id: item}')}`,
    });
    expect(site.load(['addon']).problems).toEqual([]);
    expect(site.load(['addon']).entity('note').references.size).toBe(0);
    const both = site.load(['addon', 'shop']);
    expect(both.entity('note').references.get('item_id')).toBe('item');
    expect(both.entity('item').ignoredColumns.has('views')).toBe(true);
  });

  test('points out a file that would be passed over', () => {
    const site = contentFolder({ [`${OWN}/shema.yml`]: '', [`${OWN}/actions.yml`]: '', [`${OWN}/actions.yaml`]: '' });
    expect(site.load(['shop']).problems).toEqual([
      `${OWN}/actions.yml:1: actions.yaml is read instead of this file. Join the two.`,
      `${OWN}/shema.yml:1: No file of this name is read. Did you mean "schema.yml"?`,
    ]);
  });
});

describe('what stays in force', () => {
  test("a deactivated or deleted plugin's definitions, but not its hooks", () => {
    const site = contentFolder({ [`${OWN}/schema.yml`]: entity('item'), [`${OWN}/hooks.php`]: '<?php' });
    const { fingerprints } = site.load(['shop']);
    expect(site.load()).toMatchObject({ fingerprints, hookFiles: [] });
    site.remove('plugins/shop');
    expect(site.load(['shop']).fingerprints).toEqual(fingerprints);
    expect(site.load().fingerprints).toEqual(fingerprints);
    expect(sourcesOf(site.load(), 'plugins/shop')).toEqual(['schema.yml own kept']);
    site.write(`${SITE}/schema.yml`, '');
    expect(site.load().entity('item')).toBeUndefined();
  });

  test("a former theme's definitions, and ours for a former plugin", () => {
    const site = contentFolder({ 'themes/old/.versionpress/schema.yml': entity('slide') });
    bundleShop({ 'schema.yml': entity('item') });
    site.load(['shop'], ['old']);
    expect([...site.load([], ['new']).definitions.entities.keys()]).toEqual(expect.arrayContaining(['slide', 'item']));
  });

  test('not a file that was deleted from an active plugin', () => {
    const site = contentFolder({ [`${OWN}/schema.yml`]: entity('item') });
    site.load(['shop']);
    site.remove(`${OWN}/schema.yml`);
    expect(site.load(['shop']).entity('item')).toBeUndefined();
  });

  test.each([
    ['bad YAML', 'item: [\n'],
    ['an unknown key', entity('item', '  secret: {}')],
    ['a lost key column', 'item:\n  table: items'],
    ['an unknown entity', entity('item', '  references: {a: posts}')],
  ])('the last good version of a file with %s', (_, broken) => {
    const site = contentFolder({ [`${OWN}/schema.yml`]: entity('item') + secretOption('shop_key') });
    const good = site.load(['shop']);
    for (const text of [broken, `# again\n${broken}`]) {
      site.write(`${OWN}/schema.yml`, text);
      const loaded = site.load(['shop']);
      expect(loaded.problems).toHaveLength(1);
      expect(loaded).toMatchObject({ definitions: good.definitions, unsafe: false });
      expect(sourcesOf(loaded, 'plugins/shop')).toEqual(['schema.yml own last-good']);
    }
    site.write(`${OWN}/schema.yml`, entity('item'));
    expect(site.load(['shop']).problems).toEqual([]);
    expect(isSecret(site.load(['shop']), 'shop_key')).toBe(false);
  });

  test('the secrets that a broken file adds, as far as it reads', () => {
    const site = contentFolder({ [`${OWN}/schema.yml`]: entity('item') });
    site.load(['shop']);
    site.write(`${OWN}/schema.yml`, entity('item', '  colour: red\n') + secretOption('new_key'));
    expect(isSecret(site.load(['shop']), 'new_key')).toBe(true);
  });

  test('nothing of a schema that never read, which is unsafe until it is fixed or deactivated', () => {
    const site = contentFolder({ [`${OWN}/schema.yml`]: 'item: [\n' });
    expect(site.load(['shop']).unsafe).toBe(true);
    site.write(`${OWN}/actions.yml`, '');
    expect(site.load(['shop']).unsafe).toBe(true);
    expect(sourcesOf(site.load(['shop']), 'plugins/shop')).toContain('schema.yml own broken');
    expect(site.load()).toMatchObject({ unsafe: false, problems: [] });
  });

  test('secrets under a misspelt entity are unsafe; a broken actions.yml is not', () => {
    expect(contentFolder({ [`${OWN}/schema.yml`]: 'options: {secrets: {rows: ["option_name: a"]}}' }).load(['shop']).unsafe).toBe(true);
    expect(contentFolder({ [`${OWN}/actions.yml`]: '{' }).load(['shop']).unsafe).toBe(false);
  });
});

describe('the cache', () => {
  test('obeys an edit of the same size within the same second', () => {
    const site = contentFolder({ [`${OWN}/schema.yml`]: entity('aaaa') });
    const { stat } = globalThis;
    const now = Math.floor(Date.now() / 1000);
    vi.useFakeTimers({ now: now * 1000, toFake: ['Date'] });
    vi.spyOn(globalThis, 'stat').mockImplementation((path) => ({ ...stat(path), mtime: now, ctime: now }));
    site.load(['shop']);
    site.write(`${OWN}/schema.yml`, entity('bbbb'));
    expect(site.load(['shop']).entity('bbbb')).toBeDefined();
    site.write(`${OWN}/actions.yml`, 'bbbb: {}');
    expect(site.load(['shop']).definitions.scopes.has('bbbb')).toBe(true);
    site.write(`${OWN}/schema.yml`, entity('cccc'));
    vi.setSystemTime((now + 60) * 1000);
    expect(site.load(['shop']).entity('cccc')).toBeDefined();
  });

  test('is all that is read once the others have settled, and still sees new ones', () => {
    const site = contentFolder({ [`${OWN}/schema.yml`]: entity('item'), 'plugins/plain/plain.php': '<?php' });
    vi.useFakeTimers({ now: Date.now() + 60_000, toFake: ['Date'] });
    const cold = site.load(['shop', 'plain']);
    const written = statSync(`${site.root}/cache/definitions.cache`).ino;
    const reads = vi.spyOn(globalThis, 'file_get_contents');
    expect(site.load(['shop', 'plain']).definitions).toEqual(cold.definitions);
    expect(reads.mock.calls).toEqual(['summary', 'cache'].map((part) => [`${site.root}/cache/definitions.${part}`]));
    expect(statSync(`${site.root}/cache/definitions.cache`).ino).toBe(written);
    site.write('plugins/plain/.versionpress/schema.yml', entity('late'));
    expect(site.load(['shop', 'plain']).entity('late')).toBeDefined();
    site.write(`${SITE}/schema.yml`, entity('later'));
    expect(site.load(['shop', 'plain']).entity('later')).toBeDefined();
  });

  test('tells the tracked tables and their ignored rows from its summary alone', () => {
    const site = contentFolder({ [`${OWN}/schema.yml`]: entity('item') });
    vi.useFakeTimers({ now: Date.now() + 60_000, toFake: ['Date'] });
    const { table } = site.load(['shop']).entity('item');
    const reads = vi.spyOn(globalThis, 'file_get_contents');
    const loader = new DefinitionLoader(site.options(['shop']));
    const isIgnored = (name) => matches(loader.outline('options').ignoredRows, { option_name: name });
    expect(['_transient_a', 'auth_key', 'blogname'].map(isIgnored)).toEqual([true, true, false]);
    expect([table, 'term_relationships'].map((name) => loader.outline(name).ignoredRows)).toEqual([[], []]);
    expect(loader.outline('actionscheduler_logs')).toBeNull();
    expect(reads.mock.calls).toEqual([[`${site.root}/cache/definitions.summary`]]);
  });

  test('does not take the definitions that a request with other plugins has left', () => {
    const site = contentFolder({ [`${OWN}/schema.yml`]: entity('item') });
    vi.useFakeTimers({ now: Date.now() + 60_000, toFake: ['Date'] });
    site.load();
    const without = readFileSync(`${site.root}/cache/definitions.cache`);
    site.load(['shop']);
    site.write('cache/definitions.cache', without);
    expect(site.load(['shop']).entity('item')).toBeDefined();
  });

  test.each(['summary', 'cache'])('is rebuilt when its %s is cut short', (part) => {
    const site = contentFolder({ [`${OWN}/schema.yml`]: entity('item') });
    site.load(['shop']);
    const path = `${site.root}/cache/definitions.${part}`;
    writeFileSync(path, readFileSync(path).subarray(0, 200));
    expect(site.load(['shop']).entity('item')).toBeDefined();
  });

  test("repairs the memory that a slower request overwrote", () => {
    const site = contentFolder({ [`${OWN}/schema.yml`]: entity('item') });
    site.load();
    const stale = readFileSync(`${site.root}/cache/definitions.kept`);
    site.load(['shop']);
    site.write('cache/definitions.kept', stale);
    site.load(['shop']);
    expect(site.load().entity('item')).toBeDefined();
  });

  test('is not needed', () => {
    const site = contentFolder({ [`${OWN}/schema.yml`]: entity('item'), cache: 'a file where the folder should be' });
    expect(site.load(['shop']).entity('item')).toBeDefined();
    expect(site.load(['shop']).problems).toEqual([]);
  });
});

describe('fingerprints', () => {
  function changedBy(file, text) {
    const site = contentFolder();
    const before = site.load().fingerprints;
    site.write(`.versionpress/${file}`, text);
    const after = site.load();
    expect(after.problems).toEqual([]);
    return [...after.fingerprints].filter(([name, hash]) => before.get(name) !== hash).map(([name]) => name).sort();
  }

  test.each([
    ['schema.yml', entity('item'), ['item']],
    ['schema.yml', secretOption('key'), ['option']],
    ['schema.yml', 'termmeta: {value-references: {meta_key@meta_value: {icon: post}}}', ['term', 'termmeta']],
    ['schema.yml', 'term_taxonomy: {ignored-entities: ["taxonomy: a"]}', ['link', 'post', 'term_taxonomy']],
    ['blocks.yml', 'blocks: {my/card: {id: post}}', ['comment', 'option', 'post']],
    ['hooks.php', "<?php add_filter('vp_entity_should_be_saved_link', 'f');", ['link']],
    ['schema.yml', 'option: {frequently-written: ["option_name: a"], ignored-entities: ["option_name: CRON"]}', []],
    ['actions.yml', 'post: {actions: {create: Wrote}}', []],
  ])('%s with %j changes %j', (file, text, expected) => {
    expect(changedBy(file, text)).toEqual(expected);
  });
});
