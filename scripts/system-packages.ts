import { capture, findCommand } from './commands.ts';
import { announce, succeeds } from './steps.ts';

/** Command => the Debian package that holds it. */
const commands = { git: 'git', composer: 'composer', mariadbd: 'mariadb-server', 'mariadb-dump': 'mariadb-client', 'redis-server': 'redis-server' };

/** PHP extension => the end of its Debian package's name. */
const extensions = {
  mysqli: 'mysql', pdo_sqlite: 'sqlite3', gd: 'gd', curl: 'curl', zip: 'zip', dom: 'xml', mbstring: 'mbstring', redis: 'redis',
};

/** Like `8.2`, which Debian puts in the names of packages and commands; empty without PHP. */
function phpVersion(): string {
  return findCommand('php') ? capture('php', ['-r', 'echo PHP_MAJOR_VERSION, ".", PHP_MINOR_VERSION;']) : '';
}

export function findPhpFpm(): string | undefined {
  return findCommand(`php-fpm${phpVersion()}`, 'php-fpm');
}

export function findChromium(): string | undefined {
  return process.env.CHROMIUM ?? findCommand('chromium', 'chromium-browser', 'google-chrome');
}

function missingPackages(): string[] {
  const version = phpVersion();
  const loaded = version === '' ? [] : capture('php', ['-m']).split(/\r?\n/);
  const needs: [found: unknown, name: string][] = [
    [version, 'php-cli'],
    [findPhpFpm(), `php${version}-fpm`],
    [findChromium(), 'chromium'],
    ...Object.entries(commands).map(([command, name]): [unknown, string] => [findCommand(command), name]),
    ...Object.entries(extensions).map(([extension, name]): [unknown, string] => [loaded.includes(extension), `php${version}-${name}`]),
  ];
  return needs.filter(([found]) => !found).map(([, name]) => name);
}

function aptGet(...args: string[]): Promise<boolean> {
  const command = ['DEBIAN_FRONTEND=noninteractive', 'apt-get', '-q', '-o', 'DPkg::Lock::Timeout=300', ...args];
  return process.getuid?.() === 0 ? succeeds('env', command) : succeeds('sudo', ['env', ...command]);
}

/** Installs what the tests need and the machine lacks, or throws with its names. */
export async function installSystemPackages(): Promise<void> {
  const wanted = missingPackages();
  if (wanted.length === 0) return;
  if (findCommand('apt-get') && (process.getuid?.() === 0 || findCommand('sudo'))) {
    announce(`Installing system packages: ${wanted.join(' ')}`);
    // One unreachable source fails the update, though the others may hold all that is wanted.
    await aptGet('update');
    await aptGet('install', '--yes', '--no-install-recommends', ...wanted);
  }
  const missing = missingPackages();
  if (missing.length > 0) throw new Error(`The tests need these packages (by their Debian names). Install them and run again:\n  ${missing.join(' ')}`);
}
