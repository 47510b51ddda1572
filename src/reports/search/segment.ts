import { BinaryFile } from '../../git/binary-file';
import type { IndexEntry } from './index-entry';

/** The index of consecutive commits, newest first. Its file never changes: four columns, each with a line a commit. */
export interface Segment {
  readonly name: string;
  readonly count: number;
  /** Its first commit, if everything from there on is that commit's history. Otherwise empty. */
  readonly top: string;
  /** The one commit whose history is all that follows; empty at the end of history. Null where several lines go on. */
  readonly next: string | null;
  readonly earliest: number;
  readonly latest: number;
  /** Where each column ends. */
  readonly ends: readonly number[];
  /** The content, as long as it is not on disk. */
  readonly bytes: string | null;
}

export type Column = 'ids' | 'times' | 'words' | 'fields';

export class LostSegmentError extends Error {
  constructor() {
    super('The search index has changed or is damaged. Try again.');
  }
}

export const ID_LINE = 41;

const COLUMNS: readonly Column[] = ['ids', 'times', 'words', 'fields'];

export function segmentOf(entries: readonly IndexEntry[], top: string, next: string | null): Segment {
  const times = entries.map((entry) => entry.time);
  const columns = [
    entries.map((entry) => entry.id).join('\n'),
    times.map((moment) => `${moment}`).join('\n'),
    entries.map((entry) => entry.words).join('\n'),
    entries.map((entry) => entry.fields).join('\n'),
  ];
  const earliest = times.reduce((least, moment) => Math.min(least, moment), PHP_INT_MAX);
  const latest = times.reduce((most, moment) => Math.max(most, moment), 0);
  return withColumns({ name: '', count: entries.length, top, next, earliest, latest, ends: [], bytes: null }, columns);
}

export function joinSegments(folder: string, newer: Segment, older: Segment): Segment {
  return withColumns({
    ...newer,
    count: newer.count + older.count,
    next: older.next,
    earliest: Math.min(newer.earliest, older.earliest),
    latest: Math.max(newer.latest, older.latest),
  }, COLUMNS.map((column) => `${readColumn(folder, newer, column)}\n${readColumn(folder, older, column)}`));
}

export function sizeOf(segment: Segment): number {
  return segment.ends[COLUMNS.length - 1] ?? 0;
}

export function readColumn(folder: string, segment: Segment, column: Column): string {
  const index = COLUMNS.indexOf(column);
  const start = index === 0 ? 0 : segment.ends[index - 1] ?? 0;
  const end = segment.ends[index] ?? 0;
  if (segment.bytes !== null) return segment.bytes.slice(start, end);
  const file = BinaryFile.open(`${folder}/${segment.name}`);
  if (file === null) throw new LostSegmentError();
  const text = file.readAt(start, end - start);
  file.close();
  if (text.length !== end - start) throw new LostSegmentError();
  return text;
}

function withColumns(segment: Segment, columns: readonly string[]): Segment {
  const ends: number[] = [];
  let bytes = '';
  for (const column of columns) {
    bytes += column;
    ends.push(bytes.length);
  }
  return { ...segment, name: bin2hex(random_bytes(8)), ends, bytes };
}
