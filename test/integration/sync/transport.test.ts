import { execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { createSite } from '../../support/site.ts';
import { isRefused, succeeds } from './support.ts';

const PASSWORD = 'correct-horse';
const git = (...args) => execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args], { encoding: 'utf8' }).trim();

/** `git http-backend` behind a password. */
function gitServer(root: string) {
  return createServer((request, response) => {
    if (request.headers.authorization !== `Basic ${btoa(`ann:${PASSWORD}`)}`) {
      response.writeHead(401, { 'WWW-Authenticate': 'Basic realm="git"' }).end();
      return;
    }
    const url = new URL(request.url, 'http://127.0.0.1');
    const backend = spawn('git', ['http-backend'], {
      env: {
        PATH: process.env.PATH, GIT_PROJECT_ROOT: root, GIT_HTTP_EXPORT_ALL: '1', REMOTE_USER: 'ann', REQUEST_METHOD: request.method,
        PATH_INFO: url.pathname, QUERY_STRING: url.search.slice(1), CONTENT_TYPE: request.headers['content-type'] ?? '',
      },
    });
    request.pipe(backend.stdin);
    const chunks = [];
    backend.stdout.on('data', (chunk) => chunks.push(chunk)).on('end', () => {
      const output = Buffer.concat(chunks);
      const end = output.indexOf('\r\n\r\n');
      const headers = Object.fromEntries(output.subarray(0, end).toString().split('\r\n').map((line) => line.split(': ')));
      response.writeHead(parseInt(headers.Status ?? '200', 10), headers).end(output.subarray(end + 4));
    });
  });
}

let site;
const bare = (name) => {
  git('init', '-q', '--bare', join(site.folder, name));
  return join(site.folder, name);
};
const rename = (name) => site.php('update_option("blogname", $args);', { args: name });
/** Someone else's commit on top of a repository's main. */
const advance = (repository) => {
  git('-C', repository, 'update-ref', 'refs/heads/main', git('-C', repository, 'commit-tree', 'main^{tree}', '-p', 'main', '-m', 'By hand'));
};

beforeAll(async () => {
  site = await createSite();
});

describe('a repository on this machine, without proc_open', () => {
  let hub;

  it('has to be named the first time', async () => {
    expect(await site.cli('push')).toMatchObject({ status: 2, stderr: expect.stringContaining('--to=<url>') });
  });

  it('gets a history that Git accepts, and is remembered', async () => {
    hub = bare('a hub; $(x).git');
    expect(await succeeds(site, 'push', `--to=${hub}`, '--dry-run')).toContain('Would push 1 commit');
    expect(git('-C', hub, 'for-each-ref')).toBe('');
    await succeeds(site, 'push', `--to=file://${encodeURI(hub)}`);
    await rename('Second');
    expect(await succeeds(site, 'push')).toContain('Pushed 1 commit');
    expect(git('-C', hub, 'rev-parse', 'main')).toBe(site.head());
    expect(git('-C', hub, 'fsck', '--strict', 'main')).toBe('');
    expect(await succeeds(site, 'push')).toContain('is up to date');
  });

  it('takes only a fast-forward', async () => {
    advance(hub);
    git('-C', hub, 'gc', '-q');
    await rename('Third');
    expect(await isRefused(site, 'push')).toContain('Run `pull` first');
    await succeeds(site, 'pull', '--yes');
    await succeeds(site, 'push');
    expect(git('-C', hub, 'rev-parse', 'main')).toBe(site.head());
  });

  it('is read as a work tree, also with a file too big for memory, but its checked-out branch is not moved', async () => {
    const clone = join(site.folder, 'clone');
    git('clone', '-q', '-b', 'main', hub, clone);
    const video = randomBytes(9_000_000);
    execFileSync('sh', ['-c', 'mkdir -p wp-content/uploads && cat > wp-content/uploads/film.mp4'], { cwd: clone, input: video });
    git('-C', clone, 'add', '.');
    git('-C', clone, 'commit', '-qm', 'Add a film');
    await succeeds(site, 'pull', `--from=${clone}`, '--yes');
    expect(readFileSync(site.path('wp-content/uploads/film.mp4')).equals(video)).toBe(true);
    await rename('Fourth');
    expect(await isRefused(site, 'push', `--to=${clone}`)).toContain('has `main` checked out');
    site.fsck();
  });

  it('says what is wrong with a path', async () => {
    expect(await isRefused(site, 'pull', '--from=/no/such/folder')).toContain('does not exist');
    expect(await isRefused(site, 'push', `--to=${site.folder}`)).toContain('is no Git repository');
    expect(await isRefused(site, 'pull', `--from=${bare('empty.git')}`)).toContain('has no commits');
    expect(await isRefused(site, 'pull', '--from=ext::true')).toContain('"ext" is not allowed');
  });
});

describe('a repository behind a URL', () => {
  let server, hub, plain;
  const withPassword = (password) => plain.replace('//', `//ann:${password}@`);
  const run = async (...args) => {
    const env = { GIT_TERMINAL_PROMPT: '0', GIT_CONFIG_GLOBAL: '/dev/null', no_proxy: '127.0.0.1' };
    const { status, stdout, stderr } = await site.run(['wp-content/db.php', ...args], { phpIni: { disable_functions: '' }, env });
    return { status, output: stdout + stderr };
  };

  beforeAll(async () => {
    hub = bare('served.git');
    server = gitServer(site.folder);
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    plain = `http://127.0.0.1:${server.address().port}/served.git`;
  });
  afterAll(() => server.close());

  it('needs proc_open, and says so', async () => {
    expect(await isRefused(site, 'push', `--to=${plain}`)).toContain('proc_open is disabled');
  });

  it('is pushed to and pulled from, and its password is neither shown nor kept', async () => {
    const url = withPassword(PASSWORD);
    const results = [await run('push', `--to=${url}`)];
    advance(hub);
    await rename('Fifth');
    results.push(await run('push', `--to=${url}`), await run('pull', `--from=${url}`, '--yes'), await run('push', `--to=${url}`));
    expect(results.map((result) => result.status), JSON.stringify(results)).toEqual([0, 1, 0, 0]);
    expect(results[1].output).toContain('Run `pull` first');
    expect(git('-C', hub, 'rev-parse', 'main')).toBe(site.head());
    expect(JSON.stringify(results) + site.allObjects()).not.toContain(PASSWORD);
    expect(() => execFileSync('grep', ['-r', PASSWORD, site.store])).toThrow(expect.objectContaining({ status: 1 }));
    site.fsck();
  });

  it("passes on Git's complaint", async () => {
    const { status, output } = await run('pull', `--from=${withPassword('wrong-one')}`);
    expect(status).toBe(1);
    expect(output).toContain('Authentication failed');
    expect(output).not.toContain('wrong-one');
  });

  it('is reached with VP_GIT_BINARY', async () => {
    site.configure({ VP_GIT_BINARY: '/no/such/git' });
    expect(await run('pull', `--from=${plain}`)).toEqual({ status: 1, output: expect.stringContaining('Cannot run /no/such/git') });
  });
});
