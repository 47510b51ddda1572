import type { Invocation } from './invocation';

export interface Option {
  /** Without `--`. */
  readonly name: string;
  /** What follows `=`: `<url>`, or the choices as `table|json`. A switch has none. */
  readonly value?: string;
  readonly help: string;
  readonly isRequired?: boolean;
}

export interface Command {
  /** One word, or a group and a word: `definitions list`. */
  readonly name: string;
  readonly summary: string;
  /** More lines for `--help`. */
  readonly details?: string;
  /** Such as `<commit>`, `<commit>...` or `[<query>...]`. The number of arguments is checked against it. */
  readonly operands?: string;
  readonly options: readonly Option[];
  /** It leaves the commits that are due to the next request. */
  readonly onlyReports?: boolean;
  /** With several servers, it runs only on the one that keeps the history. */
  readonly needsHistory?: boolean;
  /** It also runs on an empty database, with WordPress in its installing mode. */
  readonly runsUninstalled?: boolean;
  /** Gives the exit code. A `UsageError` gives 2 and any other error 1, with its message. */
  readonly run: (call: Invocation) => number;
}

export const DONE = 0;
export const FAILED = 1;
export const MISUSED = 2;

export class UsageError extends Error {}

export const FORMAT: Option = { name: 'format', value: 'table|json|csv', help: 'How to print the result. Default: table.' };
export const DRY_RUN: Option = { name: 'dry-run', help: 'Show what would change, and change nothing.' };
export const YES: Option = { name: 'yes', help: 'Do not ask for confirmation.' };
