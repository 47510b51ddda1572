import type { Recorder } from '../capture/recorder';
import { Ledger } from '../database/ledger';
import { basePrefix } from '../history/tracker';
import { textSetting } from '../platform/settings';

/** WordPress's sample configuration has the same short phrase, perhaps translated, in every one of them. */
const SHORTEST_SALT = 16;

/** The log's 32-byte key. It comes from wp-config.php, or failing that from the database, and is never in the store. */
export function logKey(recorder: () => Recorder): string {
  return hash_hmac('sha256', 'vpdb query log', textSetting('VP_QUERY_LOG_KEY') ?? siteSalts() ?? storedSecret(recorder()), true);
}

function siteSalts(): string | null {
  const key = textSetting('AUTH_KEY') ?? '';
  const salt = textSetting('AUTH_SALT') ?? '';
  return key !== salt && Math.min(key.length, salt.length) >= SHORTEST_SALT ? key + salt : null;
}

function storedSecret(recorder: Recorder): string {
  const connection = recorder.session.committer(false);
  if (connection === null) throw new Error('Cannot read the key of the query log while a transaction or table lock is open');
  const ledger = Ledger.open(connection, basePrefix(recorder.db));
  if (ledger.get('query-log-secret') === '') {
    ledger.set('query-log-secret', bin2hex(random_bytes(32)));
    ledger.commit();
  }
  return ledger.get('query-log-secret');
}
