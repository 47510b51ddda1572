import { resumeApplying } from '../apply/resume';
import { type Patience, Recorder } from '../capture/recorder';
import { isCron } from '../capture/request-origin';
import { QueryCollector } from '../insight/collector';
import { isLogOn, isSampled } from '../insight/log-switch';
import { Turn } from '../capture/turn';
import { withoutErrorHandler } from '../platform/errors';
import { switchSetting } from '../platform/settings';
import { Alarm } from '../store/alarm';
import { Store } from '../store/store';
import { Interceptor } from './interceptor';
import { Successor } from './successor';

const VISITOR_WAITS: Patience = { lockMilliseconds: 2000, workMilliseconds: 1000 };
const NOBODY_WAITS: Patience = { lockMilliseconds: 5000, workMilliseconds: 2000 };
const CRON: Patience = { lockMilliseconds: 5000, workMilliseconds: 4000 };
/** Filters that write while a commit is described could otherwise keep the request alive. */
const MOST_COMMITS = 3;

/** vpdb's part in one request. A request that only reads never gets as far as an interceptor. */
export class Request {
  static current: Request | null = null;
  interceptor: Interceptor | null = null;
  queryLog: QueryCollector | null = null;
  /** What the parent's query() is working on. */
  running: unknown = false;
  private hasEnded = false;
  private isPassive = false;

  constructor(
    readonly db: wpdb,
    readonly dropIn: string,
  ) {}

  static begin(db: wpdb, dropIn: string): void {
    const request = new Request(db, dropIn);
    Request.current = request;
    if (isLogOn() && isSampled()) request.queryLog = new QueryCollector(db, dropIn);
    // Registering from a shutdown function puts ours behind all that the site has registered by then.
    register_shutdown_function(() => register_shutdown_function(() => withoutErrorHandler(() => request.end())));
  }

  intercept(): Interceptor {
    if (this.interceptor === null) {
      Turn.resumer = (turn) => resumeApplying(turn);
      this.interceptor = new Interceptor(new Recorder(this.db, this.dropIn));
      if (this.hasEnded) this.interceptor.endRequest();
    }
    return this.interceptor;
  }

  /** Whether its statements run on the site's connection, as those of a clone of `$wpdb` do. */
  isOnSiteConnection(db: wpdb): boolean {
    return db === this.db || (is_object(db.dbh) && db.dbh === this.db.dbh);
  }

  recorder(): Recorder {
    return this.intercept().recorder;
  }

  /** For a command that only reports: unless it writes, it leaves the work that is due to others. */
  stayPassive(): void {
    this.isPassive = true;
    this.queryLog = null;
  }

  private end(): void {
    if (Request.current !== this) return;
    this.running = false;
    const hasWork = this.interceptor !== null && this.interceptor.recorder.hasWork();
    // Without memory, trying would be a second fatal error. The journal is there for the next writer.
    const isStarved = (error_get_last()?.message ?? '').startsWith('Allowed memory size');
    if (!isStarved && (hasWork || this.isWorkDue())) this.commit();
    if (!isStarved) this.queryLog?.save(() => this.recorder());
    this.queryLog = null;
    if (GLOBALS.has('vpdb_parent_wpdb')) Successor.handBack(this.db);
    this.hasEnded = true;
    if (this.interceptor !== null && !isStarved) this.interceptor.endRequest();
  }

  private isWorkDue(): boolean {
    if (this.isPassive || did_action('plugins_loaded') === 0) return false;
    if (switchSetting('VP_QUEUE', false)) return isCron();
    if (isCron()) return true;
    const tracker = this.interceptor?.recorder.openedTracker() ?? null;
    if (tracker !== null) return tracker.alarm.isDue();
    const store = Store.find();
    return store === null || new Alarm(store, this.dropIn).isDue();
  }

  private commit(): void {
    const interceptor = this.intercept();
    const recorder = interceptor.recorder;
    interceptor.forgetCalls();
    ignore_user_abort(true);
    let patience = endResponse() ? NOBODY_WAITS : VISITOR_WAITS;
    if (isCron()) patience = CRON;
    try {
      recorder.session.releaseLocksAtExit();
    } catch {
      // Then the locks stand, and the work is left to the next writer.
    }
    try {
      interceptor.announceRest();
    } finally {
      recorder.flush(patience, false);
    }
    for (let commits = 1; commits < MOST_COMMITS && recorder.hasNewWork(); commits++) recorder.flush(patience, false);
  }
}

/** Hands the client all of its response, where the server can. False if the client goes on waiting for us. */
function endResponse(): boolean {
  if (function_exists('fastcgi_finish_request')) fastcgi_finish_request();
  else if (function_exists('litespeed_finish_request')) litespeed_finish_request();
  else return PHP_SAPI === 'cli';
  return true;
}
