import { FileError, readFile, writeFile } from '../platform/files';
import { textSetting } from '../platform/settings';

/** Sampling rates are in millionths. */
export const EVERY_REQUEST = 1000000;

export interface LogSettings {
  readonly rate: number;
  readonly expiresAt: number;
}

/**
 * The switch is a file whose modification time is when logging ends, so one stat() tells a request that the log is off.
 * It lies beside the default store, because finding that would take another look at the disk. It holds no secret.
 */
function switchFile(): string {
  const store = textSetting('VP_VPDB_DIR');
  return store === null ? `${WP_CONTENT_DIR}/vpdb/.query-log-switch` : `${store}/.vpdb/query-log-switch`;
}

export function isLogOn(): boolean {
  const path = switchFile();
  // Unlike filemtime(), is_file() raises no warning for error handlers to see. PHP answers both from one stat().
  const expiresAt = is_file(path) ? quietly(filemtime(path)) : false;
  return expiresAt !== false && expiresAt > time();
}

export function isSampled(): boolean {
  return random_int(1, EVERY_REQUEST) <= (logSettings()?.rate ?? 0);
}

/** Null while the log is off. */
export function logSettings(): LogSettings | null {
  const parts = isLogOn() ? /^1 (\d{1,7}) (\d{1,12})\n/.exec(readFile(switchFile()) ?? '') : null;
  if (parts === null) return null;
  const expiresAt = parseInt(parts[2] ?? '', 10);
  return expiresAt > time() ? { rate: parseInt(parts[1] ?? '', 10), expiresAt } : null;
}

export function switchOn(settings: LogSettings): void {
  const path = switchFile();
  const draft = `${path}-${bin2hex(random_bytes(8))}`;
  writeFile(draft, `1 ${settings.rate} ${settings.expiresAt}\n`);
  const isPlaced = quietly(touch(draft, settings.expiresAt)) && quietly(rename(draft, path));
  clearstatcache();
  if (isPlaced) return;
  const failure = new FileError('replace', path);
  quietly(unlink(draft));
  throw failure;
}

export function switchOff(): void {
  const path = switchFile();
  if (!quietly(unlink(path)) && file_exists(path)) throw new FileError('delete', path);
  clearstatcache();
}
