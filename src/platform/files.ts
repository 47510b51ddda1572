export class FileError extends Error {
  constructor(attempt: string, readonly path: string) {
    super(`Cannot ${attempt} ${path}: ${lastWarning()}`);
  }
}

function lastWarning(): string {
  const message = error_get_last()?.message ?? 'unknown cause';
  return message.replace(/^\w+\(.*\): /, '');
}

export function readFile(path: string): string | null {
  const bytes = quietly(file_get_contents(path));
  return bytes === false ? null : bytes;
}

/** The names in a folder, sorted; none if it is missing. */
export function listFolder(path: string): readonly string[] {
  const names = quietly(scandir(path));
  return names === false ? [] : names.filter((name) => name !== '.' && name !== '..');
}

export function ensureFolder(path: string): void {
  // The second look covers another process that made it at the same moment.
  if (!is_dir(path) && !quietly(mkdir(path, 0o777, true)) && !is_dir(path)) {
    throw new FileError('create the folder', path);
  }
}

export function writeFile(path: string, bytes: string): void {
  if (quietly(file_put_contents(path, bytes)) === bytes.length) return;
  ensureFolder(dirname(path));
  if (quietly(file_put_contents(path, bytes)) !== bytes.length) throw new FileError('write', path);
}

/** Readers see the old content or the new, never a part. */
export function replaceFile(path: string, bytes: string): void {
  const temporary = `${dirname(path)}/tmp_${bin2hex(random_bytes(8))}`;
  try {
    writeFile(temporary, bytes);
    if (!quietly(rename(temporary, path))) throw new FileError('replace', path);
  } catch (error) {
    quietly(unlink(temporary));
    throw error;
  }
}

/** The array that `serialize` has left in a file. Null if the file is missing or damaged. */
export function readSerialized(path: string): unknown {
  const value = quietly(unserialize(readFile(path) ?? 'N;', { allowed_classes: false }));
  return is_array(value) ? value : null;
}
