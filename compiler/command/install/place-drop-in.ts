import { randomBytes } from 'node:crypto';
import { chmodSync, constants, copyFileSync, linkSync, renameSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Refusal } from '../errors.ts';
import type { DropIn } from './existing-drop-in.ts';

function explained(error: NodeJS.ErrnoException, folder: string): Error {
  if (error.code === 'EROFS') return new Refusal(`${folder} is on a read-only file system. Install where the site is built.`);
  if (error.code !== 'EACCES' && error.code !== 'EPERM') return error;
  const { uid, mode } = statSync(folder);
  const asOwner = uid === process.getuid?.() ? 'Make it writable' : `Run the command as that user (sudo -u '#${uid}' …)`;
  return new Refusal(`No permission to write in ${folder}, which belongs to user ${uid} with mode ${(mode & 0o777).toString(8)}. `
    + `${asOwner}, or copy dist/db.php there another way. Nothing was changed.`);
}

/** A hard link keeps the owner too, but not every file system has them. */
function duplicate(from: string, to: string): void {
  try {
    linkSync(from, to);
  } catch {
    copyFileSync(from, to, constants.COPYFILE_EXCL);
  }
}

/**
 * Makes `contents` the db.php, and `toKeep` the db-parent.php. One rename swaps them: a request never finds db.php missing
 * or half written, and a link is replaced, not written through.
 */
export function placeDropIn(folder: string, contents: Buffer, toKeep: DropIn | null): void {
  const [dropIn, parent] = [join(folder, 'db.php'), join(folder, 'db-parent.php')];
  const draft = join(folder, `.db-${randomBytes(8).toString('hex')}.php`);
  const created: string[] = [];
  try {
    writeFileSync(draft, '', { flag: 'wx' });
    created.push(draft);
    writeFileSync(draft, contents);
    // Whatever the umask, the web server has to read it.
    chmodSync(draft, 0o644);
    if (toKeep !== null) {
      if (toKeep.linkTarget === null) duplicate(dropIn, parent);
      else symlinkSync(toKeep.linkTarget, parent);
      created.push(parent);
    }
    renameSync(draft, dropIn);
  } catch (error) {
    for (const path of created) rmSync(path, { force: true });
    throw explained(error as NodeJS.ErrnoException, folder);
  }
}
