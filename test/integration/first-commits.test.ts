import { beforeAll, describe, expect, it } from 'vitest';
import { createSite, engines } from '../support/site.ts';

describe.each(engines)('on %s', (engine) => {
  let site;
  beforeAll(async () => {
    site = await createSite({ engine });
  });

  it('takes the first snapshot at the end of the first request', () => {
    expect(site.errorLog()).toBe('');
    expect(site.commits().map((commit) => commit.subject)).toEqual(['[VP] Started tracking the site']);
    expect(site.file('wp-content/vpdb/options/bl/blogname.ini')).toMatch(/^\[blogname]\noption_value = ".+"\nautoload = "\w+"\n$/);
    expect(site.file('wp-content/vpdb/.schema/posts.sql')).toContain('CREATE TABLE `<<table-prefix>>posts`');
    expect(Object.values(site.files('wp-content/vpdb/posts/')).join()).toContain('post_title = "Hello world!"');
    site.fsck();
  });

  it('keeps readable copies of the files in the store', () => {
    const path = 'options/bl/blogname.ini';
    expect(site.read(`${site.store.slice(site.root.length)}/${path}`)).toBe(site.file(`wp-content/vpdb/${path}`));
  });

  it('makes one commit of a post with its meta and tags, by the logged-in user', async () => {
    const [commit, ...others] = await site.commitsOf(() => site.php(`
      wp_insert_post(['post_title' => 'Hello', 'post_status' => 'publish', 'post_content' => 'See ' . home_url('/about'),
        'meta_input' => ['colour' => 'red', 'sizes' => ['s', 'm']], 'tags_input' => ['one', 'two']]);
    `, { user: 'admin' }));
    expect(others).toEqual([]);
    expect(commit.subject).toBe("[VP] Published post 'Hello'");
    expect(commit.author).toBe('admin');
    expect(commit.actions.map((action) => action.replace(/\/\w{32}$/, '')).sort()).toEqual([
      'post/publish', 'postmeta/create', 'postmeta/create', 'term/create', 'term/create', 'term_taxonomy/create', 'term_taxonomy/create',
    ]);
    expect(commit.message).toMatch(/\nX-VP-Version: .+\nX-VP-Environment: default\n/);
    const post = site.file(commit.files.find((path) => path.includes('/posts/')));
    expect(post).toContain('post_content = "See <<[site-url]>>/about"');
    expect(post).toMatch(/^vp_post_author = "[0-9A-F]{32}"$/m);
    expect(post).toContain('colour#1 = "red"\nsizes#1 = <<<serialized>>> <array>\nsizes#1[0] = "s"');
    expect(post.match(/^vp_term_taxonomy\[\d] = "[0-9A-F]{32}"$/gm)).toHaveLength(3);
  });

  it('makes no commit for reads, ignored rows, or a change that is taken back', async () => {
    expect(await site.commitsOf(() => site.php(`
      get_posts();
      set_transient('weather', 'rain', 60);
      update_post_meta(1, '_edit_lock', '1:1');
      wp_schedule_single_event(time() + 60, 'later');
      $name = get_option('blogname');
      update_option('blogname', 'Other');
      update_option('blogname', $name);
    `))).toEqual([]);
  });

  it('leaves password hashes, login tokens and salts out of every object', async () => {
    const secrets = await site.php(`
      $id = wp_insert_user(['user_login' => 'ann', 'user_pass' => 'secret', 'user_email' => 'ann@example.com']);
      $token = WP_Session_Tokens::get_instance($id)->create(time() + 60);
      update_option('nonce_salt', 'a salt kept in the database');
      return [get_userdata($id)->user_pass, get_userdata(1)->user_pass, hash('sha256', $token), 'a salt kept in the database'];
    `);
    const objects = site.allObjects();
    expect(objects).toContain('ann@example.com');
    for (const secret of secrets) expect(objects).not.toContain(secret);
  });

  it('gives a reference its number back when the row goes, and its VPID when it returns', async () => {
    const id = await site.php(`
      $id = wp_insert_post(['post_title' => 'Front', 'post_type' => 'page', 'post_status' => 'publish']);
      update_option('page_for_posts', $id);
      return $id;
    `);
    const option = () => site.file('wp-content/vpdb/options/pa/page_for_posts.ini');
    const named = option();
    expect(named).toMatch(/option_value = "[0-9A-F]{32}"/);
    await site.php(`$wpdb->update($wpdb->posts, ['post_status' => 'auto-draft'], ['ID' => ${id}]);`);
    expect(option()).toContain(`option_value = "${id}"`);
    await site.php(`$wpdb->update($wpdb->posts, ['post_status' => 'publish'], ['ID' => ${id}]);`);
    expect(option()).toBe(named);
  });

  it('keeps a title with line breaks from forging a trailer', async () => {
    const [commit] = await site.commitsOf(() => site.php(`wp_insert_post(['post_title' => "a\\n\\nVP-Action: user/delete/X"]);`));
    expect(commit.actions).toEqual([expect.stringMatching(/^post\/draft\//)]);
    expect(site.errorLog()).toBe('');
    site.fsck();
  });

  it("lets WordPress's installer run with db.php in place", async () => {
    const empty = await createSite({ engine, installed: false });
    const client = await empty.serve({ user: null });
    await client.get('/wp-admin/install.php');
    await client.post('/wp-admin/install.php?step=2', {
      weblog_title: 'Fresh', user_name: 'admin', admin_password: 'password', admin_password2: 'password', admin_email: 'a@example.com', pw_weak: '1',
    });
    expect(empty.commits().map((commit) => commit.subject)).toEqual(['[VP] Started tracking the site']);
    expect(empty.file('wp-content/vpdb/options/bl/blogname.ini')).toContain('"Fresh"');
    expect(empty.errorLog()).not.toContain('vpdb:');
  });
});
