/** `stage` is `Checking`, `Writing` or `Recording`; the counts are of entities. */
export type ProgressListener = (stage: string, done: number, total: number) => void;

export class Progress {
  private done = 0;

  constructor(
    private readonly listener: ProgressListener | null,
    private readonly stage: string,
    private readonly total: number,
  ) {}

  advance(count: number): void {
    this.done += count;
    const listener = this.listener;
    if (listener !== null && count > 0) listener(this.stage, this.done, this.total);
  }
}
