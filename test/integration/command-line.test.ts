import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { createSite } from '../support/site.ts';
import { testRun } from '../support/site/test-run.ts';

const tracking = { status: 0, stdout: expect.stringMatching(/^State: +tracking/) };
const failure = (status, reason) => ({ status, stdout: '', stderr: expect.stringContaining(reason) });

describe('on an installed site', () => {
  let site;
  beforeAll(async () => {
    site = await createSite();
  });

  it('has help for every command without WordPress, and the manual lists them all', async () => {
    const run = (...args) => site.run([testRun().dropIn, ...args]);
    const overview = await run('--help');
    expect(overview.status).toBe(0);
    const names = [.../Commands:\n([^]*?)\n\n/.exec(overview.stdout)[1].matchAll(/^ {2}([a-z-]+(?: [a-z-]+)?)/gm)].map((match) => match[1]);
    expect(names).toEqual(expect.arrayContaining(['init', 'log', 'definitions check']));
    const manual = readFileSync(new URL('../../docs/commands.md', import.meta.url), 'utf8');
    for (const name of names) {
      expect(await run(...name.split(' '), '--help')).toMatchObject({ status: 0, stdout: expect.stringContaining(`db.php ${name}`) });
      expect(manual).toContain(`\`${name.split(' ')[0]}`);
    }
  });

  it.each([
    ['stauts', 'Did you mean "status"?'],
    ['definitions', 'definitions list, definitions check'],
    ['definitions lst', 'Did you mean "definitions list"?'],
    ['verify --fx', 'Did you mean --fix?'],
    ['verify --fix=no', '--fix takes no value'],
    ['gc --dry-run', 'gc has no option --dry-run'],
    ['log --format=xml', 'Use one of: table, json, csv'],
    ['log --limit', '--limit needs a value'],
    ['log --limit=0', 'a whole number from 1'],
    ['show', 'show needs <commit>'],
    ['undo', 'Error: undo needs <commit>.\n'],
    ['--yes', 'Name a command.'],
    ['status now', 'no use for the argument "now"'],
    ['status --site=2', 'single site'],
  ])('exits with 2 for: %s', async (line, reason) => {
    expect(await site.cli(...line.split(' '))).toMatchObject(failure(2, reason));
  });

  it('gives WP-CLI the same help and usage errors', async () => {
    expect((await site.wp('help', 'vp')).stdout).toMatch(/verify +Compare the database/);
    expect((await site.wp('vp', 'verify', '--help')).stdout).toMatch(/--fix\s+Commit the differences/);
    expect(await site.wp('vp', 'verify', '--fx')).toMatchObject(failure(2, 'Did you mean --fix?'));
    expect(await site.wp('vp', 'show')).toMatchObject(failure(2, 'Usage: wp vp show <commit>'));
  });

  it('asks before it changes the database, and takes silence for no', async () => {
    await site.php("update_option('blogname', 'Changed');");
    const undo = (input) => site.run(['wp-content/db.php', 'undo', 'HEAD'], { input });
    const commits = await site.commitsOf(async () => {
      expect(await undo('')).toMatchObject({ status: 1, stderr: expect.stringContaining('Add --yes') });
      expect(await undo('n\n')).toMatchObject({ status: 1 });
      expect(await undo('Y\r\n')).toMatchObject({ status: 0 });
    });
    expect(commits).toHaveLength(1);
  });

  it.each([
    ['undo', 'HEAD'],
    ['rollback', 'HEAD~1'],
  ])('carries out the %s %s that it has shown, though the site commits during the question', async (command, name) => {
    await site.php("update_option('blogname', 'Before');");
    const before = site.head();
    await site.php("update_option('blogname', 'After');");
    const meant = command === 'undo' ? site.head() : before;
    const asking = site.start(['wp-content/db.php', command, name]);
    await asking.printed(/Make 1 change\?/);
    await site.php("update_option('blogdescription', $args);", { args: command });
    expect(await asking.endInput('y\n').exited).toMatchObject({ status: 0 });
    expect(site.commits()[0].actions).toEqual([`versionpress/${command}/${meant}`]);
    expect(site.file('wp-content/vpdb/options/bl/blogname.ini')).toContain('"Before"');
  });

  it.each([
    ['undo zzzz', '"zzzz" is not a commit. Give at least 4 digits of a commit\'s id, HEAD, or such as HEAD~2.'],
    ['undo 0000000', 'There is no commit 0000000.'],
    ['rollback HEAD~99', 'There is no commit HEAD~99: history does not go back that way.'],
  ])('says once what is wrong with: %s', async (line, reason) => {
    expect(await site.cli(...line.split(' '))).toMatchObject({ status: 1, stdout: '', stderr: `Error: ${reason}\n` });
  });

  it.each([
    [['log', '-5'], '--limit=<number>'],
    [['log', '-n', '5'], '--limit=<number>'],
    [['log', 'author:Command line'], `'author:"Command line"'`],
  ])("helps with Git's and the shell's habits: %j", async (words, advice) => {
    expect(await site.cli(...words)).toMatchObject({ status: 0, stderr: expect.stringContaining(advice) });
  });

  it.each([
    ['apply-changes --discard', 'No pushed commit is waiting.\n'],
    ['query-log clear', 'No query has been logged. The query log is off.\n'],
  ])('says so when there is nothing to do for: %s', async (line, stdout) => {
    expect(await site.cli(...line.split(' '))).toMatchObject({ status: 0, stdout, stderr: '' });
  });

  it('does nothing when db.php is requested over HTTP', async () => {
    const response = await (await site.serve({ user: null })).get('/wp-content/db.php?status+--help');
    expect(response).toMatchObject({ status: 200, text: '' });
  });

  it('runs during maintenance, and says why when WordPress does not load', async () => {
    site.write('.maintenance', '<?php $upgrading = time();');
    expect(await site.cli('status')).toMatchObject(tracking);
    site.write('wp-content/mu-plugins/stop.php', '<?php exit;');
    expect(await site.cli('status')).toMatchObject(failure(1, 'ended the process'));
    site.write('wp-content/mu-plugins/stop.php', '<?php wp_die("<h1>Closed</h1><p>Back &amp; soon</p>");');
    expect(await site.cli('status')).toMatchObject(failure(1, 'Error: Closed Back & soon\n'));
    site.write('wp-content/mu-plugins/stop.php', '');
  });

  it('keeps what plugins print out of its output', async () => {
    site.write('wp-content/mu-plugins/stop.php', '<?php echo "Stray"; ob_start(); echo " text";');
    const { stdout, stderr } = await site.cli('status', '--format=json');
    expect([JSON.parse(stdout).state, stderr]).toEqual(['tracking', 'Stray text\n']);
    site.write('wp-content/mu-plugins/stop.php', '');
  });

  it('finds WordPress from another folder, through a symlink, and in a layout like Bedrock', async () => {
    const elsewhere = join(site.folder, 'vendor/vpdb/db.php');
    mkdirSync(dirname(elsewhere), { recursive: true });
    renameSync(site.path('wp-content/db.php'), elsewhere);
    symlinkSync(elsewhere, site.path('wp-content/db.php'));
    expect(execFileSync('php', [site.path('wp-content/db.php'), 'status'], { cwd: '/', encoding: 'utf8' })).toMatch(/^State: +tracking/);
    expect(await site.run([testRun().dropIn, 'status'])).toMatchObject(failure(1, 'does not use this file'));
    expect(execFileSync('php', [elsewhere, 'status', `--path=${site.root}`], { cwd: '/', encoding: 'utf8' })).toMatch(/^State: +tracking/);
    expect(await site.cli('status', `--path=${site.folder}`)).toMatchObject(failure(2, 'There is no wp-load.php'));

    mkdirSync(site.path('wp'));
    renameSync(site.path('wp-content'), site.path('app'));
    for (const name of readdirSync(site.root).filter((entry) => /^wp-(?!config)/.test(entry))) renameSync(site.path(name), site.path(`wp/${name}`));
    site.configure({ WP_CONTENT_DIR: site.path('app') });
    expect(await site.run(['app/db.php', 'status'])).toMatchObject(tracking);
  });

  it('says so when the database cannot be reached', async () => {
    site.configure({ DB_HOST: `localhost:${site.folder}/no.sock` });
    const { status, stdout, stderr } = await site.start(['app/db.php', 'status']).endInput().exited;
    expect({ status, stdout, stderr }).toMatchObject(failure(1, 'Error establishing a database connection'));
  });
});

