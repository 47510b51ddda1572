import { existsSync, mkdirSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { createSite, engines } from '../../support/site.ts';
import { apply, edit, expectTrueHistory, refused, treeOf, valueOf } from './support.ts';

const publish = (fields) => `return wp_insert_post(['post_status' => 'publish', ${fields}]);`;

describe.each(engines)('undo on %s', (engine) => {
  let site;
  const post = (id) => site.sql(`SELECT * FROM wp_posts WHERE ID = ${id}`)[0];
  beforeAll(async () => {
    site = await createSite({ engine });
  });

  it('takes back one edit, keeps later edits to the same post, and can be undone', async () => {
    const { result: id } = await edit(
      site,
      publish(`'post_title' => 'First', 'post_content' => 'Text', 'meta_input' => ['a' => 1]`),
    );
    const { commit } = await edit(
      site,
      `wp_update_post(['ID' => ${id}, 'post_title' => 'Second']); update_post_meta(${id}, 'a', 2);`,
    );
    await edit(site, `wp_update_post(['ID' => ${id}, 'post_content' => 'Later']); update_post_meta(${id}, '_edit_lock', '1:1');`);
    const meta = () => site.sql(`SELECT meta_id, meta_key, meta_value FROM wp_postmeta WHERE post_id = ${id} ORDER BY meta_id`);
    const before = meta();
    const [undo, ...others] = await site.commitsOf(() => apply(site, 'undo', commit.slice(0, 8)));
    expect(others).toEqual([]);
    expect(undo.actions).toEqual([`versionpress/undo/${commit}`]);
    expect(undo.subject).toContain(`[VP] Undid ${commit.slice(0, 7)}: `);
    expect(post(id)).toMatchObject({ post_title: 'First', post_content: 'Later' });
    expect(meta()).toEqual(before.map((row) => (row.meta_key === 'a' ? { ...row, meta_value: '1' } : row)));
    await apply(site, 'undo', 'HEAD');
    expect(post(id).post_title).toBe('Second');
  });

  it('brings a deleted post back under its ID, with comments, terms, counts and the links to it', async () => {
    const { result: id } = await edit(
      site,
      `
      $id = wp_insert_post(['post_title' => 'Gone', 'post_status' => 'publish', 'tags_input' => ['lost'],
        'meta_input' => ['data' => ['url' => home_url('/x'), 'bytes' => "a\\0b\\r\\n'"]]]);
      wp_insert_comment(['comment_post_ID' => $id, 'comment_content' => 'Hi']);
      wp_insert_post(['post_title' => 'Linking', 'post_content' => home_url("/?p=$id")]);
      return $id;`,
    );
    const state = () => [
      post(id),
      valueOf(site, `SELECT HEX(meta_value) FROM wp_postmeta WHERE post_id = ${id} AND meta_key = 'data'`),
      site.sql('SELECT * FROM wp_comments'),
      site.sql('SELECT * FROM wp_term_taxonomy'),
      treeOf(site),
    ];
    const before = state();
    const { commit } = await edit(site, `wp_delete_post(${id}, true);`);
    await apply(site, 'undo', commit);
    expect(state()).toEqual(before);
  });

  it('changes nothing under --dry-run, or when the question is not answered with yes', async () => {
    const { commit } = await edit(site, `update_option('blogname', 'Asked');`);
    const dry = await site.cli('undo', commit, '--dry-run', '--format=json');
    expect(JSON.parse(dry.stdout)).toEqual([
      { change: 'update', entity: 'option', title: 'blogname', id: 'blogname', fields: 'option_value' },
    ]);
    expect((await site.run(['wp-content/db.php', 'undo', commit], { input: 'n\n' })).status).toBe(1);
    expect(site.head()).toBe(commit);
    expect((await site.run(['wp-content/db.php', 'undo', commit], { input: 'y\n' })).status).toBe(0);
    expect(valueOf(site, "SELECT option_value FROM wp_options WHERE option_name = 'blogname'")).not.toBe('Asked');
    expect(await apply(site, 'undo', commit)).toContain('Nothing had to change');
  });

  it('lists conflicts with both values, and takes a choice for each', async () => {
    const set = (value) => edit(site, `update_option('one', '${value}'); update_option('two', ['key' => '${value}']);`);
    const values = () => site.php(`return [get_option('one'), get_option('two')['key']];`);
    await set('old');
    const { commit } = await set('middle');
    await set('new');
    const output = await refused(site, 'undo', commit);
    expect(output).toMatch(/option 'two', option_value\["key"]\n {2}ours: {3}new\n {2}theirs: old/);
    const [first] = /(?<=Conflict )\w+/.exec(output);
    await refused(site, 'undo', commit, `--choose=${first}:theirs`);
    await apply(site, 'undo', commit, `--choose=${first}:theirs`, '--ours');
    expect(await values()).toEqual(['old', 'new']);
    await site.run(['wp-content/db.php', 'undo', commit], { input: 'theirs\ny\n' });
    expect(await values()).toEqual(['old', 'old']);
  });

  it('undoes several commits in one, in whatever order they are given', async () => {
    const commits = [];
    for (const value of ['a', 'b', 'c']) commits.push((await edit(site, `update_option('step', '${value}');`)).commit);
    const [undo] = await site.commitsOf(() => apply(site, 'undo', commits[1], commits[0], commits[2]));
    expect(undo.actions).toHaveLength(3);
    expect(await site.php(`return get_option('step');`)).toBe(false);
  });

  it('commits a write that went past wpdb before it overwrites it', async () => {
    const { result: id } = await edit(site, publish(`'post_title' => 'Plain'`));
    const { commit } = await edit(site, `wp_update_post(['ID' => ${id}, 'post_title' => 'Edited']);`);
    site.sql(`UPDATE wp_posts SET post_title = 'Behind', post_excerpt = 'Unseen' WHERE ID = ${id}`);
    const [undo, drift] = await site.commitsOf(() => apply(site, 'undo', commit, '--theirs'));
    expect(site.file(undo.files[0], drift.hash)).toContain('"Behind"');
    expect(post(id)).toMatchObject({ post_title: 'Plain', post_excerpt: 'Unseen' });
  });

  it('refuses to break a reference, and names the rows in the way', async () => {
    const category = await edit(site, `return wp_create_category('Needed');`);
    const page = await edit(site, publish(`'post_title' => 'Front', 'post_type' => 'page'`));
    const user = await edit(site, `return wp_create_user('writer', 'secret');`);
    await edit(
      site,
      `
      wp_insert_post(['post_title' => 'User of it', 'post_category' => [${category.result}], 'post_author' => ${user.result}]);
      update_option('page_on_front', ${page.result});`,
    );
    expect(await refused(site, 'undo', category.commit)).toContain("post 'User of it' needs category 'Needed'");
    expect(await refused(site, 'undo', page.commit)).toContain("option 'page_on_front' needs post 'Front'");
    expect(await refused(site, 'undo', user.commit)).toContain("post 'User of it' needs user 'writer' (post_author)");
  });

  it('refuses to bring back a comment whose post is gone', async () => {
    const {
      result: [id, comment],
    } = await edit(
      site,
      `
      $id = wp_insert_post(['post_title' => 'Parent']);
      return [$id, wp_insert_comment(['comment_post_ID' => $id, 'comment_author' => 'Ann'])];`,
    );
    const { commit } = await edit(site, `wp_delete_comment(${comment}, true);`);
    await edit(site, `wp_delete_post(${id}, true);`);
    expect(await refused(site, 'undo', commit)).toMatch(/comment 'Ann' needs post \w+ \(comment_post_ID\)/);
  });

  it('leaves an ID inside text as a number when its row goes', async () => {
    const target = await edit(site, publish(`'post_title' => 'Target'`));
    const source = await edit(site, publish(`'post_content' => '[gallery ids="${target.result}"]'`));
    const [undo] = await site.commitsOf(() => apply(site, 'undo', target.commit));
    expect(undo.files).toHaveLength(2);
    expect(post(source.result).post_content).toBe(`[gallery ids="${target.result}"]`);
    await apply(site, 'undo', 'HEAD');
    expect(treeOf(site)).toBe(treeOf(site, source.commit));
  });

  it('reuses the row of a comment that was marked as spam', async () => {
    const { result: id } = await edit(
      site,
      `return wp_insert_comment(['comment_post_ID' => 1, 'comment_content' => 'Not spam']);`,
    );
    const { commit } = await edit(site, `wp_spam_comment(${id});`);
    await apply(site, 'undo', commit);
    expect(site.sql("SELECT comment_ID, comment_approved FROM wp_comments WHERE comment_content = 'Not spam'")).toEqual([
      { comment_ID: `${id}`, comment_approved: '1' },
    ]);
    expect(site.sql(`SELECT * FROM wp_commentmeta WHERE comment_id = ${id}`)).toEqual([]);
  });

  it('keeps the comment count of a post that it puts back into the trash', async () => {
    await edit(site, 'wp_trash_post(1);');
    const { commit } = await edit(site, 'wp_untrash_post(1);');
    const count = post(1).comment_count;
    await apply(site, 'undo', commit);
    expect(post(1)).toMatchObject({ post_status: 'trash', comment_count: count });
  });

  it('gives a row another ID when its own has been taken', async () => {
    const { result: id } = await edit(site, publish(`'post_title' => 'Displaced', 'meta_input' => ['mine' => 'yes']`));
    const { commit } = await edit(site, `wp_delete_post(${id}, true);`);
    await edit(site, publish(`'post_title' => 'Newcomer', 'import_id' => ${id}`));
    await apply(site, 'undo', commit);
    expect(post(id).post_title).toBe('Newcomer');
    expect(valueOf(site, "SELECT post_title FROM wp_posts JOIN wp_postmeta ON post_id = ID WHERE meta_key = 'mine'")).toBe(
      'Displaced',
    );
  });

  it('keeps passwords, and locks a user or protected post that comes back without one', async () => {
    const {
      result: [user, id],
    } = await edit(
      site,
      `
      return [wp_create_user('ann', 'secret'), wp_insert_post(['post_title' => 'Private', 'post_status' => 'publish', 'post_password' => 'sesame'])];`,
    );
    const renamed = await edit(
      site,
      `wp_update_user(['ID' => ${user}, 'display_name' => 'Ann']); wp_update_post(['ID' => ${id}, 'post_title' => 'P']);`,
    );
    const access = () => site.php(`return [wp_authenticate('ann', 'secret') instanceof WP_User, post_password_required(${id})];`);
    await apply(site, 'undo', renamed.commit);
    expect([await access(), post(id).post_password]).toEqual([[true, true], 'sesame']);
    const { commit } = await edit(site, `wp_delete_user(${user}); wp_delete_post(${id}, true);`);
    expect(await apply(site, 'undo', commit)).toMatch(/password reset: ann\n.*new password: Private/);
    expect(await access()).toEqual([false, true]);
    expect(site.allObjects()).not.toContain('sesame');
  });

  it('refuses to remove the last administrator', async () => {
    const { commit } = await edit(
      site,
      `wp_insert_user(['user_login' => 'boss', 'user_pass' => 'x', 'role' => 'administrator']);`,
    );
    const demoted = await edit(site, `get_userdata(1)->set_role('editor');`);
    expect(await refused(site, 'undo', commit)).toContain("the last administrator, 'boss'");
    await apply(site, 'undo', commit, demoted.commit);
  });

  it('removes and restores an upload with its attachment', async () => {
    const { commit, result: file } = await edit(
      site,
      `
      $upload = wp_upload_bits('notes.txt', null, 'uploaded');
      wp_insert_attachment(['post_title' => 'Notes', 'post_mime_type' => 'text/plain'], $upload['file']);
      return substr($upload['file'], strlen(ABSPATH));`,
    );
    await apply(site, 'undo', commit);
    expect(existsSync(site.path(file))).toBe(false);
    await apply(site, 'undo', 'HEAD');
    expect(site.read(file)).toBe('uploaded');
    site.write(file, 'changed on the disk');
    const [, drift] = await site.commitsOf(() => apply(site, 'rollback', `${commit}^`));
    expect(site.file(file, drift.hash)).toBe('changed on the disk');
  });

  it('writes no upload through a symlink', async () => {
    const file = 'wp-content/uploads/linked/a.txt';
    site.write(file, 'inside');
    const { result: id } = await edit(site, `return wp_insert_attachment(['post_title' => 'Linked'], ABSPATH . '${file}');`);
    const { commit } = await edit(site, `wp_delete_attachment(${id}, true);`);
    const outside = join(site.folder, 'outside');
    mkdirSync(outside);
    rmSync(site.path('wp-content/uploads/linked'), { recursive: true });
    symlinkSync(outside, site.path('wp-content/uploads/linked'));
    expect(await refused(site, 'undo', commit)).toContain('behind a symlink');
    expect([readdirSync(outside), post(id)]).toEqual([[], undefined]);
  });

  it('takes back what a merge brought in', async () => {
    const before = await edit(site, `update_option('merged', 'theirs');`);
    const { commit } = await edit(site, `update_option('merged', 'ours');`);
    const tree = treeOf(site, before.commit);
    const side = site.git('commit-tree', tree, '-p', before.commit, '-m', 'Side').trim();
    const merge = site.git('commit-tree', tree, '-p', commit, '-p', side, '-m', 'Merge').trim();
    site.git('update-ref', 'refs/heads/main', merge);
    await apply(site, 'apply-changes');
    expect(await site.php(`return get_option('merged');`)).toBe('theirs');
    await apply(site, 'undo', merge);
    expect(await site.php(`return get_option('merged');`)).toBe('ours');
  });

  it('takes back and redoes a change of more rows than it keeps in memory', async () => {
    const { commit } = await edit(
      site,
      `
      $rows = array_map(fn($i) => "(2, 'Comment $i', '1')", range(1, 2100));
      $wpdb->query('INSERT INTO wp_comments (comment_post_ID, comment_content, comment_approved) VALUES ' . implode(',', $rows));
      wp_update_comment_count(2);`,
    );
    const state = () => [site.sql('SELECT * FROM wp_comments ORDER BY comment_ID'), post(2).comment_count];
    await site.cli('init');
    const [whole, before] = [site.head(), state()];
    await apply(site, 'rollback', `${commit}^`);
    expect(Number(post(2).comment_count)).toBe(before[1] - 2100);
    await apply(site, 'undo', 'HEAD');
    expect([treeOf(site), state()]).toEqual([treeOf(site, whole), before]);
  });

  it('refuses the first snapshot, and what is no commit', async () => {
    expect(await refused(site, 'undo', site.commits().at(-1).hash)).toContain('first snapshot');
    expect(await refused(site, 'undo', treeOf(site))).toContain('is not a commit');
    expect(await refused(site, 'rollback', 'yesterday')).toContain('is not a commit');
    await expectTrueHistory(site);
  });
});
