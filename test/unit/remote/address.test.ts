import { describe, expect, it } from 'vitest';
import { parseAddress, withoutCredentials } from '../../../src/apply/remote/remote-address.ts';
import { dangerOfUpload } from '../../../src/apply/remote/upload-policy.ts';

describe('an address', () => {
  it.each([
    ['/srv/site.git', '/srv/site.git'],
    ['../a b;$(c)', '../a b;$(c)'],
    ['./a:b', './a:b'],
    ['C:\\sites\\live', 'C:\\sites\\live'],
    ['file:///srv/my%20site.git', '/srv/my site.git'],
    ['FILE://localhost/srv/site.git', '/srv/site.git'],
    ['file:///C:/sites/live', 'C:/sites/live'],
  ])('%s is the folder %s', (text, location) => {
    expect(parseAddress(text)).toEqual({ isLocal: true, location, shown: location });
  });

  it.each([
    ['https://example.test/a.git', 'https://example.test/a.git'],
    ['https://ann:p@ss@example.test:8443/a.git', 'https://example.test:8443/a.git'],
    ['https://token@example.test/a.git', 'https://example.test/a.git'],
    ['ssh://git:secret@[::1]:22/a.git', 'ssh://git@[::1]:22/a.git'],
    ['git@example.test:team/a.git', 'git@example.test:team/a.git'],
  ])('%s is shown as %s', (location, shown) => {
    expect(parseAddress(location)).toEqual({ isLocal: false, location, shown });
  });

  it.each([
    ['', /empty/],
    ['https://example.test/a\n', /control character/],
    ['--upload-pack=program', /dash/],
    ['ext::program', /"ext" is not allowed/],
    ['https::program', /"https" is not allowed/],
    ['fd::3', /"fd" is not allowed/],
    ['phar:///srv/a.phar', /"phar" is not allowed/],
    ['file://phar:///srv/a.phar', /names no folder/],
    ['ssh://-oOption/a', /no valid host/],
    ['ssh://%2DoOption@example.test/a', /no valid host/],
    ['https://ann:p/ss@example.test/a', /no valid host/],
    ['example.test:-option', /no folder, URL/],
  ])('%j is refused', (text, reason) => {
    expect(() => parseAddress(text)).toThrow(reason);
  });

  it("takes the password out of Git's messages", () => {
    const address = parseAddress('https://ann:s%40lt@example.test/a.git');
    expect(withoutCredentials(`no ${address.location}/info, nor s@lt`, address)).toBe('no https://example.test/a.git/info, nor ***');
  });
});

describe('an upload', () => {
  it.each(['a.php', 'a.PHP7', 'a.phtml', 'a.php.jpg', 'a.php.', 'a.phar ', 'a.php;.jpg', 'a.asp', 'a.sh', '.htaccess', '.user.ini', 'Web.config', 'a.php::$DATA'])(
    '%j is refused', (name) => expect(dangerOfUpload(`wp-content/uploads/2026/${name}`)).not.toBeNull(),
  );

  it.each(['a.jpg', 'php.png', 'a.php_.jpg', 'manual.pl.pdf', 'example.com.png', 'a.phpunit.txt'])(
    '%j is data', (name) => expect(dangerOfUpload(`wp-content/uploads/2026/${name}`)).toBeNull(),
  );
});
