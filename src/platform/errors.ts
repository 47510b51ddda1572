export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : 'unknown error';
}

/** Error logs are often public, and the store's name is its protection. */
export function withoutStoreName(message: string): string {
  return message.replace(/(?<=vpdb[/\\])[0-9a-f]{32}/g, '<store>');
}

export function logFault(message: string): void {
  error_log(`vpdb: ${withoutStoreName(message)}`);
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
