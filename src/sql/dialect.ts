/** The parts of `sql_mode` that change where a token ends or what it is. */
export interface Dialect {
  /** False under NO_BACKSLASH_ESCAPES. */
  readonly backslashEscapes: boolean;
  /** True under ANSI_QUOTES, where double quotes enclose a name. */
  readonly ansiQuotes: boolean;
}

export const DEFAULT_DIALECT: Dialect = { backslashEscapes: true, ansiQuotes: false };
