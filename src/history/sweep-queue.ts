import type { EntityTable } from '../entities/entity-table';
import type { Position } from './table-walk';

export interface SweepJob {
  readonly table: string;
  readonly position: Position;
  /** Part of a whole snapshot, whose files all follow: giving out VPIDs needs no file to be written. */
  readonly onlyAssigns: boolean;
}

/** Comparisons of whole tables that are still to be done, in a form that the ledger can keep. */
export class SweepQueue {
  private jobs: SweepJob[] = [];

  static parse(text: string): SweepQueue {
    const queue = new SweepQueue();
    const jobs = text === '' ? null : quietly(unserialize(text, { allowed_classes: false }));
    const record: unknown = is_array(jobs) ? jobs : [];
    queue.append(record as readonly SweepJob[]);
    return queue;
  }

  format(): string {
    return this.jobs.length === 0 ? '' : serialize(this.jobs);
  }

  /** A table that is in the queue starts again. All keys come before any file, so that references find their VPIDs. */
  add(tables: readonly EntityTable[], onlyAssigns: boolean): void {
    const names = new Set(tables.map((table) => table.name));
    const keys = [...names].map((table): SweepJob => ({ table, position: { phase: 'keys', after: null }, onlyAssigns }));
    const files = [...names].map((table): SweepJob => ({ table, position: { phase: 'files', after: null }, onlyAssigns }));
    const others = this.jobs.filter((job) => !names.has(job.table));
    this.jobs = [
      ...others.filter((job) => job.position.phase === 'keys'),
      ...keys,
      ...others.filter((job) => job.position.phase === 'files'),
      ...files,
    ];
  }

  /** Takes over what another queue has left, in place of earlier jobs for those tables' same phases. */
  append(jobs: readonly SweepJob[]): void {
    const replaced = new Set(jobs.map((job) => `${job.position.phase} ${job.table}`));
    this.jobs = [...this.jobs.filter((job) => !replaced.has(`${job.position.phase} ${job.table}`)), ...jobs];
  }

  remaining(): readonly SweepJob[] {
    return [...this.jobs];
  }

  first(): SweepJob | null {
    return this.jobs[0] ?? null;
  }

  /** Null ends the first job. */
  advance(last: string | null): void {
    const job = this.jobs.shift();
    if (job !== undefined && last !== null) this.jobs.unshift({ ...job, position: { phase: job.position.phase, after: last } });
  }
}
