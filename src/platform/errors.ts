export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : 'unknown error';
}

/** A site's error handler also gets the warnings that `quietly` silences, and some turn them into exceptions. */
export function withoutErrorHandler<T>(work: () => T): T {
  set_error_handler(null);
  try {
    return work();
  } finally {
    restore_error_handler();
  }
}
