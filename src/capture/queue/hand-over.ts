import type { Connection } from '../../database/connection';
import { Ledger } from '../../database/ledger';
import { renderWithoutRepository } from '../../history/rendered-files';
import { readSites } from '../../history/session';
import type { Tracker } from '../../history/tracker';
import type { Work } from '../../history/work';
import { scopeOf, sitesOf } from '../../history/work-scope';
import { checkFormat } from '../../store/store';
import { lockDatabase } from './home';
import type { QueuedRequest } from './queued-request';

const MOST_FILES = 2000;
/** How long a server trusts what it knows of the tables, which another server may have altered. */
const SCHEMA_SECONDS = 60;

/**
 * Adds a finished request's files to its queue entry, so that its commit shows what it did however late it is made.
 * Where that is not possible the entry keeps only its notes, and its files are read when it is drained.
 */
export function handOver(
  tracker: Tracker,
  connection: Connection,
  work: Work,
  entry: QueuedRequest,
  waitMilliseconds: number,
): void {
  const notes = work.notes();
  expireSchema(tracker);
  if (notes.some((note) => note.kind === 'table' || note.kind === 'schema')) return;
  const lock = lockDatabase(tracker, connection, waitMilliseconds);
  if (lock === null) return;
  let ledger: Ledger | null = null;
  try {
    const data = readSites(tracker, connection, sitesOf(tracker.catalog(), notes));
    ledger = Ledger.open(connection, data.catalog.basePrefix);
    checkFormat('The database', ledger.get('format'));
    const files = scopeOf(data, notes, false).files;
    if (ledger.get('commit') === '' || ledger.get('stage') !== '' || files.length > MOST_FILES) return;
    const rendered = renderWithoutRepository(data, ledger, files);
    entry.finish(ledger, work.add({ kind: 'rendered', table: '', text: serialize(rendered) }));
    ledger.commit();
  } catch (error) {
    tracker.schema.forget();
    throw error;
  } finally {
    if (ledger !== null) ledger.rollBack();
    lock.release();
  }
}

function expireSchema(tracker: Tracker): void {
  const marker = tracker.store.workFile('schema-read');
  const readAt = quietly(filemtime(marker));
  if (readAt !== false && readAt > time() - SCHEMA_SECONDS) return;
  tracker.schema.forget();
  quietly(touch(marker));
}
