import { execFile, spawnSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, test } from 'vitest';
import { capture } from '../../scripts/commands.ts';
import { projectRoot } from '../../scripts/project-root.ts';
import { createSite } from '../support/site.ts';
import { folderWith } from './folders.ts';

// From Git, npm installs every development package in order to build.
const timeout = 600_000;

async function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  return (await promisify(execFile)(command, args, { cwd })).stdout;
}

/** A Git repository of the checkout as it is now, committed or not. */
function repositoryOfCheckout(): string {
  const copy = folderWith();
  const paths = capture('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: projectRoot }).split('\0');
  for (const path of paths.filter((name) => name !== '' && existsSync(join(projectRoot, name)))) cpSync(join(projectRoot, path), join(copy, path));
  const git = (...args: string[]) => capture('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args], { cwd: copy });
  git('init', '--quiet');
  git('add', '--all');
  git('commit', '--quiet', '--no-gpg-sign', '--message=Checkout');
  return copy;
}

async function projectWith(source: string): Promise<string> {
  const project = folderWith({ 'package.json': '{}' });
  await run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
  return project;
}

async function expectToSetUpSite(project: string, engine: 'mariadb' | 'sqlite'): Promise<void> {
  const site = await createSite({ engine, dropIn: false });
  expect(await run(project, 'npx', '--no', '--', 'vpdb', 'install', site.root, '--yes')).toContain('Installed vpdb');
  await site.php('');
  const commits = await site.commitsOf(() => site.php(`wp_insert_post(['post_title' => 'Hello', 'post_status' => 'publish']);`));
  expect(commits).toMatchObject([{ subject: "[VP] Published post 'Hello'" }]);
  site.fsck();
}

describe('the tarball', () => {
  let packed: { filename: string; size: number; files: { path: string }[] };
  let project: string;

  beforeAll(async () => {
    const checkout = repositoryOfCheckout();
    symlinkSync(join(projectRoot, 'node_modules'), join(checkout, 'node_modules'));
    [packed] = JSON.parse(await run(checkout, 'npm', 'pack', '--json', '--foreground-scripts=false'));
    project = await projectWith(join(checkout, packed.filename));
  }, timeout);

  test('is small, and holds only what a user needs', () => {
    expect(packed.files.map(({ path }) => path).filter((path) => !path.startsWith('definitions/json-schema/')).sort())
      .toEqual(['LICENSE', 'README.md', 'dist/db.php', 'dist/vpdb.js', 'package.json']);
    expect(packed.size).toBeLessThan(500_000);
  });

  test('sets up a site on SQLite, beside its drop-in', () => expectToSetUpSite(project, 'sqlite'));

  test('brings the packages that its other commands need', async () => {
    const plugin = folderWith({ 'dump.sql': 'CREATE TABLE wp_notes (id int PRIMARY KEY);' });
    await run(project, 'npx', '--no', '--', 'vpdb', 'scaffold', join(plugin, 'dump.sql'), `--out=${plugin}`);
    expect(await run(project, 'npx', '--no', '--', 'vpdb', 'check', plugin)).toContain('valid');
  });

  test('explains a permission error', () => {
    const site = folderWith({ 'wp-load.php': '', 'wp-content/db.php': '<?php' });
    for (const folder of [project, site]) chmodSync(folder, 0o755);
    chmodSync(join(site, 'wp-content'), 0o555);
    // Permissions do not stop root.
    const user = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};
    const exit = spawnSync(process.execPath, ['node_modules/.bin/vpdb', 'install', site, '--yes'], { cwd: project, encoding: 'utf8', ...user });
    chmodSync(join(site, 'wp-content'), 0o755);
    expect(exit).toMatchObject({ status: 1, stderr: expect.stringMatching(/No permission to write in .*wp-content.* mode 555/) });
    expect(readdirSync(join(site, 'wp-content'))).toEqual(['db.php']);
  });
});

test('the package from a Git URL sets up a site on MariaDB', { timeout }, async () => {
  await expectToSetUpSite(await projectWith(`git+${pathToFileURL(repositoryOfCheckout())}`), 'mariadb');
});
