import { switchSetting } from '../platform/settings';
import type { Recorder } from './recorder';
import { SiteSession } from './site-session';

/**
 * Runs plugins' code in the middle of the site's own work. It gets another connection, and wpdb's fields are put
 * back, so that the caller finds everything as its statement left it: LAST_INSERT_ID() and ROW_COUNT() too.
 */
export function aside(recorder: Recorder, work: () => void): void {
  const db = recorder.db;
  const connections = recorder.connections;
  if (connections.isSqlite()) {
    keepingFields(db, work);
    return;
  }
  const session = recorder.session;
  const takeBack = connections.lendSeparate();
  recorder.session = new SiteSession(connections, connections.databaseName());
  try {
    keepingFields(db, work);
  } finally {
    if (!recorder.session.isPlain()) connections.closeOwn();
    takeBack();
    recorder.session = session;
  }
}

/** Puts wpdb's fields back after work that may run queries. */
export function keepingFields(db: wpdb, work: () => void): void {
  const saved = {
    result: db.result,
    insertId: db.insert_id,
    rowsAffected: db.rows_affected,
    rows: db.num_rows,
    queries: db.num_queries,
    error: db.last_error,
    query: db.last_query,
    lastResult: db.last_result,
    call: db.func_call,
  };
  // Or the next query would free it.
  db.result = null;
  try {
    work();
  } finally {
    db.result = saved.result;
    db.col_info = null;
    db.insert_id = saved.insertId;
    db.rows_affected = saved.rowsAffected;
    db.num_rows = saved.rows;
    // Query Monitor finds a query in `$wpdb->queries` by its number.
    if (!switchSetting('SAVEQUERIES', false)) db.num_queries = saved.queries;
    db.last_error = saved.error;
    db.last_query = saved.query;
    db.last_result = saved.lastResult;
    db.func_call = saved.call;
  }
}
