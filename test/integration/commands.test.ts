import { beforeAll, describe, expect, it } from 'vitest';
import { createSite, engines } from '../support/site.ts';

describe.each(engines)('on %s', (engine) => {
  let site;
  beforeAll(async () => {
    site = await createSite({ engine, snapshot: false });
  });

  it('takes the first snapshot with init', async () => {
    expect((await site.cli('status')).stdout).toMatch(/^State: +not started/);
    expect(await site.cli('init')).toMatchObject({ status: 0, stdout: expect.stringContaining(`Store: ${site.store}`) });
    expect(site.commits()).toHaveLength(1);
    expect((await site.wp('vp', 'status')).stdout).toMatch(/^State: +tracking/);
  });

  it('lists what has changed past wpdb, and commits it with --fix', async () => {
    expect(await site.cli('verify')).toMatchObject({ status: 0 });
    site.sql("UPDATE wp_options SET option_value = 'Behind' WHERE option_name = 'blogname'", 'DELETE FROM wp_comments');
    const found = await site.cli('verify', '--format=json');
    expect(found.status).toBe(1);
    expect(JSON.parse(found.stdout).map((row) => `${row.table} ${row.key} ${row.problem}`).sort())
      .toEqual(['wp_comments 1 not in the database', 'wp_options blogname differs']);
    expect(site.commits()).toHaveLength(1);
    expect(await site.cli('verify', '--fix')).toMatchObject({ status: 0 });
    expect(site.file('wp-content/vpdb/options/bl/blogname.ini')).toContain('"Behind"');
    expect(await site.wp('vp', 'verify')).toMatchObject({ status: 0 });
  });
});
