import type { Recorder } from '../capture/recorder';
import { needsPacking, packLoose } from '../git/packing';
import { Deadline } from '../platform/deadline';
import { expectedFiles } from '../reports/snapshot-progress';
import type { Console } from './console';

const SLICE_MILLISECONDS = 1500;
/** Longer than the pauses of a request that waits for the lock, so that it gets its turn. */
const PAUSE_MICROSECONDS = 20000;

/** Finishes the snapshot, abandoned journals and queued comparisons, and releases the store's lock between slices. */
export function catchUp(recorder: Recorder, output: Console): void {
  const progress = output.progress('Reading the database');
  let total = 0;
  for (;;) {
    const knownTotal = total;
    const slice = recorder.exclusively((turn) => {
      const isDone = turn.catchUp(Deadline.inMilliseconds(SLICE_MILLISECONDS));
      const session = turn.committer.session();
      const isCounted = !isDone && session.isSnapshotting();
      const data = session.data;
      return {
        isDone,
        files: isCounted ? session.ledger.getNumber('progress') : 0,
        total: isCounted && knownTotal === 0 ? expectedFiles(data.connection, data.catalog, session.tracker.schema) : knownTotal,
      };
    });
    gc_collect_cycles();
    const repository = recorder.tracker().store.repository();
    if (needsPacking(repository)) packLoose(repository, Deadline.inMilliseconds(SLICE_MILLISECONDS));
    if (slice.isDone) break;
    total = slice.total;
    if (total > 0) progress.update(slice.files, total);
    usleep(PAUSE_MICROSECONDS);
  }
  progress.finish();
}
