/** SQL, microseconds from the request's first moment, microseconds taken, rows, error, and the place of its stack. */
export type LoggedQuery = readonly [string, number, number, number, string, number];

/** Function, and the file and line that called it. */
export type LoggedFrame = readonly [string, string, number];

/** One record of the log. Frames and stacks repeat a lot, so each is listed once. */
export interface LoggedRequest {
  /** In milliseconds since 1970. */
  readonly startedAt: number;
  /** Method and path, without the query string. */
  readonly address: string;
  readonly isAdmin: boolean;
  /** Folders, each with its kind of component or, for a linked plugin, the component itself. */
  readonly roots: readonly (readonly [string, string])[];
  /** The classes that `$wpdb` is an instance of. */
  readonly databaseClasses: readonly string[];
  readonly frames: readonly LoggedFrame[];
  /** Places in `frames`, innermost first, with commas between them. */
  readonly stacks: readonly string[];
  readonly queries: readonly LoggedQuery[];
  /** How many more queries the request ran than one record holds. */
  readonly omitted: number;
}