it('refuses an empty database', async () => {
  const site = await createSite({ installed: false });
  expect(await site.cli('init')).toMatchObject(failure(1, 'WordPress is not installed'));
  expect(await site.wp('vp', 'init')).toMatchObject(failure(1, 'WordPress is not installed'));
  expect(site.sql('SHOW TABLES')).toEqual([]);
});

it('works on a network, for the site that is named', async () => {
  const site = await createSite({ multisite: true });
  await site.php("wp_insert_site(['domain' => 'site.test', 'path' => '/shop/']);");
  await site.php("update_blog_option(2, 'timezone_string', 'Asia/Tokyo');");
  await site.php("update_option('blogname', 'Main');");
  expect((await site.cli('undo', 'HEAD', '--site=2', '--yes')).stdout).toMatch(/^Only site 2 is changed.*\nNothing had to change/);
  const newest = async (...options) => JSON.parse((await site.cli('log', '--format=json', ...options)).stdout)[0];
  expect(await newest()).toMatchObject({ actions: 'option/update/blogname', date: expect.stringMatching(/\+00:00$/) });
  expect(await newest('--site=2')).toMatchObject({ actions: 'option/update/timezone_string' });
  expect(await newest('--url=site.test/shop')).toMatchObject({ date: expect.stringMatching(/\+09:00$/) });
  expect(await site.cli('status', '--site=9')).toMatchObject(failure(1, 'no site 9'));
  expect(await site.cli('status', '--url=other.test')).toMatchObject(failure(1, 'no site at that address'));
  site.sql("UPDATE wp_2_options SET option_value = 'Behind' WHERE option_name = 'blogname'");
  expect(await site.wp('vp', 'verify', '--format=csv')).toMatchObject({
    status: 1,
    stdout: 'table,key,problem,path\nwp_2_options,blogname,differs,wp-content/vpdb/sites/2/options/bl/blogname.ini\n',
  });
});

// Only root can make files for another user.
it.runIf(process.getuid?.() === 0)("leaves no file of root's in the store of another user's site", async () => {
  const site = await createSite({ snapshot: false, ownCore: true });
  site.write('wp-content/mu-plugins/who.php', '<?php fwrite(STDERR, "user " . posix_geteuid());');
  writeFileSync(site.log.path, '');
  execFileSync('chown', ['-hR', '65534:65534', site.folder]);
  for (const folder of [dirname(testRun().sites), testRun().sites]) chmodSync(folder, 0o711);
  const rootsFiles = () => execFileSync('find', [site.path('wp-content/vpdb'), '-user', 'root'], { encoding: 'utf8' });

  expect(await site.cli('init')).toMatchObject({ status: 0, stderr: 'user 65534' });
  expect(rootsFiles()).toBe('');
  await site.php("wp_insert_post(['post_title' => 'By root']);");
  expect(rootsFiles()).toBe('');
  expect(await site.wp('vp', 'gc')).toMatchObject({ status: 0 });
  expect(rootsFiles()).toBe('');
});
