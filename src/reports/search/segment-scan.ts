import type { Filter, LineTest } from './filter';
import type { Period } from './periods';
import { QueryError } from './query';
import { type Column, LostSegmentError, readColumn, type Segment } from './segment';

type Lines = ReadonlyMap<number, string>;

/** Finds a segment's commits that pass a filter. PHP's array functions do the work for each line. */
export class SegmentScan {
  private readonly texts = new Map<string, string>();
  /** Null while all commits are in. */
  private remaining: Lines | null = null;
  private remainingColumn = '';

  constructor(private readonly folder: string, private readonly segment: Segment) {}

  /** Their positions are the keys. Null stands for all. */
  run(filter: Filter): Lines | null {
    const none: Lines = new Map<number, string>();
    if (filter.periods.length > 0 && !filter.periods.some((period) => this.touches(period))) return none;
    if (filter.excludedPeriods.some((period) => this.liesIn(period))) return none;
    for (const test of filter.tests) {
      if (!this.apply(test)) return none;
    }
    const isInside = filter.periods.length === 0 || filter.periods.some((period) => this.liesIn(period));
    return isInside && !filter.excludedPeriods.some((period) => this.touches(period)) ? this.remaining : this.byTime(filter);
  }

  /** False if no commit is left. */
  private apply(test: LineTest): boolean {
    // Most segments hold no match at all for a rare term, and one look at the whole column shows that.
    if (quietly(preg_match(test.pattern, this.text(test.column))) === 0) return test.isNegated;
    const passed = quietly(preg_grep(test.pattern, this.lines(test.column), test.isNegated ? PREG_GREP_INVERT : 0));
    if (passed === false || preg_last_error() !== 0) throw new QueryError('This search is too complex. Use fewer wildcards.');
    this.remaining = passed;
    this.remainingColumn = test.column;
    return passed.size > 0;
  }

  private byTime(filter: Filter): Lines {
    const passed = new Map<number, string>();
    for (const [position, text] of this.lines('times')) {
      const moment = parseInt(text, 10);
      const isWanted = filter.periods.length === 0 || holds(filter.periods, moment);
      if (isWanted && !holds(filter.excludedPeriods, moment)) passed.set(position, text);
    }
    return passed;
  }

  private lines(column: Column): Lines {
    const remaining = this.remaining;
    if (remaining !== null && column === this.remainingColumn) return remaining;
    const lines = splitNumbered('\n', this.text(column));
    if (lines.size !== this.segment.count) throw new LostSegmentError();
    return remaining === null ? lines : array_intersect_key(lines, remaining);
  }

  private text(column: Column): string {
    const text = this.texts.get(column) ?? readColumn(this.folder, this.segment, column);
    this.texts.set(column, text);
    return text;
  }

  private touches(period: Period): boolean {
    return period.start <= this.segment.latest && period.end > this.segment.earliest;
  }

  private liesIn(period: Period): boolean {
    return period.start <= this.segment.earliest && period.end > this.segment.latest;
  }
}

function holds(periods: readonly Period[], moment: number): boolean {
  for (const period of periods) {
    if (moment >= period.start && moment < period.end) return true;
  }
  return false;
}
