import { textSetting } from '../platform/settings';
import { handOverAtExit, type Owner, storeOwner } from '../store/ownership';
import type { Command } from './command';

const NEEDED_FUNCTIONS: readonly string[] = ['posix_seteuid', 'posix_setuid', 'posix_setegid', 'posix_setgid'];

/**
 * Keeps the store writable for its owner when root runs a command. Root goes on as that user where it can, so that
 * even a killed command leaves no file of root's.
 */
export function actForSiteOwner(command: Command): void {
  const owner = storeOwner();
  if (owner !== null && (reachesOutside(command) || !become(owner))) handOverAtExit(() => true);
}

/** A remote or a folder that root names may need root's keys or rights. */
function reachesOutside(command: Command): boolean {
  return /url>|path>|folder>|file>/.test([command.operands ?? '', ...command.options.map((option) => option.value ?? '')].join(' '));
}

function become(owner: Owner): boolean {
  if (!NEEDED_FUNCTIONS.every((name) => function_exists(name))) return false;
  const account = function_exists('posix_getpwuid') ? posix_getpwuid(owner.user) : false;
  const group = account === false ? owner.group : account.gid;
  if (account !== false && function_exists('posix_initgroups')) posix_initgroups(account.name, group);
  const isPossible = posix_setegid(group) && posix_seteuid(owner.user) && canWork(owner);
  posix_seteuid(0);
  posix_setegid(0);
  if (!isPossible || !posix_setgid(group) || !posix_setuid(owner.user)) return false;
  if (function_exists('putenv')) putenv(`HOME=${account === false ? '/' : account.dir}`);
  return true;
}

function canWork(owner: Owner): boolean {
  const wpCli = textSetting('WP_CLI_ROOT');
  const sqlite = textSetting('FQDB');
  return canRead(`${ABSPATH}wp-includes/version.php`) && canWriteIn(owner.folder)
    && (wpCli === null || canRead(`${wpCli}/VERSION`)) && (sqlite === null || canWriteIn(dirname(sqlite)));
}

// is_readable() and is_writable() would answer for the real user, who is still root.
function canRead(path: string): boolean {
  const handle = quietly(fopen(path, 'r'));
  return handle !== false && fclose(handle);
}

function canWriteIn(folder: string): boolean {
  const path = `${folder}/tmp_${bin2hex(random_bytes(8))}`;
  return quietly(touch(path)) && quietly(unlink(path));
}
