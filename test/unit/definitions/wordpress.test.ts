import { expect, test } from 'vitest';
import { contentFolder, matches } from './support';

const KEY_COLUMNS = { option: 'option_name', post: 'post_type' };

function fateOf(loaded, name, key, value = '1') {
  const entity = loaded.entity(name);
  const row = { [KEY_COLUMNS[name] ?? 'meta_key']: key, option_value: value };
  if (matches(entity.secretRows, row)) return 'secret';
  return matches(entity.ignoredRows, row) ? 'ignored' : 'tracked';
}

const SALTS = ['auth_key', 'secure_auth_salt', 'logged_in_key', 'nonce_salt', 'secret_key', 'recovery_mode_auth_key'];

test.each([
  ['option', 'secret', [...SALTS, 'mailserver_pass', 'recovery_keys', 'connectors_ai_openai_api_key', 'ftp_credentials']],
  ['option', 'ignored', ['_transient_a', '_site_transient_timeout_a', 'cron', 'home', 'core_updater.lock', 'category_children']],
  ['option', 'tracked', ['blogname', 'active_plugins', 'wp_user_roles', 'auto_update_plugins', 'homepage', 'new_user_approve_options']],
  ['sitemeta', 'secret', SALTS],
  ['usermeta', 'secret', ['session_tokens', '_application_passwords']],
  ['usermeta', 'ignored', ['wp_persisted_preferences', 'wp_2_user-settings-time']],
  ['postmeta', 'ignored', ['_edit_lock', '_oembed_time_0a1b']],
  ['postmeta', 'tracked', ['footnotes', '_wp_old_slug', '_thumbnail_id']],
  ['post', 'ignored', ['revision', 'oembed_cache', 'customize_changeset']],
  ['post', 'tracked', ['wp_global_styles', 'attachment']],
])('%s rows that are %s: %j', (name, fate, keys) => {
  const loaded = contentFolder().load();
  expect(keys.filter((key) => fateOf(loaded, name, key) !== fate)).toEqual([]);
});

test.each([
  ['genre_children', 'a:0:{}', 'ignored'],
  ['genre_children', 'a:1:{i:4;a:2:{i:0;i:5;i:1;i:6;}}', 'ignored'],
  ['hotel_max_children', '3', 'tracked'],
  ['new_user_0a1b2c', 'a:3:{s:7:"user_id";i:2;s:5:"email";s:3:"a@b";s:4:"role";s:6:"author";}', 'secret'],
])('the option %s with the value %s is %s', (key, value, fate) => {
  expect(fateOf(contentFolder().load(), 'option', key, value)).toBe(fate);
});

test('passwords are left out', () => {
  const loaded = contentFolder().load();
  expect([...loaded.entity('user').ignoredColumns.keys()]).toEqual(['user_pass', 'user_activation_key']);
  expect(loaded.entity('post').ignoredColumns.has('post_password')).toBe(true);
});

test('posts and links divide term_relationships between them', () => {
  const loaded = contentFolder().load();
  const owners = (taxonomy) => ['post', 'link'].filter((name) => matches([loaded.entity(name).junctions[0].targetQuery], { taxonomy }));
  expect([owners('category'), owners('link_category')]).toEqual([['post'], ['link']]);
  expect(loaded.entity('post').junctions).toMatchObject([{ ownerColumn: 'object_id', targetColumn: 'term_taxonomy_id' }]);
});

test('every entity has its three actions, and every tag in a message is declared', () => {
  const { entities, scopes } = contentFolder().load().definitions;
  for (const name of entities.keys()) {
    expect([...scopes.get(name).actions.keys()], name).toEqual(expect.arrayContaining(['create', 'update', 'delete']));
  }
  for (const [name, { actions, tags }] of scopes) {
    const used = [...actions.values()].flatMap(({ message }) => [...message.matchAll(/%([\w-]+)%/g)].map((match) => match[1]));
    expect(used.filter((tag) => tag !== 'VPID' && !tags.has(tag)), name).toEqual([]);
  }
});
