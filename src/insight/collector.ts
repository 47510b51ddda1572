import type { Recorder } from '../capture/recorder';
import { reportFault } from '../history/faults';
import { basePrefix } from '../history/tracker';
import { Store } from '../store/store';
import { componentRoots } from './components';
import { LogFile } from './log-file';
import { logKey } from './log-key';
import type { LoggedFrame, LoggedQuery, LoggedRequest } from './logged-request';

const OUR_CLASS = 'Vpdb\\Proxy\\TrackingDatabase';
const LONGEST_SQL = 8192;
const LONGEST_ERROR = 1024;
const MOST_QUERIES = 10000;
const MOST_BYTES = 2097152;

/** Gathers one request's queries. Fingerprints and components wait until somebody reads the log. */
export class QueryCollector {
  private readonly startedAt = Date.now();
  private readonly startTick = hrtime(true);
  private readonly frames: LoggedFrame[] = [];
  private readonly frameNumbers = new Map<string, number>();
  private readonly stackNumbers = new Map<string, number>();
  private readonly queries: LoggedQuery[] = [];
  private bytes = 0;
  private omitted = 0;

  constructor(
    private readonly db: wpdb,
    private readonly dropIn: string,
  ) {}

  /** Notes the query that wpdb has just finished. */
  add(startTick: number, hasFailed: boolean): void {
    const taken = Math.round((hrtime(true) - startTick) / 1000);
    if (this.queries.length >= MOST_QUERIES || this.bytes >= MOST_BYTES) {
      this.omitted++;
      return;
    }
    const db = this.db;
    const sql = (db.last_query ?? '').slice(0, LONGEST_SQL);
    const error = hasFailed ? db.last_error.slice(0, LONGEST_ERROR) : '';
    const rows = Math.max(countOf(db.num_rows), countOf(db.rows_affected));
    this.bytes += sql.length + error.length;
    this.queries.push([sql, Math.round((startTick - this.startTick) / 1000), taken, rows, error, this.stackNumber()]);
  }

  save(recorder: () => Recorder): void {
    if (this.queries.length === 0) return;
    try {
      const store = Store.find() ?? Store.open();
      new LogFile(store, logKey(recorder)).append(this.record());
    } catch (error) {
      reportFault(
        () => recorder().session.committer(true) ?? recorder().connections.separate(),
        basePrefix(this.db),
        error,
        false,
      );
    }
  }

  /** The stack as it would be without vpdb: our own calls go, and our subclass is called wpdb. */
  private stackNumber(): number {
    let stack = '';
    for (const frame of debug_backtrace(DEBUG_BACKTRACE_IGNORE_ARGS)) {
      const file = frame.file ?? '';
      if (file === this.dropIn) continue;
      const owner = frame.class ?? '';
      const line = frame.line ?? 0;
      const key = `${file}:${line} ${owner} ${frame.function}`;
      let place = this.frameNumbers.get(key);
      if (place === undefined) {
        if (owner !== OUR_CLASS && owner.startsWith('Vpdb\\')) continue;
        place = this.frames.length;
        this.frames.push([`${owner === OUR_CLASS ? 'wpdb' : owner}${frame.type ?? ''}${frame.function}`, file, line]);
        this.frameNumbers.set(key, place);
      }
      stack += `${place},`;
    }
    const known = this.stackNumbers.get(stack);
    if (known !== undefined) return known;
    this.bytes += stack.length;
    this.stackNumbers.set(stack, this.stackNumbers.size);
    return this.stackNumbers.size - 1;
  }

  private record(): LoggedRequest {
    const databaseClasses: string[] = [];
    for (let type = new ReflectionObject(this.db).getParentClass(); type !== false; type = type.getParentClass()) {
      databaseClasses.push(type.name);
    }
    return {
      startedAt: this.startedAt,
      address: address(),
      isAdmin: is_admin(),
      roots: componentRoots(),
      databaseClasses,
      frames: [...this.frames],
      stacks: [...this.stackNumbers.keys()],
      queries: [...this.queries],
      omitted: this.omitted,
    };
  }
}

function countOf(value: unknown): number {
  return typeof value === 'number' ? value : 0;
}

function address(): string {
  if (PHP_SAPI === 'cli') return 'command line';
  const method = _SERVER.get('REQUEST_METHOD');
  const uri = _SERVER.get('REQUEST_URI');
  return typeof method === 'string' && typeof uri === 'string'
    ? `${method} ${uri.slice(0, Math.min(strcspn(uri, '?'), 200))}`
    : '';
}
