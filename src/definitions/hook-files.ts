import { messageOf } from '../platform/errors';
import { readFile } from '../platform/files';
import type { Problem } from './problem';

let failures: readonly Problem[] = [];

/** Does nothing for a file that has run. */
export function runHookFile(path: string): void {
  try {
    require_once(path);
  } catch (error) {
    const line = error instanceof Throwable && error.getFile() === realpath(path) ? error.getLine() : 1;
    failures = [...failures, { path, line, message: `The file failed to run: ${messageOf(error)}` }];
  }
}

/** The `hooks.php` files that have failed in this request. */
export function hookProblems(): readonly Problem[] {
  return failures;
}

/** The failure of a file that decides which rows enter history. Committing without it could leak them. */
export function blockingHookProblem(): Problem | null {
  return failures.find((problem) => (readFile(problem.path) ?? '').includes('vp_entity_should_be_saved_')) ?? null;
}
