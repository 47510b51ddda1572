export interface Option {
  readonly type: 'string' | 'boolean';
  /** How the help shows it, and what it says. */
  readonly help: readonly [usage: string, description: string];
}

export type OptionValues = Readonly<Record<string, string | boolean | undefined>>;

/** Every command takes one path. */
export interface Command {
  readonly argument: string;
  readonly summary: string;
  readonly options: Readonly<Record<string, Option>>;
  /** Gives the exit code. */
  run(path: string, options: OptionValues): Promise<number>;
}
