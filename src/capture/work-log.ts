/** Where a request's notes are kept until they are in history: a file, or with several servers the queue table. */
export interface WorkLog {
  append(lines: string): void;
  read(): string;
  remove(): void;
  /** Leaves it to another process. */
  release(): void;
}
