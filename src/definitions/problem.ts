export interface Problem {
  readonly path: string;
  readonly line: number;
  /** The cause, then the likely fix. It quotes the file, so escape it for HTML. */
  readonly message: string;
}

export function describeProblem(problem: Problem): string {
  return `${problem.path}:${problem.line}: ${problem.message}`;
}
