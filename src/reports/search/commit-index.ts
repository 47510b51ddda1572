import { APPLIED, MAIN } from '../../history/heads';
import type { Deadline } from '../../platform/deadline';
import type { Store } from '../../store/store';
import { IndexFolder } from './index-folder';
import { Indexer } from './indexer';
import { ID_LINE, readColumn, type Segment } from './segment';

export interface CommitIndex {
  readonly folder: string;
  readonly segments: readonly Segment[];
  readonly isComplete: boolean;
  /** How many of the first commits have been pushed and not applied. */
  readonly waiting: number;
}

export interface IndexEffort {
  readonly deadline: Deadline;
  readonly onProgress: (commits: number) => void;
}

const LOCK_MILLISECONDS = 5000;

/**
 * The index of `main`, brought up to date. While `main` lacks commits that the database reflects, it is theirs
 * instead. Only searches and `gc` come here: a save never does.
 */
export function openIndex(store: Store, effort: IndexEffort, isRebuilt: boolean): CommitIndex {
  const repository = store.repository();
  const folder = new IndexFolder(store.workFile('search'));
  const pushed = repository.refs.read(MAIN);
  const applied = repository.refs.read(APPLIED) ?? pushed;
  if (applied === null) return { folder: folder.path, segments: [], isComplete: true, waiting: 0 };
  const main = pushed ?? applied;
  const refs = `${main} ${applied}`;
  let contents = folder.read();
  let isComplete = true;
  if (contents.refs !== refs || isRebuilt) {
    folder.beginWriting(LOCK_MILLISECONDS);
    try {
      let segments: readonly Segment[] = isRebuilt ? [] : folder.read().segments;
      for (const tip of new Set([main, applied])) {
        const indexer = new Indexer(repository, folder, segments, effort.onProgress);
        isComplete = indexer.run(tip, effort.deadline);
        segments = indexer.segments();
        if (!isComplete || positionOf(folder.path, segments, applied) !== null) break;
      }
      contents = { refs, segments };
      if (isComplete) folder.write(contents);
    } finally {
      folder.endWriting();
    }
  }
  const waiting = main === applied ? 0 : positionOf(folder.path, contents.segments, applied) ?? 0;
  return { folder: folder.path, segments: contents.segments, isComplete, waiting };
}

function positionOf(folder: string, segments: readonly Segment[], id: string): number | null {
  let position = 0;
  for (const segment of segments) {
    const found = segment.top === id ? 0 : readColumn(folder, segment, 'ids').indexOf(id);
    if (found !== -1) return position + Math.floor(found / ID_LINE);
    position += segment.count;
  }
  return null;
}
