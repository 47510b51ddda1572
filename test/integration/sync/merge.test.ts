import { beforeAll, describe, expect, it } from 'vitest';
import { createSite } from '../../support/site.ts';
import { copyOf, isRefused, succeeds, treeOf } from './support.ts';

let live, staging;
const pull = (into, from, ...options) => succeeds(into, 'pull', `--from=${from.store}`, '--yes', ...options);
const edit = (site, fields) => site.php(`wp_update_post(['ID' => get_page_by_path('hello-world', OBJECT, 'post')->ID] + $args);`, { args: fields });
const hello = (site) => site.sql(`SELECT post_title, post_excerpt FROM ${site.prefix}posts WHERE post_name = 'hello-world'`)[0];

async function syncBothWays(...options) {
  const output = await pull(live, staging, ...options);
  await pull(staging, live);
  expect(treeOf(staging)).toBe(treeOf(live));
  await Promise.all([succeeds(live, 'verify'), succeeds(staging, 'verify')]);
  return output;
}

beforeAll(async () => {
  live = await createSite({ url: 'https://live.test', constants: { VP_ENVIRONMENT: 'live' } });
  staging = await copyOf(live, { url: 'http://staging.test/shop', prefix: 'stg_', constants: { VP_ENVIRONMENT: 'staging' } });
});

describe('pull', () => {
  it('fast-forwards after a dry run and a confirmation', async () => {
    await edit(staging, { post_title: 'From staging' });
    const before = live.head();
    expect(await succeeds(live, 'pull', `--from=${staging.root}`, '--dry-run')).toMatch(/update +post +Hello world! .*post_title/);
    expect(await isRefused(live, 'pull', `--from=${staging.root}`)).toContain('--yes');
    expect(live.head()).toBe(before);
    await succeeds(live, 'pull', '--yes');
    expect(live.head()).toBe(staging.head());
    expect(hello(live).post_title).toBe('From staging');
    expect(await succeeds(live, 'pull')).toContain('up to date');
  });

  it('merges edits of different fields in a commit with two parents that names no path', async () => {
    await edit(live, { post_title: 'Live title' });
    await edit(staging, { post_excerpt: 'Staging excerpt' });
    const parents = [live.head(), staging.head()];
    await syncBothWays();
    expect(live.commits()[0]).toMatchObject({ parents, subject: `[VP] Pulled ${parents[1].slice(0, 7)} of staging` });
    expect(live.commits()[0].message).not.toContain(staging.folder);
    expect(hello(staging)).toEqual({ post_title: 'Live title', post_excerpt: 'Staging excerpt' });
  });

  it('lists conflicts with both values, changes nothing, and takes a choice for each', async () => {
    await edit(live, { post_title: 'Live A', post_excerpt: 'Live B' });
    await edit(staging, { post_title: 'Staging A', post_excerpt: 'Staging B' });
    expect(await isRefused(live, 'pull', '--yes')).toMatch(/post 'Live A', post_title\n +ours: +Live A\n +theirs: +Staging A/);
    const conflicts = JSON.parse((await live.cli('pull', '--format=json')).stdout);
    expect(conflicts.map((conflict) => conflict.field)).toEqual(['post_title', 'post_excerpt']);
    await syncBothWays(`--choose=${conflicts[0].conflict}:theirs`, '--ours');
    expect(hello(live)).toEqual({ post_title: 'Staging A', post_excerpt: 'Live B' });
  });

  it('keeps both posts 42, and what every kind of reference means', async () => {
    const create = `
      $id = wp_insert_post(['import_id' => 42, 'post_title' => "$args 42", 'post_type' => 'attachment', 'post_mime_type' => 'image/png']);
      $page = wp_insert_post(['post_title' => "$args page", 'post_name' => $args, 'post_type' => 'page', 'post_status' => 'publish', 'post_parent' => $id,
        'meta_input' => ['_thumbnail_id' => $id],
        'post_content' => "[gallery ids=\\"$id\\"]<!-- wp:image {\\"id\\":$id} --><img class=\\"wp-image-$id\\"><!-- /wp:image --><a href=\\"" . home_url("/?p=$id") . '">']);
      update_option($args === 'live' ? 'site_icon' : 'site_logo', $id);
      update_option("theme_mods_$args", ['custom_logo' => $id]);
      return $id;`;
    expect([await live.php(create, { args: 'live' }), await staging.php(create, { args: 'staging' })]).toEqual([42, 42]);
    await syncBothWays();
    for (const site of [live, staging]) {
      for (const name of ['live', 'staging']) {
        const [{ ID: id }] = site.sql(`SELECT ID FROM ${site.prefix}posts WHERE post_title = '${name} 42'`);
        expect(await site.php(`
          $page = get_posts(['name' => $args, 'post_type' => 'page'])[0];
          return [$page->post_content, "$page->post_parent", $page->_thumbnail_id, get_option($args === 'live' ? 'site_icon' : 'site_logo'),
            get_option("theme_mods_$args")['custom_logo']];
        `, { args: name })).toEqual([
          `[gallery ids="${id}"]<!-- wp:image {"id":${id}} --><img class="wp-image-${id}"><!-- /wp:image --><a href="${site.url}/?p=${id}">`,
          id, id, id, Number(id),
        ]);
      }
    }
  });

  it('refuses a deletion here of what the other side has come to need', async () => {
    await live.php(`wp_delete_post(get_page_by_path('sample-page')->ID, true);`);
    await staging.php(`update_option('page_on_front', get_page_by_path('sample-page')->ID);`);
    expect(await isRefused(live, 'pull', '--yes')).toContain('page_on_front');
    await staging.php(`update_option('page_on_front', 0);`);
    await syncBothWays();
  });
});

