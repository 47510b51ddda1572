import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { createSite } from '../support/site.ts';

const options = { constants: { VP_QUEUE: true }, snapshot: false };
let home;
let web;
const queued = () => home.sql('SELECT DISTINCT request FROM wp_vpdb_queue').length;
const summary = (commits) => commits.toReversed().map((commit) => `${commit.author}: ${commit.subject}`);

beforeAll(async () => {
  home = await createSite(options);
  web = await createSite({ ...options, databaseOf: home });
  await web.php("wp_insert_user(['user_login' => 'eve', 'user_pass' => 'x', 'role' => 'editor']);");
  expect(await home.cli('init')).toMatchObject({ status: 0 });
});

it('keeps the author, message and content of each request, however late it is committed', async () => {
  const head = home.head();
  const id = await web.php(
    "return wp_insert_post(['post_title' => 'Sale', 'post_content' => 'first', 'post_status' => 'publish']);",
    { user: 'eve' },
  );
  await home.php(`wp_update_post(['ID' => ${id}, 'post_content' => 'second']);`, { user: 'admin' });
  await web.php(`wp_delete_post(${id}, true);`, { user: 'eve' });
  expect([home.head(), queued()]).toEqual([head, 3]);
  expect((await web.cli('status')).stdout).toMatch(/Queued requests: +3/);
  await home.cli('commit');
  const commits = home.commits(head);
  expect(summary(commits)).toEqual([
    "eve: [VP] Published post 'Sale'",
    "admin: [VP] Updated post 'Sale'",
    "eve: [VP] Deleted post 'Sale'",
  ]);
  expect(home.git('show', commits[1].hash)).toContain('-post_content = "first"\n+post_content = "second"');
  expect(queued()).toBe(0);
  expect(await home.cli('verify')).toMatchObject({ status: 0 });
});

it('commits what a killed request, a rollback and a TRUNCATE leave, from cron on the right server', async () => {
  await web.spawn("update_option('blogname', 'Killed'); posix_kill(getmypid(), SIGKILL);", { user: 'eve' }).endInput().exited;
  await web.php("$wpdb->query('BEGIN'); update_option('blogdescription', 'Never'); $wpdb->query('ROLLBACK');");
  await web.php("$wpdb->query('TRUNCATE wp_comments');", { user: 'admin' });
  expect(await home.commitsOf(() => web.cron())).toEqual([]);
  expect(summary(await home.commitsOf(() => home.cron()))).toEqual([
    "eve: [VP] Updated option 'blogname'",
    expect.stringMatching(/^admin: \[VP] Deleted comment/),
  ]);
  expect(await home.cli('verify')).toMatchObject({ status: 0 });
});

it('says on the other servers where the history is', async () => {
  for (const command of [['log'], ['undo', 'HEAD', '--yes'], ['verify'], ['commit'], ['commit', '--watch']]) {
    const { status, stderr } = await web.cli(...command);
    expect([status, stderr]).toEqual([1, expect.stringContaining(`:${home.root}/`)]);
  }
});

it('says so in wp-admin and over REST too', async () => {
  const client = await web.serve();
  expect((await client.get('wp-admin/tools.php?page=vpdb')).text).toContain(`:${home.root}/`);
  expect(await client.rest('GET', '/vpdb/v1/commits')).toMatchObject({ status: 421 });
  expect(await client.rest('GET', '/vpdb/v1/status')).toMatchObject({ status: 200 });
});

it('undoes a change that is still in the queue on top of the ones before it', async () => {
  await web.php("update_option('blogname', 'Before');");
  await home.cli('commit');
  const commit = home.head();
  await web.php("update_option('blogdescription', 'Queued');");
  expect(await home.cli('undo', commit, '--yes')).toMatchObject({ status: 0 });
  expect(await web.php("return [get_option('blogname'), get_option('blogdescription')];")).toEqual(['Killed', 'Queued']);
  expect(home.commits(commit)).toHaveLength(2);
});

it('makes each commit once when the committer is killed again and again', async () => {
  const head = home.head();
  const bare = { before: "define('SHORTINIT', true);" };
  const names = Array.from({ length: 24 }, (_, index) => `zz_${index}`);
  for (const [index, name] of names.entries()) {
    await [web, home][index % 2].php("$wpdb->insert('wp_options', ['option_name' => $args, 'option_value' => 1]);", {
      ...bare,
      args: name,
    });
  }
  let kills = 0;
  while (queued() > 0) {
    const before = home.head();
    const watcher = home.start(['wp-content/db.php', 'commit', '--watch']);
    await expect.poll(() => home.head() !== before || queued() === 0, { interval: 2, timeout: 60_000 }).toBe(true);
    await watcher.kill();
    if (queued() > 0) kills++;
  }
  await home.cli('commit');
  expect(kills).toBeGreaterThan(0);
  expect(
    home
      .commits(head)
      .toReversed()
      .map((commit) => commit.actions),
  ).toEqual(names.map((name) => [`option/create/${name}`]));
  expect(await home.cli('verify')).toMatchObject({ status: 0 });
  home.fsck();
});

it('pushes as it watches, and lets another server take over from that copy', async () => {
  const remote = join(home.folder, 'remote.git');
  execFileSync('git', ['init', '--bare', '--quiet', '--initial-branch=main', remote]);
  const watcher = home.start(['wp-content/db.php', 'commit', '--watch', `--push=${remote}`]);
  await web.php("update_option('blogname', 'Pushed');");
  const pushed = () => spawnSync('git', ['-C', remote, 'show', 'main:wp-content/vpdb/options/bl/blogname.ini']).stdout.toString();
  await expect.poll(pushed, { timeout: 60_000 }).toContain('"Pushed"');
  await watcher.kill();
  const last = home.head();
  await web.php("update_option('blogname', 'Never pushed');");
  await home.cli('commit');

  web.configure({ VP_VPDB_DIR: join(web.folder, 'store') });
  execFileSync('git', ['clone', '--bare', '--quiet', remote, join(web.store, '.git')]);
  expect(await web.cli('commit', '--take-over')).toMatchObject({ status: 0, stdout: expect.stringMatching(/^\w{10} {2}.*\n$/) });
  expect(web.commits()[0].parents).toEqual([last]);
  expect(web.git('rev-parse', 'HEAD^{tree}')).toBe(home.git('rev-parse', 'HEAD^{tree}'));
  expect((await home.cli('commit')).stderr).toContain(`:${web.root}/`);
  expect(home.errorLog() + web.errorLog()).toBe('');
});
