import { quoteName } from '../database/connection';
import type { EntityKey, EntityTable } from '../entities/entity-table';
import { Referrers } from '../entities/referrers';
import type { SiteData } from '../entities/site-data';
import { describe, ownAction } from '../history/describe';
import { detectActions } from '../history/detect-actions';
import type { Recording } from '../history/recording';
import type { Session } from '../history/session';
import { OWN_ORIGIN } from '../history/work';
import type { Difference } from './difference';
import { keysOf, leavingIds } from './row-keys';
import { SiteFiles } from './site-files';

const BATCHES_PER_TREE_WRITE = 20;

/** Commits what history lacks of the rows and files that the difference touches. True if there was any. */
export function commitDrift(session: Session, difference: Difference, isOwnHistory: boolean): boolean {
  const recording = session.record();
  const referrers = new Referrers(session.data, session.ledger);
  let batches = 0;
  for (const table of difference.tables()) {
    for (const batch of difference.blobs(table)) {
      recording.refresh(keysOf(session.data, recording.identities, difference, table, batch.changes), null);
      const leaving = leavingIds(recording.identities, table, batch.changes);
      recording.refresh([...referrers.indexed(table, leaving), ...referrers.throughColumns(table, leaving)], null);
      batches++;
      if (batches % BATCHES_PER_TREE_WRITE === 0) recording.draft.tree.write();
    }
  }
  const files = new SiteFiles(session.tracker.store, difference);
  for (const change of difference.files()) {
    if (files.check(change, isOwnHistory)) files.record(change, recording.draft.tree);
  }
  if (recording.hasChanges()) return publish(recording);
  recording.finish();
  return false;
}

/**
 * Begins the transaction, and keeps others from writing the affected rows until it ends. If they have done so since
 * `commitDrift`, it ends the transaction with a commit of that instead, and gives true.
 */
export function lockOrCommitDrift(session: Session, difference: Difference, isSqlite: boolean): boolean {
  const recording = session.record();
  const data = session.data;
  const locks: string[] = [];
  const existing = new Set<string>();
  // All locks come before the first plain read, which fixes what the transaction sees.
  for (const table of difference.tables()) {
    for (const batch of difference.blobs(table)) {
      const keys = keysOf(data, recording.identities, difference, table, batch.changes);
      if (keys.length > 0) existing.add(batch.changes[0]?.path ?? '');
      for (const sql of isSqlite ? [] : lockingReads(data, table, keys)) locks.push(sql);
    }
  }
  session.ledger.begin();
  for (const sql of locks) data.connection.select(sql);
  for (const table of difference.tables()) {
    for (const batch of difference.blobs(table)) {
      if (!existing.has(batch.changes[0]?.path ?? '')) continue;
      recording.refresh(keysOf(data, recording.identities, difference, table, batch.changes), null);
    }
    recording.draft.tree.write();
  }
  return recording.hasChanges() && publish(recording);
}

function lockingReads(data: SiteData, table: EntityTable, keys: readonly EntityKey[]): readonly string[] {
  const layout = data.layout(table);
  if (layout === null || keys.length === 0) return [];
  const values = keys.map((key) => key.key);
  return [layout, ...data.children(table)].map((item) => {
    const column = item.table.name === table.name ? table.rules.keyColumn : (item.table.rules.parentColumn ?? '');
    return `SELECT COUNT(*) FROM ${quoteName(item.table.name)} WHERE ${data.isIn(item.shape, column, values)} FOR UPDATE`;
  });
}

function publish(recording: Recording): boolean {
  const actions = [ownAction('reconcile', ''), ...detectActions(recording, recording.draft.changes())];
  recording.publish(OWN_ORIGIN, describe(recording.data.catalog.definitions, actions, recording.draft.undescribedFiles()), []);
  return true;
}
