import { Journal } from '../capture/journal';
import { QueuedRequest } from '../capture/queue/queued-request';
import type { Recorder } from '../capture/recorder';
import { type Connection, selectValues } from '../database/connection';
import { Ledger } from '../database/ledger';
import type { Problem } from '../definitions/problem';
import { matchesWildcard } from '../definitions/wildcard';
import type { Catalog } from '../entities/catalog';
import { walkCommits } from '../git/ancestry';
import { repositorySize } from '../git/repository-size';
import { DelayedFiles } from '../history/delayed-files';
import { environmentName } from '../history/describe';
import { FloodControl } from '../history/flood-control';
import { APPLIED, MAIN } from '../history/heads';
import { UnsafeDefinitionsError } from '../history/session';
import { SweepQueue } from '../history/sweep-queue';
import { basePrefix, type Tracker } from '../history/tracker';
import { messageOf } from '../platform/errors';
import { switchSetting } from '../platform/settings';
import { Store } from '../store/store';
import { historyElsewhere } from './history-home';
import { lastRecovery, type Recovery } from './recovery';
import { expectedFiles } from './snapshot-progress';
import { lastVerification, type VerificationRecord } from './verification-record';

export interface RepositoryStatus {
  readonly path: string;
  /** Of the Git repository, without the readable copies. */
  readonly bytes: number;
  readonly files: number;
  /** The commit that the database reflects. */
  readonly head: string | null;
  /** Pushed to `main`, and waiting for `apply-changes`. */
  readonly waitingCommits: number;
  /** Of requests that are still running, or that ended before their commit. */
  readonly pendingJournals: number;
  /** Each is `<entity> <name>`: visitors or cron rewrite it so often that its changes are committed hourly. */
  readonly floodingKeys: readonly string[];
}

export interface Coverage {
  /** Tables with the site's prefix that no definition describes. */
  readonly uncoveredTables: readonly string[];
  readonly definitionErrors: readonly Problem[];
  /** Each is `<table> <key>`: a frequently written file whose change waits for a later commit. */
  readonly delayedKeys: readonly string[];
}

export interface Status extends Coverage {
  readonly version: string;
  readonly state: 'disabled' | 'not started' | 'snapshotting' | 'tracking' | 'queueing';
  /** With several servers, the one that keeps the history, unless that is this one. */
  readonly historyServer: string | null;
  /** With several servers, the requests that wait for their commit. */
  readonly queuedRequests: number | null;
  readonly environment: string;
  /** Null before the first use. */
  readonly store: RepositoryStatus | null;
  /** Null unless a snapshot is under way. The total is an estimate. */
  readonly snapshot: { readonly done: number; readonly total: number } | null;
  /** Tables that wait to be compared as a whole. */
  readonly queuedTables: readonly string[];
  readonly lastVerification: VerificationRecord | null;
  /** Statements that could not be analysed, so that their tables were compared. */
  readonly reconciledStatements: number;
  /** The last fault, until a write has gone into history again. */
  readonly fault: string | null;
  readonly recovery: Recovery | null;
}

const OWN_TABLE = /^vpdb_/;
const NO_COVERAGE: Coverage = { uncoveredTables: [], definitionErrors: [], delayedKeys: [] };

