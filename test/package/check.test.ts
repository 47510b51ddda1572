import { join } from 'node:path';
import { expect, test } from 'vitest';
import { vpdb } from './command.ts';
import { folderWith } from './folders.ts';

const schema = String.raw`booking:
  table: bookings
  id: id
  value-references:
    kind@target:
      room: '@\Hotel\Rooms::entityOf'
      menu: '@\VersionPress\Database\VpidRepository::getMenuReference'
  ignored-columns:
    - total: '@hotel_totals'
`;
const rooms = 'namespace Hotel; class Rooms { public static function EntityOf() {} }';
const totals = "if (!function_exists('hotel_totals')) { function hotel_totals($database) {} }";

function check(files: Record<string, string | Buffer>) {
  const root = folderWith(Object.fromEntries(Object.entries(files).map(([name, text]) => [`hôtel/.versionpress/${name}`, text])));
  const { status, stdout, stderr } = vpdb('check', join(root, 'hôtel/'));
  expect(stderr).toBe('');
  return { status, lines: stdout.replaceAll(`${root}/hôtel/.versionpress/`, '').trimEnd().split('\n') };
}

test('finds functions in hooks.php, in what it includes and in the drop-in', () => {
  expect(check({ 'schema.yml': schema, 'hooks.php': `<?php require __DIR__ . '/rooms.php'; ${totals}`, 'rooms.php': `<?php ${rooms}` }))
    .toEqual({ status: 0, lines: ['The definitions are valid.'] });
});

test.each([
  ['UTF-8', schema],
  ['UTF-16 with CRLF', Buffer.from(`\ufeff${schema.replaceAll('\n', '\r\n')}`, 'utf16le')],
])('names the line of a missing function in %s', (_, text) => {
  expect(check({ 'schema.yml': text, 'hooks.php': '<?php /* function hotel_totals() {} */ function hotel_total() {}' })).toEqual({
    status: 1,
    lines: [
      expect.stringMatching(/^schema.yml:6: .*Hotel\\Rooms::entityOf/),
      expect.stringMatching(/^schema.yml:9: .*"hotel_totals". Did you mean "@hotel_total"\?/),
      '2 problems.',
    ],
  });
});

test('a method that cannot be called from outside does not count', () => {
  const { lines } = check({ 'schema.yml': schema, 'hooks.php': `<?php ${rooms.replace('public', 'private')} ${totals}` });
  expect(lines).toEqual([expect.stringContaining('entityOf'), expect.stringContaining(String.raw`"hotel_totals"`), '2 problems.']);
});

test('reports faults of YAML and of PHP with their lines', () => {
  expect(check({ 'schema.yml': 'booking:\n  id: id\n  refrences:\n    guest: user\n', 'hooks.php': '<?php\n\nfunction (' })).toEqual({
    status: 1,
    lines: [expect.stringMatching(/^schema.yml:3: .*"references"/), expect.stringMatching(/^hooks.php:3: .*syntax error/), '2 problems.'],
  });
});

test('a folder without definitions does not pass', () => {
  expect(vpdb('check', folderWith())).toMatchObject({ status: 1, stdout: expect.stringContaining('No definitions') });
  expect(vpdb('check', join(folderWith(), 'missing'))).toMatchObject({ status: 1, stdout: expect.stringContaining('not a folder') });
});
