// The archive holds a store and its database as format 1 wrote them. It is never made anew: every version has to open it.
import AdmZip from 'adm-zip';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, expect, it } from 'vitest';
import { createSite } from '../support/site.ts';

let site;
let archivedHead;
const listed = async (...command) => JSON.parse((await site.cli(...command, '--format=json')).stdout);

beforeAll(async () => {
  const archive = new AdmZip(fileURLToPath(new URL('../fixtures/format-1.zip', import.meta.url)));
  site = await createSite({ wordpress: 'oldest', snapshot: false, installed: false });
  archive.extractAllTo(site.folder);
  site.load(archive.readFile('database.sql'));
  site.configure({ VP_VPDB_DIR: join(site.folder, 'store') });
  archivedHead = site.head();
});

it('goes on with the history, and commits the journal that was left', async () => {
  const paths = site.paths('wp-content/vpdb/posts/');
  expect(await site.cli('commit')).toMatchObject({ status: 0 });
  expect(site.commits(archivedHead).at(-1)).toMatchObject({ author: 'admin', subject: "[VP] Updated option 'blogname'" });
  expect(site.paths('wp-content/vpdb/posts/')).toEqual(paths);
  expect(await site.cli('verify')).toMatchObject({ status: 0 });
  site.fsck();
});

it('searches the old commits', async () => {
  expect(JSON.stringify(await listed('log', 'rye'))).toContain("Published post 'Rye bread'");
});

it('undoes an old deletion, with the old ID', async () => {
  expect(await site.cli('undo', archivedHead, '--yes')).toMatchObject({ status: 0 });
  expect(site.sql("SELECT ID FROM wp_posts WHERE post_title = 'Opening hours'")).toEqual([{ ID: '5' }]);
});

it('reads the query log', async () => {
  expect(await listed('queries')).toContainEqual(
    expect.objectContaining({ fingerprint: expect.stringContaining('fixture'), count: 1 }),
  );
  expect(site.errorLog()).not.toContain('vpdb:');
});

it('refuses tables of a newer format, and changes nothing', async () => {
  site.sql("UPDATE wp_vpdb_state SET value = '2' WHERE name = 'format'");
  const [head, state] = [site.head(), site.sql('SELECT * FROM wp_vpdb_state')];
  expect(await site.php("return update_option('blogname', 'Newer');")).toBe(true);
  expect(await site.cli('commit')).toMatchObject({ status: 1, stderr: expect.stringContaining('has format 2') });
  expect([site.head(), site.sql('SELECT * FROM wp_vpdb_state')]).toEqual([head, state]);
});
