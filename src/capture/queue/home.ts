import type { Connection } from '../../database/connection';
import { Ledger } from '../../database/ledger';
import { NamedLock } from '../../database/named-lock';
import { basePrefix, type Tracker } from '../../history/tracker';
import { switchSetting } from '../../platform/settings';
import { checkFormat } from '../../store/store';

export class NotHomeError extends Error {
  constructor(readonly home: string) {
    super(`This site's history is kept on another server: ${home}. This one only queues its changes.`);
  }
}

/** Whether several web servers share the database and no disk. SQLite is a file, so it has no such mode. */
export function usesQueue(tracker: Tracker): boolean {
  return switchSetting('VP_QUEUE', false) && !tracker.connections.isSqlite();
}

/** Whoever reads rows for history holds this lock, on any server. */
export function lockDatabase(tracker: Tracker, connection: Connection, waitMilliseconds: number): NamedLock | null {
  return NamedLock.acquire(connection, `${basePrefix(tracker.db)} history`, waitMilliseconds);
}

/** The server that keeps the history, unless it is this one. The first to make a commit becomes that server. */
export function otherHome(tracker: Tracker, ledger: Ledger | null): string | null {
  if (ledger === null || !usesQueue(tracker) || ledger.get('home') === thisServer()) return null;
  const latest = ledger.get('stage') === '' ? ledger.get('commit') : ledger.get('stage');
  // A container keeps its disk under a new host name.
  if (latest === '' || tracker.store.repository().objects.has(latest)) return null;
  return ledger.get('home') === '' ? 'the one that tracked the site before VP_QUEUE was set' : ledger.get('home');
}

/** It needs the database's lock. With `takesOver`, history goes on from whatever this server's store holds. */
export function claimHome(tracker: Tracker, connection: Connection, takesOver: boolean): void {
  const ledger = Ledger.open(connection, basePrefix(tracker.db));
  checkFormat('The database', ledger.get('format'));
  const home = takesOver ? null : otherHome(tracker, ledger);
  if (home !== null) throw new NotHomeError(home);
  if (ledger.get('home') !== thisServer()) ledger.createTables();
  ledger.set('home', thisServer());
  ledger.commit();
}

function thisServer(): string {
  const host = gethostname();
  return `${host === false ? 'unknown' : host}:${ABSPATH}`;
}
