import type { Recorder } from '../../capture/recorder';
import { Ledger } from '../../database/ledger';
import { TreeEditor } from '../../git/tree-editor';
import { mendCopy, suspectCopies } from '../../history/checkout-repair';
import { APPLIED } from '../../history/heads';
import { expectedFiles } from '../../reports/snapshot-progress';
import { Verification } from '../../reports/verification';
import { recordVerification } from '../../reports/verification-record';
import { Store } from '../../store/store';
import { catchUp } from '../catch-up';
import { type Command, DONE, DRY_RUN, FAILED, FORMAT } from '../command';
import type { Invocation } from '../invocation';
import type { Cell } from '../tables';
import { counted } from '../wording';

interface Drift {
  readonly count: number;
  readonly tables: ReadonlySet<string>;
  readonly files: number;
}

const MOST_LISTED = 10000;
const COPIES_PER_TURN = 1000;

export const verifyCommand: Command = {
  name: 'verify',
  summary: 'Compare the database with history, and list what differs.',
  details: 'It exits with 1 if something differs. Writes that are about to be committed, and delayed ones, do not count.',
  options: [{ name: 'fix', help: "Commit the differences, and mend the store's readable files." }, DRY_RUN, FORMAT],
  onlyReports: true,
  needsHistory: true,
  run: (call) => (call.has('fix') && !call.isDryRun() ? fix(call) : verify(call)),
};

function verify(call: Invocation): number {
  const recorder = call.recorder();
  if (!hasSnapshot(recorder)) throw new Error(`History has no complete snapshot of this database yet. Run: ${call.program} init`);
  const drift = listDifferences(call);
  recordVerification(recorder.tracker().store, drift.count);
  if (drift.count === 0) call.console.line(`The database and history agree (${counted(drift.files, 'row')} compared).`);
  else
    call.console.line(`${counted(drift.count, 'difference')}. To commit what the database holds: ${call.program} verify --fix`);
  return drift.count === 0 ? DONE : FAILED;
}

function fix(call: Invocation): number {
  const recorder = call.recorder();
  catchUp(recorder, call.console);
  const drift = listDifferences(call);
  if (drift.count > 0) {
    recorder.exclusively((turn) => {
      const session = turn.committer.session();
      if (session.isSnapshotting()) return;
      session.queue.add(
        session.allTables().filter((table) => drift.tables.has(table.name)),
        false,
      );
      session.saveQueue();
      session.ledger.commit();
    });
    catchUp(recorder, call.console);
  }
  const mended = mendCopies(recorder);
  recorder.exclusively((turn) => turn.clearFault());
  recordVerification(recorder.tracker().store, 0);
  call.console.line(drift.count === 0 ? 'The database and history agree.' : `Committed ${counted(drift.count, 'difference')}.`);
  if (mended > 0) call.console.line(`Mended ${counted(mended, 'readable file')} in the store.`);
  return DONE;
}

function hasSnapshot(recorder: Recorder): boolean {
  if ((Store.find()?.repository().refs.read(APPLIED) ?? null) === null) return false;
  const ledger = Ledger.read(recorder.connections.site(), recorder.tracker().catalog().basePrefix);
  return ledger !== null && ledger.get('stage') === '';
}

function listDifferences(call: Invocation): Drift {
  const recorder = call.recorder();
  const tracker = recorder.tracker();
  const verification = new Verification(recorder);
  const total = expectedFiles(recorder.connections.site(), tracker.catalog(), tracker.schema);
  const progress = call.console.progress('Comparing');
  const rows: (readonly Cell[])[] = [];
  const tables = new Set<string>();
  let count = 0;
  for (const difference of verification.differences(() => progress.update(verification.comparedFiles(), total))) {
    count++;
    tables.add(difference.table);
    if (count <= MOST_LISTED) rows.push([difference.table, difference.key, difference.problem, difference.path]);
  }
  progress.finish();
  call.console.table(['table', 'key', 'problem', 'path'], rows);
  if (count > MOST_LISTED) call.console.warn(`Only the first ${MOST_LISTED} differences are listed.`);
  return { count, tables, files: verification.comparedFiles() };
}

function mendCopies(recorder: Recorder): number {
  let mended = 0;
  let paths: string[] = [];
  for (const path of suspectCopies(recorder.tracker())) {
    paths.push(path);
    if (paths.length < COPIES_PER_TURN) continue;
    mended += mendInTurn(recorder, [...paths]);
    paths = [];
  }
  return mended + mendInTurn(recorder, [...paths]);
}

function mendInTurn(recorder: Recorder, paths: readonly string[]): number {
  return recorder.exclusively((turn) => {
    const heads = turn.committer.session().heads;
    const tree = new TreeEditor(heads.repository.objects, heads.tree());
    return paths.filter((path) => mendCopy(recorder.tracker().store, tree, path)).length;
  });
}
