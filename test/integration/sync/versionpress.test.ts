import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { createSite } from '../../support/site.ts';
import { hasVersionPressSamples, versionPressSamples } from '../../support/versionpress-samples.ts';
import { succeeds } from './support.ts';

const samples = join(versionPressSamples, 'site');

const post = (vpid) => `wp-content/vpdb/posts/${vpid.slice(0, 2)}/${vpid}.ini`;
const PLAIN_1 = '202EA558F3C8421D98A93C1504D51B61';

async function versionPressSite() {
  const site = await createSite({ installed: false, url: 'http://127.0.0.1:38171' });
  site.load(readFileSync(join(samples, 'database.sql')));
  const old = join(site.folder, 'old');
  execFileSync('git', ['init', '-q', old]);
  execFileSync('git', ['-C', old, 'fast-import', '--quiet'], { input: readFileSync(join(samples, 'history.fast-export')) });
  return { site, old };
}

describe.runIf(hasVersionPressSamples)('importing a VersionPress site that vpdb has not seen', () => {
  let site, old, output;
  const commit = (subject) => site.commits().find((candidate) => candidate.subject.includes(subject)).hash;
  beforeAll(async () => {
    ({ site, old } = await versionPressSite());
    output = await succeeds(site, 'import-versionpress', old, '--yes');
  });

  it('keeps authors, dates and messages, and ends with a commit that equals the database', async () => {
    const format = '--format=%an %ae %ad %cd %B';
    expect(site.git('log', format, 'HEAD~')).toBe(execFileSync('git', ['-C', old, 'log', format, 'main'], { encoding: 'utf8' }));
    expect(site.commits()[0].subject).toBe('[VP] Imported the history of VersionPress');
    await succeeds(site, 'verify');
    site.fsck();
  });

  it('keeps every VPID', () => {
    const theirs = site.sql("SELECT HEX(vp_id) vpid, `table` scope, id FROM wp_vp_id WHERE `table` NOT LIKE '%meta' ORDER BY 1");
    expect(theirs).toHaveLength(37);
    expect(site.sql('SELECT vpid, scope, id FROM wp_vpdb_ids WHERE state = 1 ORDER BY 1')).toEqual(theirs);
  });

  it('converts the last commit to the very files that the database gives, but for what VersionPress lost', () => {
    expect(site.git('diff', '-U0', 'HEAD~', 'HEAD').match(/^\+(?!\+).*/gm)).toEqual([
      '+option_value["custom_css_post_id"] = -1',
      '+floats#1["whole"] = <float> 2',
      '+floats#1["third"] = 0.3333333333333333',
      '+floats#1["big"] = 1.0E+25',
      '+floats#1["small"] = 1.5E-7',
    ]);
    expect(site.git('diff', '--shortstat', 'HEAD~', 'HEAD')).toContain('5 insertions(+), 5 deletions(-)');
  });

  it('warns about password hashes, and leaves them out', () => {
    expect(output).toMatch(/Warning: .* holds password hashes/);
    expect(site.allObjects()).not.toMatch(/^user_pass = |^\[nonce_salt]|^\[mailserver_pass]/m);
  });

  it('can be searched', async () => {
    const found = JSON.parse((await site.cli('log', 'action:post/trash', '--format=json')).stdout);
    expect(JSON.stringify(found)).toContain("Post 'Plain 2' moved to trash");
    expect(found).toHaveLength(1);
  });

  it('can be undone and rolled back to', async () => {
    const titles = () => site.sql("SELECT post_title FROM wp_posts WHERE post_title LIKE 'Plain%' AND post_type = 'post' ORDER BY 1").map((row) => row.post_title);
    const imported = site.head();
    await succeeds(site, 'undo', commit("Deleted post 'Plain 3'"), commit("Updated post 'Plain 1 edited'"), '--yes');
    expect(titles()).toEqual(['Plain 1', 'Plain 2', 'Plain 3', 'Plain 4', 'Plain 5']);
    await succeeds(site, 'rollback', commit('Activated VersionPress'), '--yes');
    expect(site.git('diff', '--stat', 'HEAD', commit('Activated VersionPress'))).toBe('');
    await succeeds(site, 'rollback', imported, '--yes');
    await succeeds(site, 'verify');
  });

  it('refuses to import twice', async () => {
    expect(await site.cli('import-versionpress', old, '--yes')).toMatchObject({ status: 1, stderr: expect.stringContaining('already imported') });
  });
});

describe.runIf(hasVersionPressSamples)('importing after vpdb has made commits of its own', () => {
  let site, old;
  beforeAll(async () => {
    ({ site, old } = await versionPressSite());
    const file = (path, text) => `M 100644 inline ${path}\ndata ${text.length}\n${text}\n`;
    const input = `commit refs/heads/main\ncommitter A <a@example.com> 1797822700 +0100\ndata 5\nFiles\nfrom refs/heads/main^0\n${[
      file('wp-content/uploads/a.txt', 'Text'),
      file('wp-content/uploads/index.php', '<?php'),
      file('wp-content/plugins/a.php', '<?php'),
      file('wp-content/vpdb/options/bl/blogname.ini', '[blogname]\noption_value = "cut'),
    ].join('')}`;
    execFileSync('git', ['-C', old, 'fast-import', '--quiet'], { input });
    await site.php('');
    await site.php("wp_update_post(['ID' => 9, 'post_title' => 'Edited later']);");
  });

  it('changes nothing on a dry run, without confirmation, or with the wrong input', async () => {
    const head = site.head();
    expect(await succeeds(site, 'import-versionpress', old, '--dry-run')).toContain('24 commits to convert; 37 rows to keep their VPIDs.');
    expect((await site.cli('import-versionpress', old)).status).toBe(1);
    expect((await site.cli('import-versionpress', site.store, '--yes')).stderr).toContain('holds a history of vpdb');
    expect((await site.cli('import-versionpress', site.root, '--yes')).stderr).toContain('is no Git repository');
    site.sql('RENAME TABLE wp_vp_id TO aside');
    expect((await site.cli('import-versionpress', old, '--yes')).stderr).toContain('wp_vp_id is missing');
    site.sql('RENAME TABLE aside TO wp_vp_id');
    expect(site.head()).toBe(head);
  });

  it('keeps uploads, and leaves out code and a version that does not parse', async () => {
    expect(await succeeds(site, 'import-versionpress', old, '--yes')).toMatch(/blogname.ini is left out: line 2: a quote is not closed/);
    expect(site.commits().find((commit) => commit.subject === 'Files').files).toEqual(['wp-content/uploads/a.txt']);
    expect(site.file('wp-content/uploads/a.txt')).toBe('Text');
  });

  it('puts its own commits after the converted ones, under the same VPIDs', async () => {
    const edit = site.commits().find((commit) => commit.subject.includes('Edited later'));
    expect(edit.actions).toContain(`post/update/${PLAIN_1}`);
    expect(edit.files).toContain(post(PLAIN_1));
    await succeeds(site, 'verify');
    await succeeds(site, 'undo', edit.hash, '--yes');
    expect(site.sql('SELECT post_title FROM wp_posts WHERE ID = 9')).toEqual([{ post_title: 'Plain 1 edited' }]);
    site.fsck();
  });
});
