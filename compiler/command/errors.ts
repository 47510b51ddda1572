/** The command line is wrong: exit code 2. */
export class UsageError extends Error {}

/** The command will not or cannot do it, and has changed nothing: exit code 1. */
export class Refusal extends Error {}
