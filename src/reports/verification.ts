import type { Recorder } from '../capture/recorder';
import type { Connection } from '../database/connection';
import { Ledger } from '../database/ledger';
import { type EntityTable, MAIN_SITE } from '../entities/entity-table';
import type { SiteData } from '../entities/site-data';
import type { Repository } from '../git/repository';
import { TreeEditor } from '../git/tree-editor';
import { allFileTables } from '../history/coverage';
import { DelayedFiles } from '../history/delayed-files';
import { APPLIED } from '../history/heads';
import { readSites } from '../history/session';
import { SweepQueue } from '../history/sweep-queue';
import type { Position } from '../history/table-walk';
import type { Tracker } from '../history/tracker';
import { type Difference, type Findings, Verifier } from '../history/verify';
import { WritesUnderWay } from './writes-under-way';

const PHASES: readonly ('keys' | 'files')[] = ['keys', 'files'];
/** Lets a request that waits for the lock have it. */
const PAUSE_MICROSECONDS = 4000;

/**
 * Compares the tracked tables with history while the site goes on. It changes neither, and takes the store's lock only
 * to look again at a step in which something differs.
 */
export class Verification {
  private readonly tracker: Tracker;
  private readonly connection: Connection;
  private readonly repository: Repository;
  private readonly startedAt = time();
  private readonly queuedAtStart: readonly string[];
  private files = 0;

  constructor(recorder: Recorder) {
    this.tracker = recorder.tracker();
    this.connection = recorder.session.committer(false) ?? recorder.connections.site();
    this.repository = this.tracker.store.repository();
    this.tracker.schema.forget();
    this.queuedAtStart = this.queuedTables();
  }

  comparedFiles(): number {
    return this.files;
  }

  *differences(onStep: () => void): Generator<Difference> {
    const sites = this.readData().siteIds();
    for (const table of allFileTables(readSites(this.tracker, this.connection, sites), this.appliedTree())) {
      for (const phase of PHASES) {
        let after: string | null = null;
        do {
          const position: Position = { phase, after };
          let findings = this.look(table, position);
          if (findings.differences.length > 0) findings = this.lookAgain(table, position);
          for (const difference of findings.differences) yield difference;
          this.files += findings.files;
          onStep();
          after = findings.last;
        } while (after !== null);
      }
    }
  }

  private look(table: EntityTable, position: Position): Findings {
    const delayed = new DelayedFiles(this.tracker.store);
    return new Verifier(this.readData(), this.readLedger(), this.appliedTree(), delayed).compare(table, position);
  }

  private lookAgain(table: EntityTable, position: Position): Findings {
    const lock = this.tracker.store.lockOrThrow();
    try {
      this.tracker.schema.reload();
      const findings = this.look(table, position);
      const queuedSince = this.queuedTables().filter((name) => !this.queuedAtStart.includes(name));
      const underWay = new WritesUnderWay(this.tracker, this.readData(), this.startedAt, queuedSince);
      return { ...findings, differences: findings.differences.filter((difference) => !underWay.explains(difference)) };
    } finally {
      lock.release();
      usleep(PAUSE_MICROSECONDS);
    }
  }

  private queuedTables(): readonly string[] {
    const jobs = SweepQueue.parse(this.readLedger().get('sweeps')).remaining();
    return jobs.map((job) => job.table);
  }

  private readLedger(): Ledger {
    const ledger = Ledger.read(this.connection, this.tracker.catalog().basePrefix);
    if (ledger === null) throw new Error("This database has none of vpdb's tables, so it is not the one that history describes.");
    return ledger;
  }

  private readData(): SiteData {
    return readSites(this.tracker, this.connection, [MAIN_SITE]);
  }

  private appliedTree(): TreeEditor {
    const repository = this.repository;
    const applied = repository.refs.read(APPLIED);
    return new TreeEditor(repository.objects, applied === null ? null : repository.readCommit(applied).tree);
  }
}
