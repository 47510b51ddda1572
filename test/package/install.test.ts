import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readdirSync, readFileSync, readlinkSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { testRun } from '../support/site/test-run.ts';
import { commandScript, vpdb } from './command.ts';
import { folderWith } from './folders.ts';

const ours = readFileSync(testRun().dropIn, 'utf8');
const header = (name: string, version = '1.0') => `<?php\r\n/**\r\n * Plugin Name: ${name}\r\n * Version: ${version}\r\n */`;

function site(files: Record<string, string> = {}) {
  const root = folderWith({ 'wp-load.php': '', 'wp-content/index.php': '', ...files });
  const path = (name: string) => join(root, 'wp-content', name);
  return { root, path, read: (name: string) => readFileSync(path(name), 'utf8'), names: () => readdirSync(path('')).sort() };
}

describe('finding the content folder', () => {
  const plain = { 'wp-load.php': '', 'wp-content/index.php': '' };
  const bedrock = { 'config/application.php': '', 'web/app/index.php': '', 'web/wp/wp-load.php': '', 'web/wp/wp-content/index.php': '' };
  const moved = (value: string) => ({ ...plain, 'wp-config.php': `<?php define( "WP_CONTENT_DIR", ${value} );`, 'my files/index.php': '' });

  test.each([
    ['a site', plain, '', 'wp-content'],
    ['wp-content itself', plain, 'wp-content/', 'wp-content'],
    ['a Bedrock project', bedrock, '', 'web/app'],
    ["Bedrock's web root", bedrock, 'web', 'web/app'],
    ["Bedrock's WordPress", bedrock, 'web/wp', 'web/app'],
    ['WP_CONTENT_DIR', moved("dirname(__FILE__) . '/my files'"), '', 'my files'],
    ['a WP_CONTENT_DIR in a comment', { ...plain, 'wp-config.php': "<?php // define('WP_CONTENT_DIR', '/x');" }, '', 'wp-content'],
    ['wp-config.php one folder up', { ...moved("__DIR__ . '/my files'"), 'wp/wp-load.php': '' }, 'wp', 'my files'],
  ])('from %s', (_, files, given, expected) => {
    const root = folderWith(files);
    expect(vpdb('install', join(root, given))).toMatchObject({ status: 0, stderr: '' });
    expect(readFileSync(join(root, expected, 'db.php'), 'utf8')).toBe(ours);
  });

  test('a WP_CONTENT_DIR that only PHP can compute has to be given', () => {
    const root = folderWith(moved("getenv('CONTENT')"));
    expect(vpdb('install', root)).toMatchObject({ status: 1, stderr: expect.stringContaining('--content-dir') });
    expect(vpdb('install', root, `--content-dir=${root}/my files`).status).toBe(0);
    expect([existsSync(`${root}/my files/db.php`), existsSync(`${root}/wp-content/db.php`)]).toEqual([true, false]);
  });

  test('any other folder is refused', () => {
    const root = folderWith();
    expect(vpdb('install', root)).toMatchObject({ status: 1, stderr: expect.stringContaining('holds no WordPress') });
    expect(vpdb('install', join(root, 'missing'))).toMatchObject({ status: 1, stderr: expect.stringContaining('is not a folder') });
    expect(readdirSync(root)).toEqual([]);
  });
});

