import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { beforeAll, describe, expect, it } from 'vitest';
import { createSite } from '../../support/site.ts';
import { isRefused, succeeds } from './support.ts';

const DATA = 'wp-content/vpdb';
const BLOGNAME = `${DATA}/options/bl/blogname.ini`;
const UNKNOWN = 'AB'.repeat(16);
const option = (name, value = 'x') => `[${name}]\noption_value = "${value}"\nautoload = "yes"\n`;

let site, hub, post, user;

const git = (args, input = '') => execFileSync('git', ['-C', hub, '-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args], { input, encoding: 'utf8' }).trim();

/** Makes the hub's main one commit on top of the site's, with a harmless change beside the given file. */
function offer(path, text, mode = '100644') {
  git(['read-tree', site.head()]);
  for (const [name, content, kind] of [[BLOGNAME, option('blogname', 'Offered'), '100644'], [path, text, mode]]) {
    const id = kind === '160000' ? site.head() : git(['hash-object', '-w', '--stdin'], content);
    git(['update-index', '--add', '--cacheinfo', `${kind},${id},${name}`]);
  }
  git(['update-ref', 'refs/heads/main', git(['commit-tree', git(['write-tree']), '-p', site.head(), '-m', 'By hand'])]);
}

async function refusal(path, text, mode?) {
  offer(path, text, mode);
  return isRefused(site, 'pull', `--from=${hub}`, '--yes');
}

beforeAll(async () => {
  site = await createSite();
  hub = join(site.folder, 'hub.git');
  execFileSync('git', ['clone', '-q', '--bare', join(site.store, '.git'), hub]);
  [post] = Object.entries(site.files(`${DATA}/posts/`)).filter(([, text]) => text.includes('Hello world!'));
  [user] = Object.entries(site.files(`${DATA}/users/`));
});

describe('an incoming history is refused whole', () => {
  it.each([
    ['bad INI', `${DATA}/options/ab/abc.ini`, '[abc]\n\noption_value = "open\n', /line 3: /],
    ['a section that does not match its path', `${DATA}/options/ab/abc.ini`, option('other'), /line 1: the section \[other]/],
    ['an unknown VPID', `${DATA}/options/si/site_logo.ini`, option('site_logo', UNKNOWN), /line 2: no file .* ABAB/],
    ['an ignored row', `${DATA}/options/si/siteurl.ini`, option('siteurl'), /keep out of history/],
    ['an ignored row in another spelling', `${DATA}/options/cr/cron%20.ini`, option('"cron "'), /keep out of history/],
    ['a secret row', `${DATA}/options/au/auth_salt.ini`, option('auth_salt'), /is a secret/],
    ['a table that nothing defines', `${DATA}/orders/AB/${UNKNOWN}.ini`, `[${UNKNOWN}]\n`, /install that plugin/],
    ['two statements as a table', `${DATA}/.schema/links.sql`, 'CREATE TABLE `<<table-prefix>>links` (a int); DROP TABLE wp_users', /second statement/],
    ['a path outside the tracked folders', 'wp-content/mu-plugins/a.php', '<?php', /outside the tracked folders/],
    ['a file in the web root', 'notes.txt', 'text', /outside the tracked folders/],
    ['a script among the uploads', 'wp-content/uploads/a.php.jpg', '<?php', /must not be a program/],
    ['server settings among the uploads', 'wp-content/uploads/.htaccess', 'Options +ExecCGI', /settings of the web server/],
  ])('for %s', async (_, path, text, cause) => {
    const output = await refusal(path, text);
    expect(output).toContain(path);
    expect(output).toMatch(cause);
    expect(existsSync(site.path(path))).toBe(false);
  });

  it.each([['100755', 'executable'], ['120000', 'symbolic link'], ['160000', 'submodule']])('for the mode %s', async (mode, cause) => {
    expect(await refusal('wp-content/uploads/a.txt', 'text', mode)).toContain(cause);
  });

  it('for a newer format', async () => {
    expect(await refusal(`${DATA}/.format`, '2\n')).toContain('has format 2');
  });

  it('for a password or a session in a user, or an author that is no user', async () => {
    const line = user[1].split('\n').length;
    expect(await refusal(user[0], `${user[1]}user_pass = "x"\n`)).toContain(`line ${line}: user_pass is a secret`);
    expect(await refusal(user[0], `${user[1]}session_tokens#1 = "x"\n`)).toContain(`line ${line}: this usermeta is a secret`);
    expect(await refusal(post[0], post[1].replace(/(?<=vp_post_author = ")\w+/, post[1].slice(1, 33)))).toContain('is no user');
  });

  it('for an object that does not have its hash', async () => {
    offer('wp-content/uploads/b.txt', 'honest');
    const id = git(['rev-parse', 'main:wp-content/uploads/b.txt']);
    const file = join(hub, 'objects', id.slice(0, 2), id.slice(2));
    execFileSync('chmod', ['u+w', file]);
    writeFileSync(file, deflateSync('blob 6\0forged'));
    expect(await isRefused(site, 'pull', `--from=${hub}`, '--yes')).toContain(`${id} is corrupt`);
  });

  it('when it was pushed, and when it would fill an empty database', async () => {
    const empty = await createSite({ installed: false });
    offer('wp-content/uploads/a.php', '<?php');
    expect(await empty.cli('restore-site', `--from=${hub}`, '--siteurl=http://site.test', '--yes')).toMatchObject({ status: 1 });
    expect(empty.sql('SHOW TABLES')).toEqual([]);
    git(['push', '-q', join(site.store, '.git'), 'main']);
    expect(await isRefused(site, 'apply-changes', '--yes')).toContain('must not be a program');
    await succeeds(site, 'apply-changes', '--discard', '--yes');
  });

  it('and none of it has reached the database, until the fault is gone', async () => {
    const name = () => site.sql("SELECT option_value FROM wp_options WHERE option_name = 'blogname'")[0].option_value;
    expect(name()).not.toBe('Offered');
    offer('wp-content/uploads/a.txt', 'text');
    await succeeds(site, 'pull', `--from=${hub}`, '--yes');
    expect([name(), readFileSync(site.path('wp-content/uploads/a.txt'), 'utf8')]).toEqual(['Offered', 'text']);
    site.fsck();
  });
});
