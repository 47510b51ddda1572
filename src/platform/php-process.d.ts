/** A running program. */
declare class ProcessHandle {
  private readonly resource: never;
}

/** With a list as the command, no shell takes part. */
declare function proc_open(
  command: readonly string[],
  streams: readonly FileHandle[],
  pipes: Out<readonly FileHandle[]>,
  folder: string | null,
  environment: ReadonlyMap<string, string>,
): ProcessHandle | false;
declare function proc_close(process: ProcessHandle): number;
declare function tmpfile(): FileHandle | false;
/** @php getenv */
declare function environmentVariables(): ReadonlyMap<string, string>;
