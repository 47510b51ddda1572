import { cpSync, existsSync, mkdirSync, readdirSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { capture, findCommand } from '../commands.ts';

const keyring = '/usr/share/keyrings/debian-archive-keyring.gpg';

function configuredMirror(): string {
  const listing = findCommand('apt-get') ? capture('apt-get', ['indextargets', '--no-release-info', '--format', '$(REPO_URI)']) : '';
  const mirror = listing.split('\n').find((uri) => /\/debian(\.list)?\/?$/.test(uri));
  if (mirror === undefined || !existsSync(keyring)) throw new Error('apt has no Debian mirror here');
  return mirror;
}

/** Options that keep apt away from the system's own lists, so that it needs no root and can read another suite. */
function privateApt(suite: string, scratch: string): string[] {
  for (const folder of ['lists/partial', 'cache', 'empty']) mkdirSync(join(scratch, folder), { recursive: true });
  writeFileSync(join(scratch, 'sources.list'), `deb [signed-by=${keyring}] ${configuredMirror()} ${suite} main\n`);
  return [
    `Dir::Etc::SourceList=${scratch}/sources.list`,
    `Dir::Etc::SourceParts=${scratch}/empty`,
    `Dir::State::Lists=${scratch}/lists`,
    `Dir::Cache=${scratch}/cache`,
    'Acquire::Languages=none',
  ].flatMap((option) => ['-o', option]);
}

/** Debian moves some libraries out of WordPress and links to them. */
function linkedLibraries(options: string[]): string[] {
  const dependencies = /^Depends: (.*)/m.exec(capture('apt-cache', [...options, 'show', 'wordpress']))?.[1] ?? '';
  return [...new Set(dependencies.match(/\b(libjs-|libphp-|php-getid3)[\w.+-]*/g))];
}

/** Follows links. One that leads nowhere is left out, unless it is code. */
function copyResolved(from: string, to: string): void {
  if (!existsSync(from) && /\/wp-includes\/.*\.(php|js)$/.test(from)) throw new Error(`No package holds ${from}`);
  if (!existsSync(from)) return;
  if (!statSync(from).isDirectory()) return cpSync(realpathSync(from), to);
  mkdirSync(to, { recursive: true });
  for (const name of readdirSync(from)) copyResolved(join(from, name), join(to, name));
}

/** Unpacks the WordPress of a Debian suite into `folder`, and installs nothing. */
export function unpackFromDebian(suite: string, folder: string, scratch: string): void {
  const options = privateApt(suite, scratch);
  capture('apt-get', [...options, 'update']);
  const packages = ['wordpress', 'wordpress-theme-twentytwentythree', ...linkedLibraries(options)];
  capture('apt-get', [...options, 'download', ...packages], { cwd: scratch });
  for (const archive of readdirSync(scratch).filter((name) => name.endsWith('.deb'))) {
    capture('dpkg-deb', ['--extract', archive, 'root'], { cwd: scratch });
  }
  copyResolved(join(scratch, 'root/usr/share/wordpress'), folder);
  copyResolved(join(scratch, 'root/var/lib/wordpress/wp-content'), join(folder, 'wp-content'));
}
