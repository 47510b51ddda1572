import type { Applied } from '../../apply/apply-tree';
import type { TreeConflict } from '../../apply/merge-trees';
import { BrokenReferenceError, ConflictError, InvalidCommitError, RefusedError } from '../../apply/refusals';
import type { Revert } from '../../apply/revert';
import { Rollback } from '../../apply/rollback';
import { Undo } from '../../apply/undo';
import { resolveCommit } from '../../reports/resolve-commit';
import { revertOptions } from '../scope';
import { currentRecorder } from '../site-history';
import { shownValue } from './commits';
import { isSwitchedOn, requestedSite, textParameter, textsParameter } from './parameters';

export function undo(request: WP_REST_Request): WP_REST_Response | WP_Error {
  const commits = [...textsParameter(request, 'commits').values()].map((name) => commitId(name));
  const options = revertOptions(requestedSite(request), textsParameter(request, 'choices'), textParameter(request, 'prefer'));
  return carryOut(new Undo(currentRecorder(), commits, options), isSwitchedOn(request, 'dry_run'));
}

export function rollBack(request: WP_REST_Request): WP_REST_Response | WP_Error {
  const options = revertOptions(requestedSite(request), new Map<string, string>(), '');
  const rollback = new Rollback(currentRecorder(), commitId(textParameter(request, 'commit')), options);
  return carryOut(rollback, isSwitchedOn(request, 'dry_run'));
}

function commitId(name: string): string {
  return resolveCommit(currentRecorder().tracker().store.repository(), name);
}

function carryOut(revert: Revert, isDryRun: boolean): WP_REST_Response | WP_Error {
  try {
    const applied: Applied = isDryRun
      ? { ...revert.preview(), commit: null, faults: [], lockedUsers: [], lockedPosts: [] }
      : revert.run();
    return new WP_REST_Response({
      commit: applied.commit,
      dry_run: isDryRun,
      total: applied.total,
      changes: applied.changes.map((change) => ({
        kind: change.kind,
        file: change.file,
        entity: change.entity,
        site: change.entity === 'file' ? null : change.siteId,
        id: change.id,
        title: change.title,
        fields: change.fields,
      })),
      tables: applied.tables,
      warnings: [...applied.warnings, ...applied.faults],
      locked_users: applied.lockedUsers,
      locked_posts: applied.lockedPosts,
    });
  } catch (error) {
    if (error instanceof RefusedError) return refusal(error);
    throw error;
  }
}

function refusal(error: RefusedError): WP_Error {
  if (error instanceof ConflictError) {
    return new WP_Error('vpdb_conflict', error.message, {
      status: 409,
      conflicts: error.conflicts.map((item) => conflictItem(item)),
    });
  }
  if (error instanceof BrokenReferenceError) {
    return new WP_Error('vpdb_broken_references', error.message, {
      status: 409,
      references: error.references,
      total: error.total,
    });
  }
  if (error instanceof InvalidCommitError) return new WP_Error('vpdb_invalid_commit', error.message, { status: 400 });
  return new WP_Error('vpdb_refused', error.message, { status: 409 });
}

function conflictItem(conflict: TreeConflict): unknown {
  return {
    id: conflict.id,
    file: conflict.file,
    entity: conflict.entity,
    entity_id: conflict.entityId,
    title: conflict.title,
    field: conflict.field,
    path: conflict.path,
    ours: shownValue(conflict.ours),
    theirs: shownValue(conflict.theirs),
  };
}
