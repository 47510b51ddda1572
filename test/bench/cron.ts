import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { commitCount, setLedger, type Twins } from './twins.ts';
import type { WebServer } from './web-server.ts';

const ROUNDS_BETWEEN_RUNS = 40;

/** Runs cron between rounds, and adds up what the runs that packed took beyond a plain cron request. */
export class Cron {
  private rounds = 0;
  private packingMilliseconds = 0;
  private packedCommits = 0;
  private readonly firstCommit: number;

  constructor(private readonly server: WebServer, private readonly twins: Twins) {
    this.firstCommit = commitCount(twins.tracked);
    // The daily comparison of everything is cron's job too, and no cost of a commit.
    setLedger(twins.tracked, 'audited', Math.floor(Date.now() / 1000));
  }

  async afterRound(): Promise<void> {
    if (this.rounds++ % ROUNDS_BETWEEN_RUNS !== 0) return;
    const { plain, tracked } = this.twins;
    const loose = this.looseObjects();
    const baseline = await this.server.work(plain, 'job=cron');
    const { milliseconds } = await this.server.work(tracked, 'job=cron');
    if (this.looseObjects() >= loose) return;
    this.packingMilliseconds += milliseconds - baseline.milliseconds;
    this.packedCommits = commitCount(tracked) - this.firstCommit;
  }

  /** Null if there were too few commits for a pack. */
  millisecondsPerCommit(): number | null {
    return this.packedCommits === 0 ? null : this.packingMilliseconds / this.packedCommits;
  }

  private looseObjects(): number {
    const objects = join(this.twins.tracked.store, '.git/objects');
    return readdirSync(objects).filter((name) => name.length === 2).flatMap((name) => readdirSync(join(objects, name))).length;
  }
}
