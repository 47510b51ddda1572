import { storeOwner } from '../store/ownership';

/**
 * Makes root go on as the user who owns the store, so that even a killed command leaves nothing that the site cannot
 * write. It stays root if that user could not read WordPress or `neededFiles`.
 */
export function becomeSiteOwner(neededFiles: readonly string[]): void {
  const owner = storeOwner();
  if (owner === null || !['posix_seteuid', 'posix_setuid', 'posix_setegid', 'posix_setgid'].every((name) => function_exists(name))) return;
  const account = function_exists('posix_getpwuid') ? posix_getpwuid(owner.user) : false;
  const group = account === false ? owner.group : account.gid;
  if (account !== false && function_exists('posix_initgroups')) posix_initgroups(account.name, group);
  const isPossible = posix_setegid(group) && posix_seteuid(owner.user)
    && [`${ABSPATH}wp-settings.php`, `${WP_CONTENT_DIR}/db.php`, ...neededFiles].every((path) => canRead(path)) && canWriteIn(owner.folder);
  posix_seteuid(0);
  posix_setegid(0);
  if (!isPossible || !posix_setgid(group) || !posix_setuid(owner.user)) return;
  if (function_exists('putenv')) putenv(`HOME=${account === false ? '/' : account.dir}`);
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
