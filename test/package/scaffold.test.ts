import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { load } from 'js-yaml';
import { beforeAll, describe, expect, test } from 'vitest';
import { createSite, type Site } from '../support/site.ts';
import { vpdb } from './command.ts';
import { folderWith } from './folders.ts';

function scaffold(dump: string | Buffer, ...options: string[]) {
  return vpdb('scaffold', join(folderWith({ 'dump.sql': dump }), 'dump.sql'), ...options);
}

describe('a dump of a real site', () => {
  let site: Site;
  let dump: Buffer;

  beforeAll(async () => {
    site = await createSite({ prefix: 'my_' });
    site.sql(
      `CREATE TABLE my_hotel_categories (id int PRIMARY KEY AUTO_INCREMENT, parent int, name text COMMENT 'it''s; (odd', image_id bigint)`,
      `CREATE TABLE my_hotel_bookings (booking_id int PRIMARY KEY AUTO_INCREMENT, guest bigint unsigned, category_id int, channel_id int,
        title text, access_token char(32), address inet6, extras json, FOREIGN KEY (guest) REFERENCES my_users (ID))`,
      'CREATE TABLE my_hotel_bookingmeta (meta_id int PRIMARY KEY AUTO_INCREMENT, booking_id int, meta_key text, meta_value text)',
      'CREATE TABLE my_hotel_booking_posts (post_id int, booking_id int, PRIMARY KEY (post_id, booking_id))',
      'CREATE TABLE my_hotel_rates (code varchar(9) NOT NULL UNIQUE, price int) ENGINE=Aria',
      'CREATE TABLE my_hotel_hits (at datetime, page text) PARTITION BY HASH (YEAR(at)) PARTITIONS 2',
      String.raw`INSERT INTO my_hotel_hits VALUES (NOW(), '\\\';\nCREATE TABLE my_in_text (id int PRIMARY KEY); -- /*')`,
    );
    dump = site.dump();
  });

  const expected = {
    hotel_bookingmeta: { id: 'meta_id', 'parent-reference': 'booking_id', references: { booking_id: 'hotel_booking' } },
    hotel_booking: {
      table: 'hotel_bookings',
      id: 'booking_id',
      references: { guest: 'user', category_id: 'hotel_category' },
      secrets: { columns: ['access_token'] },
      'mn-references': { 'hotel_booking_posts.post_id': { entity: 'post', 'owner-column': 'booking_id' } },
    },
    hotel_category: { table: 'hotel_categories', id: 'id', references: { parent: 'hotel_category', image_id: 'post' } },
    hotel_rate: { table: 'hotel_rates', vpid: 'code' },
  };

  test("gives the plugin's entities, and says what is left to decide", () => {
    const { status, stdout, stderr } = scaffold(dump);
    expect({ status, stderr, schema: load(stdout) }).toEqual({ status: 0, stderr: '', schema: expected });
    expect(stdout).toMatch(/^# Add to "references".*: channel_id\.$/m);
    expect(stdout).toMatch(/^# hotel_hits is left out/m);
  });

  test.each([
    ['gzipped', () => gzipSync(dump)],
    ['with a BOM and CRLF', () => `\ufeff${dump.toString().replaceAll('\n', '\r\n')}`],
    ['in UTF-16', () => Buffer.from(`\ufeff${dump.toString()}`, 'utf16le')],
  ])('reads the same %s', (_, saved) => {
    expect(load(scaffold(saved()).stdout)).toEqual(expected);
  });

  test('--out writes definitions that pass the check and that the site obeys, and never overwrites', async () => {
    site.write('wp-content/plugins/hotel/hotel.php', '<?php // Plugin Name: Hotel');
    const plugin = site.path('wp-content/plugins/hotel');
    expect(scaffold(dump, `--out=${plugin}`).status).toBe(0);
    expect(vpdb('check', plugin)).toMatchObject({ status: 0 });
    expect(scaffold(dump, `--out=${plugin}`, '--only=rates')).toMatchObject({ status: 1, stderr: expect.stringContaining('exists already') });
    expect(load(readFileSync(join(plugin, '.versionpress/schema.yml'), 'utf8'))).toEqual(expected);

    await site.php(`activate_plugin('hotel/hotel.php');`, { admin: true, user: 'admin' });
    await site.php('');
    const commits = await site.commitsOf(() => site.php(`
      $wpdb->insert('my_hotel_bookings', ['title' => 'Suite', 'guest' => 1, 'access_token' => 'hush-hush']);
    `));
    expect(commits).toMatchObject([{ subject: "[VP] Created hotel booking 'Suite'" }]);
    expect(site.allObjects()).not.toContain('hush-hush');
  });
});

test("phpMyAdmin's keys, which follow the tables, are read", () => {
  const { status, stdout } = scaffold(`-- phpMyAdmin SQL Dump
SET SQL_MODE = "NO_AUTO_VALUE_ON_ZERO";
START TRANSACTION;
/*!40101 SET NAMES utf8mb4 */;

--
-- Table structure for table \`wp_2_notes\`; it's a comment
--
CREATE TABLE \`wp_2_notes\` (
  \`post_id\` bigint(20) UNSIGNED NOT NULL,
  \`writer\` bigint(20) UNSIGNED NOT NULL,
  \`text\` text NOT NULL DEFAULT ''
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4;

INSERT INTO \`wp_2_notes\` (\`post_id\`, \`writer\`, \`text\`) VALUES
(1, 1, 'one;
CREATE TABLE wp_in_text (id int PRIMARY KEY);');

DELIMITER $$
CREATE PROCEDURE \`rebuild\` () BEGIN DO 1;
CREATE TABLE wp_inside (id int PRIMARY KEY); END$$
DELIMITER ;

ALTER TABLE \`wp_2_notes\`
  ADD PRIMARY KEY (\`post_id\`),
  ADD KEY \`text\` (\`text\`(191));
ALTER TABLE \`wp_2_notes\`
  MODIFY \`post_id\` bigint(20) UNSIGNED NOT NULL AUTO_INCREMENT, AUTO_INCREMENT=2;
ALTER TABLE \`wp_2_notes\`
  ADD CONSTRAINT \`by\` FOREIGN KEY (\`writer\`) REFERENCES \`wp_users\` (\`ID\`) ON DELETE CASCADE;
COMMIT;
`);
  expect({ status, schema: load(stdout) }).toEqual({ status: 0, schema: { note: { table: 'notes', id: 'post_id', references: { writer: 'user' } } } });
});

test("post_id in a plugin's table of posts means WordPress's post", () => {
  expect(load(scaffold('CREATE TABLE wp_feed_posts (id int PRIMARY KEY, post_id int, parent_post_id int);').stdout))
    .toMatchObject({ feed_post: { references: { post_id: 'post', parent_post_id: 'feed_post' } } });
});

test('a table that cannot be read is named with its line, and the others are drafted', () => {
  const { status, stdout, stderr } = scaffold('CREATE TABLE wp_good (id int PRIMARY KEY);\n\nCREATE TABLE `wp_bad` (\n  id int,\n  ?');
  expect({ status, schema: load(stdout) }).toEqual({ status: 1, schema: { good: { id: 'id' } } });
  expect(stderr).toMatch(/dump.sql:5: wp_bad: cannot read "\?"/);
});

test.each([
  ['no table', 'INSERT INTO wp_posts VALUES (1);', 'No table'],
  ['an unknown prefix', 'CREATE TABLE abc_notes (id int PRIMARY KEY);', '--prefix'],
  ["only WordPress's tables", 'CREATE TABLE wp_posts (ID int PRIMARY KEY);', "no plugin's table"],
  ['a cut gzip file', gzipSync('CREATE TABLE wp_notes (id int PRIMARY KEY);').subarray(0, 30), 'damaged'],
])('a dump with %s is refused', (_, dump, message) => {
  expect(scaffold(dump)).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining(message) });
});
