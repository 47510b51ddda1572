import type { Recorder } from '../capture/recorder';
import { fingerprint } from '../sql/fingerprint';
import { Store } from '../store/store';
import { CallStack } from './call-stack';
import { LogFile, logSize } from './log-file';
import { logKey } from './log-key';
import type { LoggedQuery, LoggedRequest } from './logged-request';
import { QueryGroup, type Sample, Tally } from './query-group';

/** A query is slow from this many microseconds on. */
const SLOW = 50000;
export const SELECTIONS: readonly string[] = ['slow', 'failing', 'repeated'];

/** Each group keeps a backtrace, so their number bounds the memory of a report. */
const MOST_GROUPS = 2000;
const MOST_CACHED = 2000;
const OTHERS = '(further patterns)';

/** What the log holds, by fingerprint and by component. */
export class QueryReport {
  requests = 0;
  /** Records that are damaged, or were written under another key. */
  unreadable = 0;
  /** Queries that their request's record had no room for. */
  omitted = 0;
  readonly overall = new Tally();
  private readonly groupsByHash = new Map<string, QueryGroup>();
  private readonly talliesByComponent = new Map<string, Tally>();
  private readonly fingerprints = new Map<string, string>();

  /** With `component`, only the queries that it is responsible for count. */
  private constructor(private readonly component: string | null) {}

  static read(recorder: Recorder, component: string | null): QueryReport {
    const report = new QueryReport(component);
    const store = Store.find();
    if (store === null || logSize(store) === 0) return report;
    const file = new LogFile(
      store,
      logKey(() => recorder),
    );
    for (const request of file.read()) report.addRequest(request);
    report.unreadable = file.unreadable;
    return report;
  }

  /** The most costly first. `selection` is one of SELECTIONS, or null for all. */
  groups(selection: string | null): readonly QueryGroup[] {
    return [...this.groupsByHash.values()]
      .filter((group) => selection === null || weightOf(group.tally, selection) > 0)
      .toSorted((first, second) => weightOf(second.tally, selection) - weightOf(first.tally, selection));
  }

  group(hash: string): QueryGroup | null {
    return this.groupsByHash.get(hash) ?? null;
  }

  /** The most costly first. */
  components(): readonly (readonly [string, Tally])[] {
    return [...this.talliesByComponent].toSorted((first, second) => second[1].total - first[1].total);
  }

  private addRequest(request: LoggedRequest): void {
    this.requests++;
    this.omitted += request.omitted;
    const components = new Map<number, string>();
    const seen = new Set<string>();
    for (const query of request.queries) {
      const [sql, , time, rows, error, stack] = query;
      const isRepeat = seen.has(sql);
      seen.add(sql);
      const component = components.get(stack) ?? new CallStack(request, stack).component();
      components.set(stack, component);
      if (this.component !== null && component !== this.component) continue;
      const group = this.groupOf(request, query);
      group.countFor(component);
      if (error !== '' || (group.sample.error === '' && time > group.sample.time)) group.sample = sampleOf(request, query);
      const byComponent = this.talliesByComponent.get(component) ?? new Tally();
      this.talliesByComponent.set(component, byComponent);
      for (const tally of [this.overall, group.tally, byComponent]) tally.add(time, rows, error !== '', isRepeat);
    }
  }

  private groupOf(request: LoggedRequest, query: LoggedQuery): QueryGroup {
    let pattern = this.fingerprintOf(query[0]);
    if (this.groupsByHash.size >= MOST_GROUPS && !this.groupsByHash.has(hashOf(pattern, request.isAdmin))) pattern = OTHERS;
    const hash = hashOf(pattern, request.isAdmin);
    const group = this.groupsByHash.get(hash) ?? new QueryGroup(hash, pattern, request.isAdmin, sampleOf(request, query));
    this.groupsByHash.set(hash, group);
    return group;
  }

  private fingerprintOf(sql: string): string {
    const key = md5(sql);
    const known = this.fingerprints.get(key);
    if (known !== undefined) return known;
    if (this.fingerprints.size >= MOST_CACHED) this.fingerprints.clear();
    const pattern = fingerprint(sql);
    this.fingerprints.set(key, pattern);
    return pattern;
  }
}

function hashOf(pattern: string, isAdmin: boolean): string {
  return md5((isAdmin ? '1' : '') + pattern).slice(0, 16);
}

function weightOf(tally: Tally, selection: string | null): number {
  if (selection === 'slow') return tally.slowest >= SLOW ? tally.slowest : 0;
  if (selection === 'failing') return tally.failures;
  return selection === 'repeated' ? tally.repeats : tally.total;
}

function sampleOf(request: LoggedRequest, query: LoggedQuery): Sample {
  const [sql, start, time, rows, error, stackNumber] = query;
  const stack = new CallStack(request, stackNumber);
  return {
    sql,
    startedAt: request.startedAt + Math.round(start / 1000),
    time,
    rows,
    error,
    address: request.address,
    caller: stack.caller(),
    component: stack.component(),
    backtrace: stack.backtrace(),
  };
}
