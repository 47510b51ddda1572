import { describe, expect, test } from 'vitest';
import { createSite, engines } from '../support/site.ts';

// Every other integration test trusts these checks, so each is shown to fail when it should.
describe.each(engines)('a test site on %s', (engine) => {
  test('shows the same data to PHP, SQL and HTTP, and goes back to a dump', async () => {
    const site = await createSite({ engine, dropIn: false });
    const dump = site.dump();
    await site.php(`update_option('blogname', $args);`, { args: 'Café' });
    expect(site.sql(`SELECT option_value FROM wp_options WHERE option_name = 'blogname'`)).toEqual([{ option_value: 'Café' }]);
    const admin = await site.serve();
    expect((await admin.rest('GET', '/wp/v2/settings')).json.title).toBe('Café');
    expect((await admin.visitor().rest('GET', '/wp/v2/settings')).status).toBe(401);
    site.load(dump);
    expect(await site.php(`return [get_option('blogname'), home_url(), ABSPATH, wp_get_current_user()->user_login];`, { user: 1 }))
      .toEqual(['Test site', site.url, `${site.root}/`, 'admin']);
  });

  test('can be a network with another prefix and URL', async () => {
    const site = await createSite({ engine, dropIn: false, multisite: true, prefix: 'net_', url: 'http://network.test' });
    expect(await site.php('return [is_multisite(), $wpdb->blogs, network_home_url()];')).toEqual([true, 'net_blogs', 'http://network.test/']);
  });
});

describe('a request', () => {
  test('fails on a warning from db.php, on a crash and on an early exit', async () => {
    const site = await createSite({ dropIn: false });
    await expect(site.php('nothing();')).rejects.toThrow('undefined function nothing');
    await expect(site.php('exit;')).rejects.toThrow('did not finish');
    site.write('wp-content/db.php', '<?php register_shutdown_function(fn() => $undefined);');
    await expect(site.php('')).rejects.toThrow('Undefined variable');
    site.write('wp-content/db.php', '<?php');
    expect(await site.php(`return function_exists('proc_open');`)).toBe(false);
  });

  test('can be paused, resumed and killed', async () => {
    const site = await createSite({ dropIn: false });
    const request = site.spawn(`pause(); update_option('step', 1); pause(); update_option('step', 2);`);
    await request.paused();
    request.resume();
    await request.paused();
    expect((await request.kill()).signal).toBe('SIGKILL');
    expect(await site.php(`return get_option('step');`)).toBe('1');
  });
});
