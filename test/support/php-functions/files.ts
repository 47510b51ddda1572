import fs from 'node:fs';
import { posix } from 'node:path';

const { O_APPEND, O_CREAT, O_EXCL, O_RDONLY, O_RDWR, O_TRUNC, O_WRONLY } = fs.constants;
const CREATION_FLAGS = { r: 0, w: O_CREAT | O_TRUNC, a: O_CREAT | O_APPEND, x: O_CREAT | O_EXCL, c: O_CREAT };

const buffer = (bytes) => Buffer.from(bytes, 'latin1');
let lastError = null;

/** PHP's way to fail: a warning and `false`. An action without a result gives `true`. */
const orFalse = (action) => (...parameters) => {
  try {
    return action(...parameters) ?? true;
  } catch (error) {
    if (error.syscall === undefined) throw error;
    lastError = { type: 2, message: error.message };
    return false;
  }
};

const status = ({ ino, mode, nlink, uid, size, mtimeMs, ctimeMs }) => (
  { ino, mode, nlink, uid, size, mtime: Math.floor(mtimeMs / 1000), ctime: Math.floor(ctimeMs / 1000) }
);

export const LOCK_EX = 2;
export const LOCK_UN = 3;
export const LOCK_NB = 4;
export const FILE_APPEND = 8;

export const error_get_last = () => lastError;

export const fopen = orFalse((path, mode) => {
  const access = mode.includes('+') ? O_RDWR : mode[0] === 'r' ? O_RDONLY : O_WRONLY;
  return { descriptor: fs.openSync(buffer(path), access | CREATION_FLAGS[mode[0]]), position: 0 };
});

export const stream_set_read_buffer = () => 0;

export const fread = orFalse((handle, length) => {
  if (length < 1) throw new RangeError('fread(): Argument #2 ($length) must be greater than 0');
  const bytes = Buffer.allocUnsafe(length);
  const count = fs.readSync(handle.descriptor, bytes, 0, length, handle.position);
  handle.position += count;
  return bytes.toString('latin1', 0, count);
});

export function fgets(handle) {
  const start = handle.position;
  let line = '';
  while (!line.includes('\n')) {
    const piece = fread(handle, 4096);
    if (!piece) return line === '' ? false : line;
    line += piece;
  }
  handle.position = start + line.indexOf('\n') + 1;
  return line.slice(0, handle.position - start);
}

export const fwrite = orFalse((handle, bytes) => {
  const count = fs.writeSync(handle.descriptor, buffer(bytes), 0, bytes.length, handle.position);
  handle.position += count;
  return count;
});

export function fseek(handle, offset) {
  handle.position = offset;
  return 0;
}

// Node has no flock, so these locks hold between the handles of one process only, and never wait.
const lockHolders = new Map();

export function flock(handle, operation) {
  const { dev, ino } = fs.fstatSync(handle.descriptor);
  const file = `${dev}:${ino}`;
  if ((lockHolders.get(file) ?? handle) !== handle) return operation === LOCK_UN;
  if (operation === LOCK_UN) lockHolders.delete(file);
  else lockHolders.set(file, handle);
  return true;
}

export const fclose = orFalse((handle) => {
  flock(handle, LOCK_UN);
  fs.closeSync(handle.descriptor);
  handle.descriptor = null;
});

export const ftruncate = orFalse((handle, size) => fs.ftruncateSync(handle.descriptor, size));
export const fsync = orFalse((handle) => fs.fsyncSync(handle.descriptor));
export const fstat = orFalse((handle) => status(fs.fstatSync(handle.descriptor)));
export const stat = orFalse((path) => status(fs.statSync(buffer(path))));
export const file_get_contents = orFalse((path) => fs.readFileSync(buffer(path), 'latin1'));

export const file_put_contents = orFalse((path, bytes, flags = 0) => {
  fs.writeFileSync(buffer(path), buffer(bytes), { flag: flags & FILE_APPEND ? 'a' : 'w' });
  return bytes.length;
});

export const file_exists = (path) => fs.existsSync(buffer(path));
export const is_file = (path) => file_exists(path) && fs.statSync(buffer(path)).isFile();
export const is_dir = (path) => file_exists(path) && fs.statSync(buffer(path)).isDirectory();
export const is_link = orFalse((path) => fs.lstatSync(buffer(path)).isSymbolicLink());
export const is_writable = orFalse((path) => fs.accessSync(buffer(path), fs.constants.W_OK));
export const filesize = (path) => stat(path).size ?? false;
export const filemtime = (path) => stat(path).mtime ?? false;
export const scandir = orFalse((path) => ['.', '..', ...fs.readdirSync(buffer(path), 'latin1')].sort());

export const mkdir = orFalse((path, mode = 0o777, recursive = false) => {
  if (recursive) fs.mkdirSync(buffer(dirname(path)), { mode, recursive });
  fs.mkdirSync(buffer(path), { mode });
});

export const rmdir = orFalse((path) => fs.rmdirSync(buffer(path)));
export const unlink = orFalse((path) => fs.unlinkSync(buffer(path)));
export const rename = orFalse((from, to) => fs.renameSync(buffer(from), buffer(to)));

export const touch = orFalse((path, time = Date.now() / 1000) => {
  if (!file_exists(path)) fs.writeFileSync(buffer(path), '');
  fs.utimesSync(buffer(path), time, time);
});

export const realpath = orFalse((path) => fs.realpathSync.native(buffer(path), 'latin1'));
export const dirname = (path) => posix.dirname(path);
export const basename = (path) => posix.basename(path);
export const clearstatcache = () => undefined;
