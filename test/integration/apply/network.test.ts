import { beforeAll, expect, it } from 'vitest';
import { createSite } from '../../support/site.ts';
import { apply, edit, expectTrueHistory, refused, valueOf } from './support.ts';

let site;
const names = () =>
  ['wp_options', 'wp_2_options'].map((table) =>
    valueOf(site, `SELECT option_value FROM ${table} WHERE option_name = 'blogname'`),
  );

beforeAll(async () => {
  site = await createSite({ multisite: true });
  await edit(site, `wpmu_create_blog('site.test', '/second/', 'Second', 1);`);
});

it('limits an undo or a rollback to one site', async () => {
  const [start, original] = [site.head(), names()];
  const { commit } = await edit(
    site,
    `update_option('blogname', 'One'); update_blog_option(2, 'blogname', 'Two'); wp_create_user('shared', 'x');`,
  );
  const [undo] = await site.commitsOf(() => apply(site, 'undo', commit, '--site=2'));
  expect(undo.files).toEqual(['wp-content/vpdb/sites/2/options/bl/blogname.ini']);
  expect(names()).toEqual(['One', original[1]]);
  await apply(site, 'rollback', start, '--site=1');
  expect(names()).toEqual(original);
  expect(valueOf(site, "SELECT COUNT(*) FROM wp_users WHERE user_login = 'shared'")).toBe('1');
});

it('refuses to remove a user who has a post on another site', async () => {
  const { commit, result } = await edit(site, `return wp_create_user('roaming', 'x');`);
  await edit(site, `switch_to_blog(2); wp_insert_post(['post_title' => 'Elsewhere', 'post_author' => ${result}]);`);
  expect(await refused(site, 'undo', commit)).toContain("post 'Elsewhere' needs user 'roaming'");
});

it('refuses to remove the acting user, or to take the network from them', async () => {
  const created = await edit(site, `return wp_create_user('deputy', 'x');`);
  const granted = await edit(site, `grant_super_admin(${created.result});`);
  const undoAs = (user, ...commits) => site.wp('vp', 'undo', ...commits, '--yes', `--user=${user}`, '--url=site.test');
  expect((await undoAs('deputy', granted.commit)).stderr).toContain("your own account, 'deputy'");
  expect((await undoAs('admin', granted.commit)).status).toBe(0);
  expect((await undoAs('deputy', created.commit)).stderr).toContain("your own account, 'deputy'");
});

it('brings a deleted site back', async () => {
  const posts = () => site.sql('SELECT ID, post_title, guid FROM wp_2_posts ORDER BY ID');
  const before = posts();
  const { commit } = await edit(site, 'wp_delete_site(2);');
  await apply(site, 'undo', commit);
  expect(posts()).toEqual(before);
  expect(await site.php('return get_home_url(2);')).toBe('http://site.test/second');
  await expectTrueHistory(site);
});
