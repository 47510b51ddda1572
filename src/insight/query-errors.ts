import { aside, keepingFields } from '../capture/aside';
import type { Recorder } from '../capture/recorder';

const ERROR_HOOK = 'wpdb_query_error';

let isAnnouncing = false;

/** Fires the hook for the query that has just failed, unless it was a listener's own. */
export function announceError(recorder: Recorder): void {
  if (isAnnouncing) return;
  const db = recorder.db;
  const error = db.last_error;
  const query = db.last_query;
  const fire = (): void => do_action(ERROR_HOOK, error, query);
  isAnnouncing = true;
  try {
    if (has_filter(ERROR_HOOK) && canStepAside(recorder)) aside(recorder, fire);
    else keepingFields(db, fire);
  } finally {
    isAnnouncing = false;
  }
}

/** On another connection, listeners leave `mysqli_errno($wpdb->dbh)` alone. But they would wait there for the caller's locks. */
function canStepAside(recorder: Recorder): boolean {
  if (recorder.connections.isSqlite() || !recorder.session.isPlain()) return false;
  try {
    return recorder.connections.separate().handle !== recorder.db.dbh;
  } catch {
    return false;
  }
}