describe('rows that both sides created under one natural key', () => {
  const terms = (site, slug) => site.sql(`SELECT taxonomy, count FROM ${site.prefix}terms JOIN ${site.prefix}term_taxonomy USING (term_id) WHERE slug = '${slug}' ORDER BY 1`);
  const bob = (site) => site.sql(`SELECT ID, user_pass FROM ${site.prefix}users WHERE user_login = 'bob'`);
  let beforeMatch, bobs;

  it('become one row with one VPID, which keeps its ID and password on each site', async () => {
    const create = `
      $bob = wp_insert_user(['user_login' => 'bob', 'user_pass' => $args, 'user_email' => 'bob@example.com', 'user_registered' => $args === 'live' ? '2020-01-01 00:00:00' : '2021-01-01 00:00:00']);
      wp_insert_term('News', $args === 'live' ? 'category' : 'post_tag');
      wp_insert_post(['post_title' => "By bob on $args", 'post_status' => 'publish', 'post_author' => $bob, 'tags_input' => ['Sale']]);
      wp_insert_post(['post_type' => 'wp_global_styles', 'post_name' => 'wp-global-styles-a', 'post_title' => 'Styles', 'post_status' => 'publish', 'post_content' => '{}']);`;
    await live.php(create, { args: 'live' });
    await staging.php(create, { args: 'staging' });
    beforeMatch = live.head();
    bobs = [bob(live), bob(staging)];
    expect(await succeeds(live, 'pull', '--dry-run')).toContain('Both sides have the term with slug "sale", taxonomy "post_tag".');
    expect(live.head()).toBe(beforeMatch);
    await syncBothWays();
    expect([bob(live), bob(staging)]).toEqual(bobs);
    for (const site of [live, staging]) {
      expect(terms(site, 'sale')).toEqual([{ taxonomy: 'post_tag', count: '2' }]);
      expect(terms(site, 'news').map((term) => term.taxonomy)).toEqual(['category', 'post_tag']);
      expect(site.sql(`SELECT ID FROM ${site.prefix}posts WHERE post_type = 'wp_global_styles'`)).toHaveLength(1);
      expect(site.sql(`SELECT ID FROM ${site.prefix}posts WHERE post_author = ${bob(site)[0].ID}`)).toHaveLength(2);
    }
  });

  it('stay that row through an undo or rollback to before the match', async () => {
    const merged = live.head();
    await succeeds(live, 'rollback', beforeMatch, '--yes');
    expect(bob(live)).toEqual(bobs[0]);
    await succeeds(live, 'undo', beforeMatch, '--yes', '--theirs');
    expect(bob(live)).toEqual([]);
    await succeeds(live, 'rollback', merged, '--yes');
    await syncBothWays();
  });

  it('conflict where they differ, so that nobody gains the roles of a namesake', async () => {
    await live.php(`wp_insert_user(['user_login' => 'Eve', 'user_pass' => 'a', 'role' => 'subscriber']);`);
    await staging.php(`wp_insert_user(['user_login' => 'eve', 'user_pass' => 'a', 'role' => 'administrator']);`);
    expect(await isRefused(live, 'pull', '--yes')).toMatch(/user 'Eve', .*capabilities#1/);
    await syncBothWays('--ours');
    expect(await staging.php(`return get_user_by('login', 'eve')->roles;`)).toEqual(['subscriber']);
  });

  it('are reported where one of them is an older row that was renamed', async () => {
    await live.php(`wp_update_term(get_term_by('slug', 'sale', 'post_tag')->term_id, 'post_tag', ['slug' => 'offer']);`);
    await staging.php(`wp_insert_term('Offer', 'post_tag');`);
    expect(await isRefused(live, 'pull', '--yes', '--theirs')).toContain('term with slug "offer", taxonomy "post_tag"');
    await staging.php(`wp_delete_term(get_term_by('slug', 'offer', 'post_tag')->term_id, 'post_tag');`);
    await syncBothWays();
  });
});

describe('apply-changes', () => {
  it("applies pushed commits, and the site's writes in the meantime neither undo them nor get lost", async () => {
    await edit(staging, { post_title: 'Pushed' });
    await succeeds(staging, 'push', `--to=${live.store}`);
    await edit(live, { post_excerpt: 'Meanwhile' });
    expect(live.head()).toBe(staging.head());
    expect(hello(live).post_title).not.toBe('Pushed');
    await succeeds(live, 'apply-changes', '--yes');
    expect(hello(live)).toEqual({ post_title: 'Pushed', post_excerpt: 'Meanwhile' });
    expect(live.git('rev-parse', 'refs/vpdb/applied').trim()).toBe(live.head());
    expect(await succeeds(live, 'apply-changes')).toContain('up to date');
    await syncBothWays();
  });

  it('drops them with --discard', async () => {
    const before = live.head();
    await edit(staging, { post_title: 'Unwanted' });
    await succeeds(staging, 'push');
    expect(await succeeds(live, 'apply-changes', '--discard', '--yes')).toContain('Dropped 1 pushed commit');
    expect(live.head()).toBe(before);
    live.fsck();
  });
});

describe('unrelated histories', () => {
  it('merge with one administrator and one default category', async () => {
    const other = await createSite({ url: 'http://other.test' });
    await other.php(`update_option('blogname', 'Other');`);
    expect(await isRefused(other, 'pull', `--from=${live.store}`, '--yes')).toMatch(/ours: +Other\n[^]*share no commit/);
    await pull(other, live, '--theirs');
    expect(other.sql("SELECT ID FROM wp_users WHERE user_login = 'admin'")).toEqual([{ ID: '1' }]);
    expect(other.sql("SELECT term_id FROM wp_terms WHERE slug = 'uncategorized'")).toEqual([{ term_id: '1' }]);
    await pull(live, other);
    expect(treeOf(live)).toBe(treeOf(other));
  });
});
