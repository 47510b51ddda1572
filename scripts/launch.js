// Runs a script of this folder on a fresh clone. It is plain JavaScript because nothing is installed yet.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, lstatSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

function installPackages() {
  if (lstatSync('node_modules', { throwIfNoEntry: false })?.isSymbolicLink()) return;
  const stamp = 'node_modules/.installed-lock';
  const lock = createHash('sha1').update(readFileSync('package-lock.json')).digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === lock) return;
  console.log('\n==> Installing npm packages');
  // No package needs its install script, and ours would build what the next step builds.
  const { status } = spawnSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error', { shell: true, stdio: 'inherit' });
  if (status !== 0) process.exit(1);
  writeFileSync(stamp, lock);
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
installPackages();
const [script] = process.argv.splice(2, 1);
(await import('tsx/esm/api')).register();
try {
  await import(`./${script}.ts`);
} catch (error) {
  console.error(`\n${error.message}`);
  process.exit(error.code?.startsWith?.('ERR_PARSE_ARGS') ? 2 : 1);
}
