// npm start: a WordPress with the drop-in and a little history, on nothing but Node.
import './playground/loopback-only.js';
import { runCLI, type RunCLIServer } from '@wp-playground/cli';
import git from 'isomorphic-git';
import fs from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { freePort } from './playground/free-port.ts';
import { makeSampleEdits } from './playground/sample-edits.ts';
import { configureForPlayground, layOutWebRoot } from './playground/web-root.ts';
import { projectRoot } from './project-root.ts';
import { announce } from './steps.ts';
import { findStore } from './wordpress/find-store.ts';
import { HttpClient } from './wordpress/http-client.ts';

function boot(root: string, port: number): Promise<RunCLIServer> {
  return runCLI({
    command: 'server',
    port,
    verbosity: 'quiet',
    workers: 2,
    'mount-before-install': [{ hostPath: root, vfsPath: '/wordpress' }],
    wordpressInstallMode: 'install-from-existing-files-if-needed',
  });
}

/** Read as any Git tool would, but without needing git. */
async function commitLog(store: string): Promise<string> {
  const commits = await git.log({ fs, dir: store });
  return commits.map(({ oid, commit }) => `${oid.slice(0, 7)}  ${commit.author.name.padEnd(12)}  ${commit.message.split('\n')[0]}\n`).join('');
}

const { values: options } = parseArgs({ options: { once: { type: 'boolean' } } });
const port = await freePort(9400);
// A folder a port, so that a second start leaves a running site alone.
const root = join(projectRoot, '.cache', `demo-${port}`);

announce('Building the drop-in and getting WordPress');
const version = await layOutWebRoot(root);
configureForPlayground(root);
announce(`Installing WordPress ${version} on SQLite`);
const server = await boot(root, port);
announce('Making a few edits');
const client = new HttpClient(server.serverUrl, port);
// Playground answers its first request with a redirect, without running WordPress.
await client.visitor().get('');
await makeSampleEdits(await client.logIn());

const store = findStore(join(root, 'wp-content'));
if (store === undefined) throw new Error(`The drop-in made no store. See ${join(root, 'wp-content/debug.log')}`);
announce('The commits');
console.log(`${await commitLog(store)}
Store    ${store}
Diffs    git -C "${store}" log -p
History  ${server.serverUrl}/wp-admin/tools.php?page=vpdb
Login    admin / password
`);

async function stop(): Promise<never> {
  await server[Symbol.asyncDispose]();
  process.exit(0);
}

if (options.once) await stop();
console.log('Edit something in wp-admin and see its commit. Ctrl+C stops the site; the next start replaces it with a new one.');
process.once('SIGINT', stop).once('SIGTERM', stop);
