import { existsSync, readdirSync, readFileSync, readlinkSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createSite } from '../support/site.ts';

const DROP_IN = 'wp-content/db.php';
const ownTables = (site) => site.sql("SHOW TABLES LIKE 'wp\\_vpdb%'");

describe('pausing', () => {
  it.each([
    ['deleting db.php', (site) => rmSync(site.path(DROP_IN)), (site) => site.installDropIn()],
    ['VP_DISABLED', (site) => site.configure({ VP_DISABLED: true }), (site) => site.configure({ VP_DISABLED: null })],
    ['uninstall', (site) => site.cli('uninstall', '--yes'), (site) => site.installDropIn()],
  ])('by %s records nothing, and the first request afterwards catches up', async (_, pause, resume) => {
    const site = await createSite();
    const head = site.head();
    await pause(site);
    await site.php(
      "update_option('blogname', 'Meanwhile'); wp_delete_post(2, true); wp_insert_post(['post_title' => 'Unseen']);",
    );
    expect(site.head()).toBe(head);
    resume(site);
    await site.php('');
    expect(site.commits(head)).toHaveLength(1);
    expect(site.file('wp-content/vpdb/options/bl/blogname.ini')).toContain('Meanwhile');
    expect((await site.cli('verify')).status).toBe(0);
    expect(site.errorLog()).toBe('');
  });
});

describe('uninstall', () => {
  it('changes nothing in a dry run or unconfirmed, and then puts a linked parent back', async () => {
    const site = await createSite({ files: { 'wp-content/plugins/other/db.php': '<?php // Another drop-in' } });
    symlinkSync('plugins/other/db.php', site.path('wp-content/db-parent.php'));
    const dropIn = site.read(DROP_IN);
    const tables = ownTables(site);
    expect(tables).not.toEqual([]);
    const uninstall = (input, ...args) => site.run([DROP_IN, 'uninstall', ...args], { input });
    expect(await uninstall('', '--dry-run', '--delete-history', '--yes')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Delete the history'),
    });
    expect((await uninstall('', '--delete-history')).status).toBe(1);
    expect((await uninstall('n\n')).status).toBe(1);
    expect(site.read(DROP_IN)).toBe(dropIn);
    expect((await uninstall('y\n')).status).toBe(0);
    expect(readlinkSync(site.path(DROP_IN))).toBe('plugins/other/db.php');
    expect(existsSync(site.path('wp-content/db-parent.php'))).toBe(false);
    expect(ownTables(site)).toEqual(tables);
    site.fsck();
  });

  it('leaves an SQLite site working, without a trace of vpdb', async () => {
    const site = await createSite({ engine: 'sqlite' });
    const parent = site.read('wp-content/db-parent.php');
    await site.cli('query-log', 'enable');
    await site.php('');
    expect((await site.wp('vp', 'uninstall', '--delete-history', '--yes')).status).toBe(0);
    expect(site.read(DROP_IN)).toBe(parent);
    expect(existsSync(site.path('wp-content/vpdb'))).toBe(false);
    expect(ownTables(site)).toEqual([]);
    expect(await site.php("return get_option('blogname');")).toBe('Test site');
  });

  it("works while paused, drops a parent that is vpdb, and spares others' files in a named store", async () => {
    const site = await createSite({ dropIn: false, files: { 'shared/notes/todo.txt': 'mine', 'shared/config/php.ini': 'mine' } });
    site.configure({ VP_VPDB_DIR: site.path('shared') });
    site.installDropIn();
    await site.php('');
    site.write('wp-content/db-parent.php', site.read(DROP_IN));
    site.configure({ VP_DISABLED: true });
    expect((await site.cli('uninstall', '--delete-history', '--yes')).stdout).toContain("files that are not vpdb's");
    expect(readdirSync(site.path('wp-content')).filter((name) => name.includes('db'))).toEqual([]);
    expect(
      readdirSync(site.store, { withFileTypes: true })
        .filter((entry) => entry.isDirectory())
        .map((entry) => entry.name),
    ).toEqual(['config', 'notes']);
    expect(readFileSync(join(site.store, 'notes/todo.txt'), 'utf8')).toBe('mine');
    expect(ownTables(site)).toEqual([]);
  });
});
