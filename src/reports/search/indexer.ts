import { CommitOrder } from '../../git/commit-order';
import type { Repository } from '../../git/repository';
import type { Deadline } from '../../platform/deadline';
import { type IndexEntry, indexEntry } from './index-entry';
import type { IndexFolder } from './index-folder';
import { joinSegments, type Segment, segmentOf, sizeOf } from './segment';

const SEGMENT_COMMITS = 1024;
const SEGMENT_BYTES = 500000;

/**
 * Makes the segments for one commit's history. It reads Git only down to where all lines of history meet in the top of
 * a segment that it knows. So new commits, merges, a moved ref and work that was cut short are all the same case.
 */
export class Indexer {
  private readonly made: Segment[] = [];
  private readonly reused = new Set<string>();
  private readonly knownAt = new Map<string, number>();

  constructor(
    private readonly repository: Repository,
    private readonly folder: IndexFolder,
    private readonly known: readonly Segment[],
    private readonly onProgress: (commits: number) => void,
  ) {
    for (const [index, segment] of known.entries()) {
      if (segment.top !== '' && !this.knownAt.has(segment.top)) this.knownAt.set(segment.top, index);
    }
  }

  /** False if time ran out, so that only the newest part is there. */
  run(tip: string, deadline: Deadline): boolean {
    let next = tip;
    while (next !== '') {
      const start = this.knownAt.get(next);
      next = start === undefined ? this.readFrom(next) : this.reuseFrom(start);
      if (start !== undefined || next === '' || this.knownAt.has(next)) continue;
      this.saveProgress();
      if (deadline.hasPassed()) return false;
    }
    return true;
  }

  segments(): readonly Segment[] {
    return [...this.made];
  }

  private reuseFrom(start: number): string {
    for (const segment of this.known.slice(start)) {
      this.add(segment);
      this.reused.add(segment.name);
      if (segment.next !== null) return segment.next;
    }
    return '';
  }

  /** Gives the commit to go on from. */
  private readFrom(start: string): string {
    const order = new CommitOrder(this.repository, [start]);
    const open = new Set([start]);
    let entries: IndexEntry[] = [];
    let bytes = 0;
    let top = start;
    for (let walked = order.next(); walked !== null; walked = order.next()) {
      const entry = indexEntry(this.repository, walked);
      entries.push(entry);
      bytes += entry.words.length + entry.fields.length;
      open.delete(walked.id);
      for (const parent of walked.commit.parents) open.add(parent);
      const next = open.size > 1 ? null : [...open][0] ?? '';
      const isFull = entries.length >= SEGMENT_COMMITS || bytes >= SEGMENT_BYTES;
      if (next !== null && (next === '' || isFull || top === '' || this.knownAt.has(next))) {
        this.add(segmentOf([...entries], top, next));
        return next;
      }
      if (!isFull) continue;
      this.add(segmentOf([...entries], top, null));
      entries = [];
      bytes = 0;
      top = '';
    }
    // Wrong clocks can make a parent come before its child, which leaves it open.
    if (entries.length > 0) this.add(segmentOf([...entries], top, ''));
    return '';
  }

  private add(segment: Segment): void {
    const last = this.made[this.made.length - 1];
    const fits = last !== undefined && last.count + segment.count <= SEGMENT_COMMITS
      && sizeOf(last) + sizeOf(segment) <= SEGMENT_BYTES;
    if (fits) this.made.pop();
    this.made.push(this.folder.keep(fits ? joinSegments(this.folder.path, last, segment) : segment));
    this.onProgress(this.made.reduce((commits, made) => commits + made.count, 0));
  }

  private saveProgress(): void {
    const unused = this.known.filter((segment) => !this.reused.has(segment.name));
    this.folder.write({ refs: '', segments: [...this.made, ...unused] });
  }
}
