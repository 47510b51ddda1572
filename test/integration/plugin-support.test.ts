import { beforeAll, describe, expect, it } from 'vitest';
import { createSite } from '../support/site.ts';
import { hotelFiles, hotelTables } from './hotel-plugin.ts';

describe('a plugin with definitions', () => {
  let site;
  const commitsOf = (code) => site.commitsOf(() => site.php(code, { admin: true }));
  const commitOf = async (code) => {
    const commits = await commitsOf(code);
    expect(commits).toHaveLength(1);
    return commits[0];
  };
  const fileWith = (folder, text) => Object.values(site.files(`wp-content/vpdb/${folder}/`)).find((file) => file.includes(text));
  const vpidOf = (folder, text) => fileWith(folder, text).slice(1, 33);
  const room = (name) => fileWith('hotel_rooms', `name = "${name}"`);
  const option = (name) => fileWith('options', `[${name}]`);

  beforeAll(async () => {
    site = await createSite({ files: hotelFiles });
    site.sql(...hotelTables, "INSERT INTO wp_hotel_rooms (name, photo, door_code) VALUES ('101', 1, 'secret-door')");
  });

  it('snapshots what is newly covered when it is activated', async () => {
    await site.php("update_option('hotel_best', 1); update_option('hotel_early_token', 'secret-early');");
    expect(option('hotel_best')).toContain('option_value = "1"');
    const commits = await commitsOf("activate_plugin('hotel/hotel.php');");
    expect(commits.map((commit) => commit.subject)).toEqual(['[VP] Caught up with the database', "[VP] Activated plugin 'Hotel'"]);
    expect(commits[1].actions[0]).toBe('plugin/activate/hotel/hotel.php');
    expect(room('101')).toContain(`vp_photo = "${vpidOf('posts', 'Hello world!')}"`);
    expect(option('hotel_best')).toContain(`option_value = "${room('101').slice(1, 33)}"`);
  });

  it('runs hooks.php in time for its own actions, and loads no definitions for a read', async () => {
    expect(await site.php(`return [$GLOBALS['hotel_hooks_ran'], class_exists('Vpdb\\Definitions\\LoaderModule', false)];`)).toEqual([true, false]);
  });

  it('words a commit from actions.yml and the filters for actions and tags', async () => {
    const created = await commitOf("hotel_add('rooms', ['name' => '201']); update_option('blogname', 'Hotel');");
    expect(created.subject).toBe("[VP] Opened room '201' on floor 2");
    const vpid = room('201').slice(1, 33);
    expect(created.message).toContain(`VP-Action: room/create/${vpid}\nVP-Room-Name: 201\nVP-Room-Floor: 2\nVP-Was: create\n`);
    expect((await commitOf("hotel_set('rooms', ['photo' => 2], ['name' => '201']);")).subject).toBe("[VP] Changed room '201'");
    const assigned = await commitOf("hotel_add('roommeta', ['room_id' => 2, 'meta_key' => 'cleaner', 'meta_value' => 1]);");
    expect(assigned.subject).toBe("[VP] Assigned a cleaner to '201'");
    expect(assigned.message).toContain(`VP-Room-Id: ${vpid}\n`);
    expect((await commitOf("hotel_set('rooms', ['state' => 'closed'], ['name' => '201']);")).subject).toBe("[VP] Closed room '201'");
  });

  it('obeys the filters for descriptions and priorities', async () => {
    const bulk = await commitOf("hotel_add('rooms', ['name' => '301']); hotel_add('rooms', ['name' => '302']); hotel_add('rates', ['code' => 'low', 'price' => 50]);");
    expect(bulk.subject).toBe('[VP] create: 2 rooms from 301');
    const led = await commitOf("hotel_add('rooms', ['name' => '303']); hotel_add('rates', ['code' => 'high', 'price' => 999]);");
    expect(led.subject).toBe("[VP] Created rate 'high' (create high)");
  });

  it('asks whether to save a row, with its storage', async () => {
    const commit = await commitOf("hotel_add('rates', ['code' => 'free', 'price' => 0]); hotel_set('rates', ['price' => 0], ['code' => 'low']);");
    expect(commit.actions).toEqual(['rate/update/low']);
  });

  it('finds IDs in every kind of reference', async () => {
    await commitOf(`
      hotel_add('room_features', ['room_id' => 1, 'feature_id' => hotel_add('features', ['name' => 'Sauna'])]);
      hotel_add('roommeta', ['room_id' => 1, 'meta_key' => 'link', 'meta_value' => 2]);
      hotel_add('roommeta', ['room_id' => 1, 'meta_key' => 'link', 'meta_value' => 1]);
      hotel_set('rooms', ['description' => '[rooms ids="1,2,99"] [gallery id=1] <!-- wp:hotel/card {"roomId":2,"beds":1} /-->'], ['room_id' => 1]);
      update_option('hotel_widget_top', [3 => ['rooms' => '1, 2', 'beds' => 1], 'other' => ['rooms' => 1]]);
      update_option('hotel_cart', ['items' => serialize(['a' => ['room' => 2, 'nights' => 1]])]);
      update_option('hotel_json', json_encode([2 => home_url('/a')]));
    `);
    const [first, second] = [room('101').slice(1, 33), room('201').slice(1, 33)];
    const plain = (text) => text.replaceAll('\\', '');
    expect(room('101')).toContain(`vp_feature[0] = "${vpidOf('hotel_features', 'Sauna')}"`);
    expect(fileWith('hotel_features', 'Sauna')).not.toContain(first);
    expect(room('101')).toContain(`link#1 = "${vpidOf('posts', 'Sample Page')}"\nlink#2 = "${vpidOf('users', 'admin')}"`);
    expect(plain(room('101'))).toContain(
      `[rooms ids="${first},${second},99"] [gallery id=${vpidOf('posts', 'Hello world!')}] <!-- wp:hotel/card {"roomId":${second},"beds":1} /-->`,
    );
    expect(option('hotel_widget_top').match(/[0-9A-F]{32}/g)).toEqual([first, second]);
    expect(option('hotel_cart').match(/[0-9A-F]{32}/g)).toEqual([second]);
    expect(plain(option('hotel_json'))).toMatch(new RegExp(`{"${second}":"<<\\[site-url[\\w-]*]>>/a"}`));
  });

  it('follows a row into and out of being ignored, and skips ignored columns and tables', async () => {
    const before = room('302');
    expect(await commitsOf(`
      hotel_set('rooms', ['seen' => 5], ['name' => '302']);
      hotel_add('log', ['line' => 'x']);
      hotel_add('rooms', ['name' => 'Test', 'state' => 'closed']);
    `)).toEqual([]);
    await commitOf("hotel_set('rooms', ['state' => 'previewing'], ['name' => '302']);");
    expect(room('302')).toBeUndefined();
    await commitOf("hotel_set('rooms', ['state' => 'open'], ['name' => '302']);");
    expect(room('302')).toBe(before);
  });

  it('holds frequently written rows back for their intervals', async () => {
    expect(await commitsOf(`
      hotel_add('roommeta', ['room_id' => 3, 'meta_key' => 'views', 'meta_value' => 7]);
      hotel_add('roommeta', ['room_id' => 4, 'meta_key' => 'likes', 'meta_value' => 8]);
    `)).toEqual([]);
    // Moves every due time ten minutes back.
    await commitOf(`foreach (glob('${site.store}/.vpdb/{delayed/*,alarm-*}', GLOB_BRACE) as $file) touch($file, filemtime($file) - 600); clearstatcache();`);
    expect(room('302')).toContain('likes#1 = "8"');
    expect(room('301')).not.toContain('views');
  });

  it('commits the files that its filters name', async () => {
    site.write('wp-content/plans/401.svg', '<svg/>');
    site.write('wp-content/plans/402.svg', '<svg></svg>');
    site.write('wp-content/manuals/101/tv.txt', 'Press it.');
    const commit = await commitOf("hotel_add('rooms', ['name' => '401']); hotel_add('roommeta', ['room_id' => 1, 'meta_key' => 'manual', 'meta_value' => 'tv.txt']);");
    expect(commit.files.filter((path) => !path.includes('/vpdb/'))).toEqual(['wp-content/manuals/101/tv.txt', 'wp-content/plans/401.svg']);
  });

  it('commits a forced action alone, or in place of all others', async () => {
    const alone = await commitOf("vp_force_action('season', 'start', 2027, ['VP-Season' => \"summer\\nVP-Action: a/b\"]);");
    expect(alone).toMatchObject({ subject: '[VP] Started the summer VP-Action: a/b season of 2027', actions: ['season/start/2027'], files: [] });
    const covering = await commitOf("update_option('blogname', 'Open'); vp_force_action('season', 'edit');");
    expect(covering).toMatchObject({ subject: '[VP] Changed the season', actions: ['season/edit'], files: ['wp-content/vpdb/options/bl/blogname.ini'] });
  });

  it('reads the rows that storage items name', async () => {
    site.sql("UPDATE wp_hotel_rates SET price = 7 WHERE code = 'high'", "UPDATE wp_hotel_features SET name = 'Pool'");
    const commit = await commitOf(`vp_force_action('import', 'finish', '', [], [
      ['type' => 'all-storage-files', 'entity' => 'rate'],
      ['type' => 'storage-file', 'entity' => 'feature', 'id' => '${vpidOf('hotel_features', 'Sauna')}', 'parent-id' => null],
      ['type' => 'storage-file', 'entity' => 'roommeta', 'id' => 'any', 'parent-id' => '${room('301').slice(1, 33)}'],
    ]);`);
    expect(commit.files.map((path) => path.split('/')[2])).toEqual(['hotel_features', 'hotel_rates', 'hotel_rooms']);
    expect(room('301')).toContain('views#1 = "7"');
  });

  it('keeps secrets out, also while schema.yml is broken', async () => {
    const path = 'wp-content/plugins/hotel/.versionpress/schema.yml';
    site.write(path, 'room:\n  tabel: hotel_rooms\n');
    await commitOf(`
      hotel_add('rooms', ['name' => '501', 'door_code' => 'secret-new-door']);
      update_option('hotel_api_token', 'secret-token');
      update_option('hotel_payments', ['mode' => 'live', 'secret' => 'secret-path']);
    `);
    site.write(path, hotelFiles[path]);
    expect(room('501')).toBeDefined();
    expect(option('hotel_payments')).toContain('live');
    expect(site.allObjects()).not.toContain('secret-');
    expect((await site.cli('verify')).status).toBe(0);
  });

  it("prefers the site's file to the plugin's, file by file", async () => {
    site.write('wp-content/.versionpress/plugins/hotel/actions.yml', 'room:\n  actions:\n    create: Built a room\n');
    expect((await commitOf("hotel_add('rooms', ['name' => '601']);")).subject).toBe('[VP] Built a room');
  });

  it('deletes nothing from history when it is deactivated', async () => {
    const before = site.paths('wp-content/vpdb/hotel_');
    const commits = await commitsOf("deactivate_plugins('hotel/hotel.php');");
    expect(commits.map((commit) => commit.subject)).toEqual(["[VP] Deactivated plugin 'Hotel'"]);
    expect(await site.php("return isset($GLOBALS['hotel_hooks_ran']);")).toBe(false);
    expect(site.paths('wp-content/vpdb/hotel_')).toEqual(expect.arrayContaining(before));
    const verified = await site.cli('verify');
    expect(verified.status, verified.stdout).toBe(0);
    expect(site.errorLog()).toBe('');
    site.fsck();
  });
});
