// npm start: a WordPress with the drop-in and a little history, on nothing but Node.
import './playground/loopback-only.js';
import { runCLI, type RunCLIServer } from '@wp-playground/cli';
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

async function commitLog({ playground }: RunCLIServer): Promise<string> {
  const output = await playground.cli(['php', '/wordpress/wp-content/db.php', 'log']);
  const [status, text, errors] = await Promise.all([output.exitCode, output.stdoutText, output.stderrText]);
  if (status !== 0) throw new Error(`db.php log failed:\n${errors}${text}`);
  return text;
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
console.log(`${await commitLog(server)}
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
