export class MissingObjectError extends Error {
  constructor(readonly id: string) {
    super(`Git object ${id} is missing`);
  }
}

export class CorruptObjectError extends Error {
  constructor(readonly id: string, reason: string) {
    super(`Git object ${id} is corrupt: ${reason}`);
  }
}

/** Whether the repository lacks an object or holds a broken one, rather than that a file could not be read. */
export function isDamage(error: unknown): boolean {
  return error instanceof MissingObjectError || error instanceof CorruptObjectError;
}

/** Bytes that are not in Git's format, raised where the object's id is not known. */
export class FormatError extends Error {}

/** An object that is bigger than its reader wants in memory. */
export class TooBigError extends Error {}

export class ChangedFileError extends Error {
  constructor(readonly path: string) {
    super(`${path} changed while it was being stored`);
  }
}

export class InvalidPathError extends Error {
  constructor(readonly path: string) {
    super(`Git does not allow the path "${path}"`);
  }
}

export class RefLockedError extends Error {
  constructor(readonly path: string) {
    super(`Another Git process holds ${path}; if none is running, delete that file`);
  }
}
