import type { Frame } from './call-stack';

/** One run of a query. Times are in microseconds. */
export interface Sample {
  readonly sql: string;
  /** In milliseconds since 1970. */
  readonly startedAt: number;
  readonly time: number;
  readonly rows: number;
  readonly error: string;
  readonly address: string;
  readonly caller: string;
  readonly component: string;
  readonly backtrace: readonly Frame[];
}

/** The figures of a set of queries. Times are in microseconds. */
export class Tally {
  count = 0;
  total = 0;
  slowest = 0;
  rows = 0;
  failures = 0;
  /** Runs of SQL that the same request had run before, byte for byte. */
  repeats = 0;
  private readonly times: number[] = [];

  add(time: number, rows: number, hasFailed: boolean, isRepeat: boolean): void {
    this.count++;
    this.total += time;
    this.slowest = Math.max(this.slowest, time);
    this.rows += rows;
    if (hasFailed) this.failures++;
    if (isRepeat) this.repeats++;
    this.times.push(time);
  }

  mean(): number {
    return Math.round(this.total / this.count);
  }

  /** By nearest rank: 95 in 100 runs took at most this long. */
  p95(): number {
    return this.times.toSorted((first, second) => first - second)[Math.ceil((this.count * 95) / 100) - 1] ?? 0;
  }
}

/** The queries of one pattern, either in wp-admin or outside it. */
export class QueryGroup {
  readonly tally = new Tally();
  private readonly runsByComponent = new Map<string, number>();

  /** `sample` is the last run that failed, or else the slowest. */
  constructor(
    readonly hash: string,
    readonly fingerprint: string,
    readonly isAdmin: boolean,
    public sample: Sample,
  ) {}

  countFor(component: string): void {
    this.runsByComponent.set(component, (this.runsByComponent.get(component) ?? 0) + 1);
  }

  /** The most frequent first. */
  components(): readonly string[] {
    return [...this.runsByComponent].toSorted((first, second) => second[1] - first[1]).map(([component]) => component);
  }
}
