import type { Turn } from '../capture/turn';
import { DatabaseError } from '../database/connection';
import { ChangedTableError } from '../entities/site-data';
import { isAncestor } from '../git/ancestry';
import type { CommitMessage } from '../history/commit-message';
import type { Session } from '../history/session';
import type { Origin } from '../history/work';
import { Deadline } from '../platform/deadline';
import { announce, finishUp } from './aftermath';
import { Difference } from './difference';
import { commitDrift, lockOrCommitDrift } from './drift';
import { type Inspection, inspect } from './inspection';
import { dropIntent, type Intent, saveIntent } from './intent';
import type { ParsedBlobs } from './parsed-blobs';
import type { Preview } from './preview';
import type { ProgressListener } from './progress';
import { takeBack } from './resume';
import { writeAddress } from './site-addresses';
import { TouchedRows } from './touched-rows';
import { Transaction, withoutForeignKeys } from './transaction';

export interface ApplyRequest {
  /** Gives the tree to arrive at. It is asked again whenever changes that history lacked have moved the applied commit. */
  readonly target: (session: Session, appliedTree: string) => string;
  readonly message: CommitMessage;
  readonly origin: Origin;
  /** Parents besides the applied commit. With any, there is a commit even if no file differs. */
  readonly parents: readonly string[];
  /** A commit that becomes the applied one itself, if it descends from that and the rows come out as its tree. */
  readonly fastForward: string | null;
  /** False for a tree from elsewhere, which may bring files only into folders that are tracked here. */
  readonly isOwnHistory: boolean;
  /** This user's account and role must stay. 0 for nobody. */
  readonly actingUserId: number;
  /** The files that have been read so far. */
  readonly parsed: ParsedBlobs;
  readonly onProgress: ProgressListener | null;
}

export interface Applied extends Preview {
  /** Null if nothing differed. */
  readonly commit: string | null;
  /** A sentence for each plugin's function that failed once the change was made. */
  readonly faults: readonly string[];
  /** The first 100 logins of users who have come without a usable password. */
  readonly lockedUsers: readonly string[];
  /** The first 100 titles of protected posts that need a new password. */
  readonly lockedPosts: readonly string[];
}

interface Plan {
  readonly session: Session;
  readonly wanted: string;
  readonly difference: Difference;
  readonly inspection: Inspection;
}

const MOST_ATTEMPTS = 10;

/** What `applyTree` would change. It throws the same refusals, and commits only what history lacked. */
export function previewTree(turn: Turn, request: ApplyRequest): Preview {
  return withFreshShapes(turn, () => plan(turn, request).inspection.preview);
}

/** Makes the database and the uploads equal to a tree, in one new commit. Throws a `RefusedError`, having written nothing. */
export function applyTree(turn: Turn, request: ApplyRequest): Applied {
  const created: string[] = [];
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const planned = withFreshShapes(turn, () => plan(turn, request));
    const missing = planned.inspection.missingTables;
    if (missing.size > 0 || planned.inspection.missingAddresses.size > 0) {
      createTables(turn, planned.session, planned.inspection);
      for (const name of missing.keys()) created.push(name);
      continue;
    }
    const applied = carryOut(turn, request, planned);
    if (applied !== null) return { ...applied, tables: created };
  }
  throw new Error('The rows that this would change keep being written by others. Try again later.');
}

function plan(turn: Turn, request: ApplyRequest): Plan {
  turn.catchUp(Deadline.never());
  const session = turn.committer.session();
  for (let attempt = 1; ; attempt++) {
    const base = session.heads.tree();
    if (base === null || session.isSnapshotting()) throw new Error('The first snapshot is not finished');
    const wanted = request.target(session, base);
    const difference = new Difference(session.heads.repository.objects, request.parsed, session.data.catalog, base, wanted);
    if (attempt < MOST_ATTEMPTS && commitDrift(session, difference, request.isOwnHistory)) continue;
    return { session, wanted, difference, inspection: inspect(session, difference, request) };
  }
}

/** What is remembered of the tables' columns may be out of date. */
function withFreshShapes<T>(turn: Turn, work: () => T): T {
  try {
    return work();
  } catch (error) {
    turn.committer.abandon();
    if (!(error instanceof ChangedTableError) && !(error instanceof DatabaseError)) throw error;
    turn.committer.session().tracker.schema.forget();
    turn.committer.abandon();
    return work();
  }
}

/** DDL ends a transaction, so it comes first. An empty table does no harm if the rest fails. */
function createTables(turn: Turn, session: Session, inspection: Inspection): void {
  try {
    withoutForeignKeys(session, () => {
      for (const sql of inspection.missingTables.values()) session.data.connection.execute(sql);
    });
    for (const [siteId, url] of inspection.missingAddresses) writeAddress(session.data, siteId, url);
  } finally {
    session.tracker.schema.forget();
    turn.committer.abandon();
  }
}

/** Null if others have written to the rows in the meantime. */
function carryOut(turn: Turn, request: ApplyRequest, planned: Plan): Applied | null {
  const session = planned.session;
  const difference = planned.difference;
  const tracker = session.tracker;
  const from = session.heads.applied() ?? '';
  const ahead = request.fastForward;
  const isAhead = ahead !== null && isAncestor(session.heads.repository, from, ahead);
  const intent: Intent = {
    from,
    target: planned.wanted,
    message: request.message,
    origin: request.origin,
    parents: ahead === null || isAhead || request.parents.includes(ahead) ? request.parents : [...request.parents, ahead],
    fastForward: isAhead ? ahead : null,
    isAtomic: isAtomic(session, difference),
  };
  announce(session.data, difference, 'before');
  if (lockOrCommitDrift(session, difference, tracker.connections.isSqlite())) return null;
  saveIntent(tracker.store, intent);
  tracker.alarm.ringNow();
  const touched = new TouchedRows(false);
  let commit: string | null;
  try {
    const transaction = new Transaction(session, difference, touched, request.onProgress);
    withoutForeignKeys(session, () => transaction.writeRows(planned.inspection.dangling, intent.isAtomic));
    commit = transaction.publish(intent);
  } catch (error) {
    takeBack(turn, intent);
    throw error;
  }
  const faults = finishUp(session, difference, touched);
  dropIntent(tracker.store);
  // The site's plugins and tables may be others now.
  turn.committer.abandon();
  return {
    ...planned.inspection.preview,
    faults,
    commit,
    lockedUsers: touched.lockedUsers(),
    lockedPosts: touched.lockedPosts(),
  };
}

function isAtomic(session: Session, difference: Difference): boolean {
  for (const owner of difference.tables()) {
    // Counts are written to these.
    const counted = ['posts', 'term_taxonomy'];
    for (const table of [...session.data.catalog.tablesOfFiles(owner), ...counted]) {
      if (!(session.data.shape(owner.prefix + table)?.isTransactional ?? true)) return false;
    }
  }
  return true;
}
