// npm run test:wp-env: the portable tests, on a new site under @wordpress/env.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { findCommand } from './commands.ts';
import { freePort } from './playground/free-port.ts';
import { configureForPlayground, layOutWebRoot } from './playground/web-root.ts';
import { projectRoot } from './project-root.ts';
import { runVitest } from './run-vitest.ts';
import { announce, toolSucceeds } from './steps.ts';

const config = join(projectRoot, 'wp-env.json');
const home = join(projectRoot, '.cache/wp-env');
const root = join(home, 'wordpress');

function chooseRuntime(): string {
  const { runtime } = parseArgs({ options: { runtime: { type: 'string' } } }).values;
  if (runtime === 'docker' || runtime === 'playground') return runtime;
  if (runtime !== undefined) throw new Error(`--runtime is docker or playground, not ${runtime}`);
  return spawnSync('docker', ['info'], { stdio: 'ignore', timeout: 20_000 }).status === 0 ? 'docker' : 'playground';
}

/** Keeps wp-env and Playground on this machine. Returns the environment that does so. */
function confinePlayground(wordPressVersion: string): NodeJS.ProcessEnv {
  configureForPlayground(root);
  const workFolder = join(home, createHash('md5').update(config).digest('hex'));
  mkdirSync(workFolder);
  writeFileSync(join(workFolder, 'wp-env-cache.json'), JSON.stringify({ latestWordPressVersion: wordPressVersion }));
  const preloads = ['loopback-only', 'offline'].map((name) => `--import=${new URL(`playground/${name}.js`, import.meta.url)}`);
  return { NODE_OPTIONS: [process.env.NODE_OPTIONS ?? '', ...preloads].join(' ') };
}

if (!findCommand('git', 'git.exe')) throw new Error('The tests need git. Install it and run again.');
const runtime = chooseRuntime();
announce('Building the drop-in and getting WordPress');
rmSync(home, { recursive: true, force: true });
const version = await layOutWebRoot(root);
const port = await freePort();
const env = { WP_ENV_HOME: home, WP_ENV_PORT: String(port), ...(runtime === 'playground' ? confinePlayground(version) : {}) };
const wpEnv = (...args: string[]) => toolSucceeds('@wordpress/env', 'wp-env', [...args, '--config', config], env);

// The server is detached, so it has to be stopped even after Ctrl+C, which ends only the running step.
process.on('SIGINT', () => {});
announce(`Starting WordPress ${version} under wp-env (${runtime})`);
if (!(await wpEnv('start', `--runtime=${runtime}`))) throw new Error('wp-env did not start');
try {
  announce('Tests');
  const passed = await runVitest(['--project', 'portable', '--no-file-parallelism'], {
    VPDB_WP_ENV_URL: `http://localhost:${port}`, VPDB_WP_ENV_ROOT: root,
  });
  process.exitCode = passed ? 0 : 1;
} finally {
  await wpEnv('cleanup', '--force');
}