describe("another plugin's db.php", () => {
  test('is named, and moved only with consent', () => {
    const { root, read, names } = site({ 'wp-content/db.php': header('Fast Cache') });
    expect(vpdb('install', root)).toMatchObject({
      status: 1, stdout: expect.stringContaining('belongs to Fast Cache.'), stderr: expect.stringContaining('--yes'),
    });
    expect([names(), read('db.php')]).toEqual([['db.php', 'index.php'], header('Fast Cache')]);
    expect(vpdb('install', root, '--yes').status).toBe(0);
    expect([names(), read('db.php'), read('db-parent.php')]).toEqual([['db-parent.php', 'db.php', 'index.php'], ours, header('Fast Cache')]);
  });

  test.each([['y\n', 0], ['\n', 1]])('is asked about in a terminal, where %j gives status %i', (input, status) => {
    const { root, path } = site({ 'wp-content/db.php': header('Fast Cache') });
    const env = { ...process.env, NODE: process.execPath, VPDB: commandScript, SITE: root };
    const command = '"$NODE" "$VPDB" install "$SITE"';
    const inTerminal = process.platform === 'linux' ? ['-qec', command, '/dev/null'] : ['-q', '/dev/null', 'sh', '-c', command];
    expect(spawnSync('script', inTerminal, { env, input, encoding: 'utf8' })).toMatchObject({ status, stdout: expect.stringContaining('[y/N]') });
    expect(existsSync(path('db-parent.php'))).toBe(status === 0);
  });

  test.each(['db.php', 'gone.php'])('that is a link to %s stays a link, and is never written through', (name) => {
    const { root, path, read } = site({ 'wp-content/plugins/monitor/db.php': '<?php // theirs' });
    symlinkSync(`plugins/monitor/${name}`, path('db.php'));
    expect(vpdb('install', root, '--yes')).toMatchObject({ status: 0, stdout: expect.stringContaining('belongs to monitor') });
    expect(readlinkSync(path('db-parent.php'))).toBe(`plugins/monitor/${name}`);
    expect([lstatSync(path('db.php')).isFile(), read('db.php')]).toEqual([true, ours]);
    expect([readdirSync(path('plugins/monitor')), read('plugins/monitor/db.php')]).toEqual([['db.php'], '<?php // theirs']);
  });

  test('never replaces a different db-parent.php', () => {
    const { root, read } = site({ 'wp-content/db.php': header('One'), 'wp-content/db-parent.php': header('Two') });
    expect(vpdb('install', root, '--yes')).toMatchObject({ status: 1, stderr: expect.stringContaining('belongs to Two') });
    expect([read('db.php'), read('db-parent.php')]).toEqual([header('One'), header('Two')]);
  });

  test('that was written over ours gives way again', () => {
    const { root, read } = site({ 'wp-content/db.php': header('One'), 'wp-content/db-parent.php': header('One') });
    expect(vpdb('install', root, '--yes').status).toBe(0);
    expect([read('db.php'), read('db-parent.php')]).toEqual([ours, header('One')]);
  });
});

describe("vpdb's own db.php", () => {
  test('is upgraded in place, once', () => {
    const { root, read } = site({ 'wp-content/db.php': header('vpdb', '0.0.9'), 'wp-content/db-parent.php': header('One') });
    expect(vpdb('install', root)).toMatchObject({ status: 0, stdout: expect.stringContaining('from vpdb 0.0.9 to') });
    expect([read('db.php'), read('db-parent.php')]).toEqual([ours, header('One')]);
    expect(vpdb('install', root)).toMatchObject({ status: 0, stdout: expect.stringContaining('already') });
  });

  test('is replaced by another build of its version', () => {
    const { root, read } = site({ 'wp-content/db.php': `${ours}// changed\n` });
    expect(vpdb('install', root)).toMatchObject({ status: 0, stdout: expect.stringContaining('with another build of vpdb') });
    expect(read('db.php')).toBe(ours);
  });

  test('is not upgraded through a link', () => {
    const { root, path, read } = site({ 'wp-content/shared.php': header('vpdb', '0.0.9') });
    symlinkSync('shared.php', path('db.php'));
    expect(vpdb('install', root).status).toBe(0);
    expect([read('db.php'), read('shared.php')]).toEqual([ours, header('vpdb', '0.0.9')]);
  });

  test('is not downgraded', () => {
    const { root, read } = site({ 'wp-content/db.php': header('vpdb', '10.0.0') });
    expect(vpdb('install', root, '--yes')).toMatchObject({ status: 1, stderr: expect.stringContaining('newer') });
    expect(read('db.php')).toBe(header('vpdb', '10.0.0'));
  });
});