/** Takes no lock and commits nothing. Without a recorder, vpdb is disabled. What fails on the way is given as `fault`. */
export function readStatus(recorder: Recorder | null): Status {
  const found = Store.find();
  const store = found !== null && is_dir(found.gitDir()) ? found : null;
  let repository: RepositoryStatus | null = null;
  let ledger: Ledger | null = null;
  let coverage = NO_COVERAGE;
  let total = 0;
  let historyServer: string | null = null;
  let queuedRequests: number | null = null;
  let fault: string | null = null;
  try {
    const connection = recorder === null ? null : (recorder.session.committer(false) ?? recorder.connections.site());
    if (recorder !== null && connection !== null) ledger = Ledger.read(connection, basePrefix(recorder.db));
    if (recorder !== null && connection !== null && ledger !== null && switchSetting('VP_QUEUE', false)) {
      historyServer = historyElsewhere(recorder);
      queuedRequests = QueuedRequest.count(connection, basePrefix(recorder.db));
    }
    if (store !== null) repository = readRepository(store);
    if (recorder !== null && connection !== null && store !== null) {
      const tracker = recorder.tracker();
      coverage = readCoverage(tracker, connection);
      if (tracker.definitions().unsafe) fault = new UnsafeDefinitionsError().message;
      if (textOf(ledger, 'stage') !== null) total = expectedFiles(connection, tracker.catalog(), tracker.schema);
    }
  } catch (error) {
    fault = messageOf(error);
  }
  const isSnapshotting = textOf(ledger, 'stage') !== null;
  const done = ledger?.getNumber('progress') ?? 0;
  const queued = isSnapshotting
    ? []
    : SweepQueue.parse(textOf(ledger, 'sweeps') ?? '')
        .remaining()
        .map((job) => job.table);
  let state: Status['state'] = (repository?.head ?? null) === null ? 'not started' : 'tracking';
  if (isSnapshotting) state = 'snapshotting';
  if (historyServer !== null) state = 'queueing';
  return {
    version: VPDB_VERSION,
    state: recorder === null ? 'disabled' : state,
    environment: environmentName(),
    historyServer,
    queuedRequests,
    store: repository,
    snapshot: isSnapshotting ? { done, total: Math.max(done, total) } : null,
    queuedTables: [...new Set(queued)],
    lastVerification: store === null ? null : lastVerification(store, ledger),
    reconciledStatements: ledger?.getNumber('reconciled') ?? 0,
    uncoveredTables: coverage.uncoveredTables,
    definitionErrors: coverage.definitionErrors,
    delayedKeys: coverage.delayedKeys,
    fault: fault ?? textOf(ledger, 'fault') ?? textOf(ledger, 'oversized'),
    recovery: lastRecovery(ledger),
  };
}

function readRepository(store: Store): RepositoryStatus {
  const repository = store.repository();
  // In this order, a commit that lands in between does not look like a pushed one.
  const main = repository.refs.read(MAIN);
  const head = repository.refs.read(APPLIED) ?? main;
  let waitingCommits = 0;
  if (main !== null && main !== head) {
    for (const walked of walkCommits(repository, main, head)) waitingCommits += walked.id === head ? 0 : 1;
  }
  const size = repositorySize(repository);
  return {
    path: store.path,
    bytes: size.bytes,
    files: size.files,
    head,
    waitingCommits,
    pendingJournals: Journal.count(store),
    floodingKeys: new FloodControl(store).floodingKeys(),
  };
}

function readCoverage(tracker: Tracker, connection: Connection): Coverage {
  const catalog = tracker.catalog();
  const prefix = catalog.basePrefix;
  const listing = tracker.connections.isSqlite() ? "SELECT name FROM sqlite_master WHERE type = 'table'" : 'SHOW TABLES';
  const tables = selectValues(connection, listing).filter((name) => name.startsWith(prefix));
  return {
    uncoveredTables: tables.filter((name) => catalog.tracked(name) === null && !isLeftOut(catalog, name)).sort(),
    definitionErrors: tracker.definitions().problems,
    delayedKeys: new DelayedFiles(tracker.store)
      .dueBy(catalog, PHP_INT_MAX)
      .map((file) => `${file.table.name} ${file.key}`)
      .sort(),
  };
}

function isLeftOut(catalog: Catalog, table: string): boolean {
  const scope = table.slice(catalog.basePrefix.length);
  const name = catalog.isNetwork ? scope.replace(/^\d+_/, '') : scope;
  return OWN_TABLE.test(scope) || catalog.definitions.ignoredTables.some((pattern) => matchesWildcard(pattern, name));
}

function textOf(ledger: Ledger | null, name: string): string | null {
  const text = ledger?.get(name) ?? '';
  return text === '' ? null : text;
}
