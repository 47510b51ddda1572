import type { Turn } from '../capture/turn';
import { reportFault } from '../history/faults';
import type { Session } from '../history/session';
import { logFault, messageOf } from '../platform/errors';
import { finishUp } from './aftermath';
import { Difference } from './difference';
import { dropIntent, type Intent, readIntent } from './intent';
import { ParsedBlobs } from './parsed-blobs';
import { TouchedRows } from './touched-rows';
import { Transaction, withoutForeignKeys } from './transaction';

/** Finishes the change that a killed process has left half done, or forgets one of which nothing was written. */
export function resumeApplying(turn: Turn): void {
  if (did_action('init') === 0)
    throw new Error('An interrupted undo, rollback or pull waits for a request that loads all of WordPress');
  if (function_exists('set_time_limit')) quietly(set_time_limit(0));
  awaitLastCommit(turn);
  const session = turn.committer.session();
  const tracker = session.tracker;
  const intent = readIntent(tracker.store);
  try {
    if (intent !== null && !session.isSnapshotting()) finish(session, intent);
  } catch (error) {
    if (intent !== null) takeBack(turn, intent);
    const fault = new Error(`An interrupted undo, rollback or pull could not be finished: ${messageOf(error)}`);
    reportFault(() => session.data.connection, session.data.catalog.basePrefix, fault, true);
  }
  dropIntent(tracker.store);
  turn.committer.abandon();
}

/** After a failed write. Tables without transactions get their old rows back, and are compared with history again. */
export function takeBack(turn: Turn, intent: Intent): void {
  turn.committer.abandon();
  const session = turn.committer.session();
  // Once the ledger names the commit, the only way is forward.
  if (session.heads.applied() !== intent.from) return;
  dropIntent(session.tracker.store);
  if (intent.isAtomic) return;
  const forward = differenceOf(session, intent);
  session.queue.add(forward.tables(), false);
  session.saveQueue();
  session.ledger.commit();
  const backward = new Difference(forward.objects, forward.parsed, forward.catalog, forward.target, forward.base);
  const transaction = new Transaction(session, backward, new TouchedRows(true), null);
  try {
    withoutForeignKeys(session, () => transaction.writeRows(new Set<string>(), false));
    session.ledger.commit();
  } finally {
    turn.committer.abandon();
    wp_cache_flush();
  }
}

/** The server may still be carrying out the killed process's COMMIT. */
function awaitLastCommit(turn: Turn): void {
  const session = turn.committer.session();
  if (session.tracker.connections.isSqlite()) return;
  session.data.connection.select(`SELECT name FROM ${session.ledger.table('vpdb_state')} FOR UPDATE`);
  turn.committer.abandon();
}

function finish(session: Session, intent: Intent): void {
  const isWritten = session.heads.applied() !== intent.from;
  if (!isWritten && intent.isAtomic) return;
  const difference = differenceOf(session, intent);
  const touched = new TouchedRows(true);
  if (!isWritten) {
    const transaction = new Transaction(session, difference, touched, null);
    withoutForeignKeys(session, () => transaction.writeRows(new Set<string>(), false));
    transaction.publish(intent);
  }
  for (const fault of finishUp(session, difference, touched)) logFault(fault);
}

function differenceOf(session: Session, intent: Intent): Difference {
  const repository = session.heads.repository;
  const base = repository.readCommit(intent.from).tree;
  return new Difference(repository.objects, new ParsedBlobs(), session.data.catalog, base, intent.target);
}
