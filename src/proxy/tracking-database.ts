import { Router } from '../database/router';
import { announceError } from '../insight/query-errors';
import { isPlainRead } from '../sql/read-check';
import type { Insert, Modification } from '../sql/statement';
import { insertCall, modificationCall } from './call-statements';
import type { Interceptor } from './interceptor';
import { Request } from './request';

/**
 * The site's `$wpdb`. It extends wpdb, or the class that another drop-in has installed, and adds no field of its own.
 * @php Vpdb\Proxy\TrackingDatabase
 */
export class TrackingDatabase extends ParentDatabase {
  override query(query: unknown): unknown {
    const request = Request.current;
    // A plugin may make another instance of our class, for another database.
    if (request === null || (request.db !== this && !request.isOnSiteConnection(this))) return super.query(query);
    const outer = request.running;
    // A parent may hand the query down its own layers by calling query() again.
    if (outer === query && !doing_filter('query')) return super.query(query);
    const known = request.interceptor;
    const isRead = typeof query === 'string' && isPlainRead(query) && (known === null || !known.isBusy());
    const interceptor = isRead ? null : request.intercept();
    interceptor?.enter(this, query);
    const previous = this.last_query;
    const count = this.num_queries;
    const log = request.db === this ? request.queryLog : null;
    const start = log === null ? 0 : hrtime(true);
    let result: unknown = false;
    let hasFailed: boolean;
    request.running = query;
    try {
      result = super.query(query);
      // A query that a filter has cancelled gives false too, and leaves the last one's error in place.
      hasFailed =
        result === false &&
        this.last_error !== '' &&
        (this.num_queries !== count || this.last_query !== previous || previous === query);
      if (log !== null && (result !== false || hasFailed)) log.add(start, hasFailed);
    } finally {
      request.running = outer;
      interceptor?.leave(result === false);
    }
    if (isRead) {
      const executed = this.last_query;
      if (executed !== query && result !== false && executed !== null && !isPlainRead(executed))
        request.intercept().noticeLate(executed);
      known?.afterRead();
    }
    if (hasFailed && request.db === this) announceError(request.recorder());
    return result;
  }

  override insert(table: unknown, data: unknown, format: unknown = null): unknown {
    const interceptor = expect(this, insertCall(table, data, format, false));
    try {
      return super.insert(table, data, format);
    } finally {
      interceptor?.expect(null);
    }
  }

  override replace(table: unknown, data: unknown, format: unknown = null): unknown {
    const interceptor = expect(this, insertCall(table, data, format, true));
    try {
      return super.replace(table, data, format);
    } finally {
      interceptor?.expect(null);
    }
  }

  override update(table: unknown, data: unknown, where: unknown, format: unknown = null, where_format: unknown = null): unknown {
    const interceptor = expect(this, is_array(data) ? modificationCall(table, data, where, where_format) : null);
    try {
      return super.update(table, data, where, format, where_format);
    } finally {
      interceptor?.expect(null);
    }
  }

  override delete(table: unknown, where: unknown, where_format: unknown = null): unknown {
    const interceptor = expect(this, modificationCall(table, null, where, where_format));
    try {
      return super.delete(table, where, where_format);
    } finally {
      interceptor?.expect(null);
    }
  }

  override select(db: unknown, dbh: unknown = null): unknown {
    const request = Request.current;
    // A router selects the database on each connection that it opens.
    const isSwitch = db !== this.dbname && (dbh === null || Router.of(this) === null);
    if (request !== null && isSwitch && request.isOnSiteConnection(this)) request.recorder().session.customise();
    return dbh === null ? super.select(db) : super.select(db, dbh);
  }

  /** Names the same callers as it would without vpdb, for SAVEQUERIES and the error log. */
  override get_caller(): unknown {
    const callers = super.get_caller();
    if (typeof callers !== 'string') return callers;
    return callers
      .split(', ')
      .filter((caller) => !caller.startsWith('Vpdb\\'))
      .join(', ');
  }

  __destruct(): void {
    // A parent's destructor runs on the parent's own object (see Successor), and must not run twice.
  }
}

function expect(db: wpdb, statement: Insert | Modification | null): Interceptor | null {
  const request = Request.current;
  if (request === null || request.db !== db || statement === null) return null;
  const interceptor = request.intercept();
  interceptor.expect(statement);
  return interceptor;
}
