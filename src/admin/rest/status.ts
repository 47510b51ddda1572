import { readStatus } from '../../reports/status';
import { currentRecorder } from '../site-history';
import { DATE_FORMAT } from './commits';

/** Without the store's path, whose name is its protection. */
export function showStatus(): WP_REST_Response {
  const status = readStatus(currentRecorder());
  const store = status.store;
  const verified = status.lastVerification;
  const recovery = status.recovery;
  return new WP_REST_Response({
    version: status.version,
    state: status.state,
    environment: status.environment,
    head: store?.head ?? null,
    store: store === null ? null : { bytes: store.bytes, files: store.files },
    waiting_commits: store?.waitingCommits ?? 0,
    snapshot: status.snapshot,
    last_verification:
      verified === null ? null : { date_gmt: gmdate(DATE_FORMAT, verified.time), differences: verified.differences },
    uncovered_tables: status.uncoveredTables,
    definition_errors: status.definitionErrors.map((problem) => ({
      path: problem.path,
      line: problem.line,
      message: problem.message,
    })),
    delayed_keys: status.delayedKeys,
    fault: status.fault,
    recovery: recovery === null ? null : { date_gmt: gmdate(DATE_FORMAT, recovery.time), message: recovery.message },
  });
}
