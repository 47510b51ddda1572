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
    if (request === null || request.db !== this) return super.query(query);
    const known = request.interceptor;
    if (typeof query === 'string' && isPlainRead(query) && (known === null || !known.isBusy())) {
      const rows = super.query(query);
      const executed = this.last_query;
      if (executed !== query && rows !== false && executed !== null && !isPlainRead(executed))
        request.intercept().noticeLate(executed);
      if (known !== null) known.afterStatement();
      return rows;
    }
    const interceptor = request.intercept();
    let result: unknown = false;
    interceptor.enter(query);
    try {
      result = super.query(query);
    } finally {
      interceptor.leave(result === false);
    }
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
    if (request !== null && request.db === this && db !== this.dbname) request.recorder().session.customise();
    return super.select(db, dbh);
  }
}

function expect(db: wpdb, statement: Insert | Modification | null): Interceptor | null {
  const request = Request.current;
  if (request === null || request.db !== db || statement === null) return null;
  const interceptor = request.intercept();
  interceptor.expect(statement);
  return interceptor;
}
