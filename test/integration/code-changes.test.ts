import { join } from 'node:path';
import AdmZip from 'adm-zip';
import { beforeAll, describe, expect, it } from 'vitest';
import { createSite } from '../support/site.ts';

const plugin = (version) => ({ 'maps/maps.php': `<?php /* Plugin Name: Maps\nVersion: ${version} */`, [`maps/${version}.js`]: version });
const theme = (version) => ({ 'plain/style.css': `/* Theme Name: Plain\nVersion: ${version} */`, 'plain/index.php': '<?php' });

describe.each([false, true])('with VP_TRACK_CODE %s', (tracksCode) => {
  let site;
  let archives = 0;
  const zip = (files) => {
    const archive = new AdmZip();
    for (const [path, text] of Object.entries(files)) archive.addFile(path, Buffer.from(text));
    archive.writeZip(join(site.folder, `${++archives}.zip`));
    return `'${join(site.folder, `${archives}.zip`)}'`;
  };
  const upgrader = (type) => `require_once ABSPATH . 'wp-admin/includes/class-wp-upgrader.php'; (new ${type}_Upgrader(new Automatic_Upgrader_Skin()))`;
  const request = (code) => () => site.php(code, { admin: true, user: 'admin' });
  const expectCommit = async (change, subject, action, code) => {
    const commits = await site.commitsOf(change);
    expect(commits.map((commit) => [commit.subject, commit.actions[0]])).toEqual([[`[VP] ${subject}`, action]]);
    expect(commits[0].files.filter((path) => !path.includes('/vpdb/'))).toEqual(tracksCode ? code.map((path) => `wp-content/${path}`) : []);
  };

  beforeAll(async () => {
    site = await createSite({ constants: { VP_TRACK_CODE: tracksCode, FS_METHOD: 'direct' } });
    // Loading wp-admin for the first time writes options of its own.
    await (await site.serve()).get('/wp-admin/plugins.php');
  });

  it("records a plugin's install, update, edit and deletion", async () => {
    await expectCommit(request(`${upgrader('Plugin')}->install(${zip(plugin('1'))});`),
      "Installed plugin 'Maps'", 'plugin/install/maps/maps.php', ['plugins/maps/1.js', 'plugins/maps/maps.php']);
    await expectCommit(request(`
      add_filter('pre_site_transient_update_plugins', fn() => (object) ['last_checked' => time(), 'response' => ['maps/maps.php' => (object) ['package' => ${zip(plugin('2'))}]]]);
      ${upgrader('Plugin')}->bulk_upgrade(['maps/maps.php']);
    `), "Updated plugin 'Maps'", 'plugin/update/maps/maps.php', ['plugins/maps/1.js', 'plugins/maps/2.js', 'plugins/maps/maps.php']);
    const client = await site.serve();
    const [, nonce] = /name="nonce" value="(\w+)"/.exec((await client.get('/wp-admin/plugin-editor.php?plugin=maps/maps.php&file=maps/2.js')).text);
    const edit = { action: 'edit-theme-plugin-file', plugin: 'maps/maps.php', file: 'maps/2.js', newcontent: 'edited' };
    expect(await site.commitsOf(() => client.post('/wp-admin/admin-ajax.php', { ...edit, nonce: 'stale' }))).toEqual([]);
    await expectCommit(() => client.post('/wp-admin/admin-ajax.php', { ...edit, nonce }),
      "Edited the files of plugin 'Maps'", 'plugin/edit/maps/maps.php', ['plugins/maps/2.js']);
    await expectCommit(request("delete_plugins(['maps/maps.php']);"),
      "Deleted plugin 'Maps'", 'plugin/delete/maps/maps.php', ['plugins/maps/2.js', 'plugins/maps/maps.php']);
  });

  it('records nothing for an install that fails', async () => {
    expect(await site.commitsOf(request(`${upgrader('Plugin')}->install(${zip({ 'junk/readme.txt': 'no plugin' })});`))).toEqual([]);
  });

  it("records a theme's install, update, switch and deletion", async () => {
    const files = ['themes/plain/index.php', 'themes/plain/style.css'];
    await expectCommit(request(`${upgrader('Theme')}->install(${zip(theme('1'))});`), "Installed theme 'Plain'", 'theme/install/plain', files);
    await expectCommit(request(`${upgrader('Theme')}->install(${zip(theme('2'))}, ['overwrite_package' => true]);`),
      "Updated theme 'Plain'", 'theme/update/plain', ['themes/plain/style.css']);
    await expectCommit(request("switch_theme('plain');"), "Switched to theme 'Plain'", 'theme/switch/plain', []);
    // WordPress finishes a switch in the next request.
    await site.php('');
    await expectCommit(request("delete_theme('plain');"), "Deleted theme 'Plain'", 'theme/delete/plain', files);
  });

  it('records translations, and the choice of a language', async () => {
    const install = (text) => request(`${upgrader('Language_Pack')}->upgrade((object) [
      'type' => 'core', 'slug' => 'default', 'language' => 'cs_CZ', 'version' => '1', 'package' => ${zip({ 'cs_CZ.po': text, 'cs_CZ.mo': '' })},
    ]);`);
    await expectCommit(install('one'), "Installed translation 'cs_CZ'", 'translation/install/cs_CZ', ['languages/cs_CZ.mo', 'languages/cs_CZ.po']);
    await expectCommit(install('two'), "Updated translation 'cs_CZ'", 'translation/update/cs_CZ', ['languages/cs_CZ.po']);
    await expectCommit(request("update_option('WPLANG', 'cs_CZ');"), "Set the site's language to 'cs_CZ'", 'translation/activate/cs_CZ', []);
  });

  it('saves code that history lacks before it is deleted', async () => {
    site.write('wp-content/plugins/single.php', '<?php /* Plugin Name: Single */');
    const commits = await site.commitsOf(request("delete_plugins(['single.php']);"));
    expect(commits.map((commit) => [commit.actions[0], commit.files])).toEqual(tracksCode
      ? [['plugin/delete/single.php', ['wp-content/plugins/single.php']], ['versionpress/save-files', ['wp-content/plugins/single.php']]]
      : [['plugin/delete/single.php', []]]);
  });

  it("records WordPress's announcement of its update", async () => {
    const [commit] = await site.commitsOf(request(`
      remove_action('_core_updated_successfully', '_redirect_to_about_wordpress');
      do_action('_core_updated_successfully', '9.9');
    `));
    expect(commit).toMatchObject({ subject: '[VP] Updated WordPress to 9.9', actions: ['wordpress/update/9.9'] });
    expect(commit.files.includes('wp-login.php')).toBe(tracksCode);
    expect(site.paths()).not.toContain('wp-config.php');
    expect(site.errorLog()).not.toContain('vpdb:');
    site.fsck();
  });
});
