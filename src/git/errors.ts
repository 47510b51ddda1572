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

/** Bytes that are not in Git's format, raised where the object's id is not known. */
export class FormatError extends Error {}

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
