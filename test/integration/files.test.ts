import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { createSite } from '../support/site.ts';

const upload = (name, size = 400) => `
  $image = imagecreatetruecolor(${size}, ${size});
  imagefill($image, 0, 0, crc32('${name}') & 0xffffff);
  imagepng($image, $file = wp_tempnam());
  return media_handle_sideload(['name' => '${name}.png', 'tmp_name' => $file]);
`;
const forcePaths = (...paths) => `vp_force_action('export', 'run', '', [], [${paths.map((path) => `['type' => 'path', 'path' => ${path}]`)}]);`;
const outsideDatabase = (commit) => commit.files.filter((path) => !path.startsWith('wp-content/vpdb/'));
const names = (commit) => outsideDatabase(commit).map((path) => path.replace(/^wp-content\/uploads\/\d+\/\d+\//, '').replace(/-e\d{13}/, '-edit'));

describe('files', () => {
  let site;
  let older;
  const admin = (code) => site.php(code, { admin: true, user: 'admin' });
  const blobOf = (path) => site.git('hash-object', '--no-filters', site.path(path)).trim();

  beforeAll(async () => {
    site = await createSite({ dropIn: false, allExtensions: true });
    older = [await admin(upload('older')), await admin(upload('oldest'))];
    site.installDropIn();
    await site.php('');
  });

  it('leaves existing uploads out of the first snapshot, and out of an edit of their title', async () => {
    await site.php(`wp_update_post(['ID' => ${older[0]}, 'post_title' => 'Renamed']);`);
    expect(site.paths('wp-content/uploads')).toEqual([]);
  });

  it('commits an attachment with its original, scaled copy, sizes and edits, and removes them with it', async () => {
    let id;
    const [created, ...others] = await site.commitsOf(async () => {
      id = await admin(`add_filter('big_image_size_threshold', fn() => 350); ${upload('photo')}`);
    });
    expect(others).toEqual([]);
    expect(created.subject).toBe("[VP] Created attachment 'photo'");
    expect(names(created)).toEqual(['photo-150x150.png', 'photo-300x300.png', 'photo-scaled.png', 'photo.png']);
    for (const path of outsideDatabase(created)) expect(site.git('rev-parse', `HEAD:${path}`).trim()).toBe(blobOf(path));

    const [edited] = await site.commitsOf(() => admin(`
      require_once ABSPATH . 'wp-admin/includes/image-edit.php';
      $_REQUEST = ['history' => '[{"r":90}]', 'target' => 'all', 'do' => 'save', 'context' => ''];
      wp_save_image(${id});
    `));
    expect(names(edited)).toEqual(['photo-scaled-edit-150x150.png', 'photo-scaled-edit-300x300.png', 'photo-scaled-edit.png']);

    const deleted = await site.commitsOf(() => admin(`wp_delete_attachment(${id}, true);`));
    expect(deleted.map((commit) => commit.subject)).toEqual(["[VP] Deleted attachment 'photo'"]);
    expect(site.paths('wp-content/uploads')).toEqual([]);
  });

  it('saves files that history never held before WordPress deletes them', async () => {
    const path = (await site.php(`return get_attached_file(${older[0]});`)).slice(site.root.length + 1);
    const blob = blobOf(path);
    const [deleted, saved, ...others] = await site.commitsOf(() => admin(`wp_delete_attachment(${older[0]}, true);`));
    expect(others).toEqual([]);
    expect(existsSync(site.path(path))).toBe(false);
    expect(saved.actions).toEqual(['versionpress/save-files']);
    expect(names(saved)).toEqual(['older-150x150.png', 'older-300x300.png', 'older.png']);
    expect(names(deleted)).toEqual(names(saved));
    expect(site.git('rev-parse', `${saved.hash}:${path}`).trim()).toBe(blob);
  });

  it('takes the files of existing attachments with init --uploads', async () => {
    site.write('wp-content/uploads/wc-logs/today.log', 'of no attachment');
    const [commit] = await site.commitsOf(async () => {
      expect((await site.cli('init', '--uploads')).stdout).toContain('Committed what history lacked');
    });
    expect(names(commit)).toEqual(['oldest-150x150.png', 'oldest-300x300.png', 'oldest.png']);
  });

  it('keeps the files that were there all along when history goes back', async () => {
    const onDisk = () => site.paths('wp-content/uploads').filter((path) => existsSync(site.path(path)));
    const taken = onDisk();
    expect(taken).toHaveLength(3);
    await site.cli('undo', 'HEAD', '--yes');
    expect(onDisk()).toEqual(taken);
    expect(await site.cli('rollback', site.commits().at(-1).hash, '--yes')).toMatchObject({ status: 0 });
    expect(onDisk().map((path) => path.split('/').pop())).toEqual(
      ['older', 'oldest'].flatMap((name) => [`${name}-150x150.png`, `${name}-300x300.png`, `${name}.png`]),
    );
  });

  it('puts them into the first snapshot if that is still to be taken', async () => {
    const fresh = await createSite({ dropIn: false, allExtensions: true });
    await fresh.php(upload('first', 20), { admin: true });
    fresh.installDropIn();
    await fresh.cli('init', '--uploads');
    expect(fresh.commits().map((commit) => [commit.subject, names(commit)])).toEqual([['[VP] Started tracking the site', ['first.png']]]);
  });

  it('leaves out a file above the size limit', async () => {
    site.configure({ VP_MAX_FILE_SIZE: 1000 });
    const [commit] = await site.commitsOf(() => admin(upload('large', 1000)));
    site.configure({ VP_MAX_FILE_SIZE: null });
    expect(names(commit)).toContain('large-150x150.png');
    expect(names(commit)).not.toContain('large.png');
  });

  it('commits path items, with wildcards, and their later deletion', async () => {
    for (const path of ['a.csv', 'b.txt', 'deep/c.csv']) site.write(`wp-content/exports/${path}`, path);
    site.write('robots.txt', 'User-agent: *');
    const run = forcePaths("WP_CONTENT_DIR . '/exports/*.csv'", "'robots.txt'");
    const [added] = await site.commitsOf(() => site.php(run));
    expect(added.files).toEqual(['robots.txt', 'wp-content/exports/a.csv', 'wp-content/exports/deep/c.csv']);
    const [removed] = await site.commitsOf(() => site.php(`unlink(WP_CONTENT_DIR . '/exports/deep/c.csv'); ${run}`));
    expect(removed.files).toEqual(['wp-content/exports/deep/c.csv']);
  });

  it('obeys .gitignore files and the filter for ignored paths', async () => {
    for (const path of ['kept.txt', 'a.tmp', 'back.tmp', 'cache/x.txt']) site.write(`wp-content/reports/${path}`, path);
    site.write('wp-content/.gitignore', '*.tmp\r\n');
    const [commit] = await site.commitsOf(() => site.php(`
      add_filter('vp_ignored_paths', fn($paths) => array_merge($paths, ['wp-content/reports/cache/', '!back.tmp']));
      ${forcePaths("WP_CONTENT_DIR . '/reports'")}
    `));
    expect(commit.files).toEqual(['wp-content/reports/back.tmp', 'wp-content/reports/kept.txt']);
  });

  it('never takes configuration, the store, code, or anything outside the project', async () => {
    mkdirSync(join(site.folder, 'outside'));
    writeFileSync(join(site.folder, 'outside/private.txt'), 'beyond the root');
    for (const path of ['.env', '.env.local', 'wp-content/database/.ht.sqlite', 'wp-content/plugins/a/a.js', 'wp-content/uploads/a.php']) site.write(path, 'unwanted');
    symlinkSync(join(site.folder, 'outside'), site.path('wp-content/uploads/linked'));
    symlinkSync(site.path('wp-config.php'), site.path('wp-content/uploads/config.txt'));
    const before = site.paths().filter((path) => !path.startsWith('wp-content/vpdb/'));
    await admin(`
      foreach (['../../robots.txt', '../../wp-config.php', 'config.txt', 'linked/private.txt', '../exports/b.txt'] as $file) {
        update_post_meta(wp_insert_attachment(['post_title' => 'Stray']), '_wp_attached_file', $file);
      }
    `);
    expect(site.paths().filter((path) => !path.startsWith('wp-content/vpdb/'))).toEqual(before);
    await site.php(forcePaths("ABSPATH . '*'", "ABSPATH . '../outside/*'", "'../outside/private.txt'", "'wp-content/uploads/linked/*'", "'wp-config.php'"));
    expect(site.paths()).toContain('wp-content/exports/b.txt');
    expect(site.paths().filter((path) => /\.php$|\.env|\.js$|sqlite|private|config|\.vpdb|\.git\//.test(path))).toEqual([]);
    for (const text of ['unwanted', 'beyond the root', 'DB_PASSWORD']) expect(site.allObjects()).not.toContain(text);
    expect(site.errorLog()).toBe('');
    site.fsck();
  });

  it("commits the uploads of a network's other site, on SQLite", async () => {
    const network = await createSite({ engine: 'sqlite', multisite: true, allExtensions: true });
    await network.php("wp_insert_site(['domain' => 'site.test', 'path' => '/two/']);");
    const [commit] = await network.commitsOf(() => network.php(`
      switch_to_blog(2);
      (function () { ${upload('second', 20)} })();
      restore_current_blog();
    `, { admin: true }));
    expect(outsideDatabase(commit)).toEqual([expect.stringMatching(/^wp-content\/uploads\/sites\/2\/\d+\/\d+\/second\.png$/)]);
  });

  it('names files from VP_PROJECT_ROOT', async () => {
    site.configure({ VP_PROJECT_ROOT: site.folder });
    const [commit] = await site.commitsOf(() => admin(upload('rooted', 20)));
    expect(outsideDatabase(commit)).toEqual([expect.stringMatching(/^public\/wp-content\/uploads\/\d+\/\d+\/rooted\.png$/)]);
    expect(readFileSync(join(site.folder, outsideDatabase(commit)[0])).length).toBeGreaterThan(0);
  });
});
