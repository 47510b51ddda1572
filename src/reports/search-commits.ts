import type { Commit } from '../git/commit';
import { isObjectId } from '../git/git-object';
import type { Repository } from '../git/repository';
import { type CommitMessage, parseMessage } from '../history/commit-message';
import { Deadline } from '../platform/deadline';
import type { Store } from '../store/store';
import { type CommitIndex, type IndexEffort, openIndex } from './search/commit-index';
import { type Filter, filterOf } from './search/filter';
import { parseQuery } from './search/query';
import { ID_LINE, LostSegmentError, readColumn } from './search/segment';
import { SegmentScan } from './search/segment-scan';

export interface LoggedCommit {
  readonly id: string;
  readonly commit: Commit;
  readonly message: CommitMessage;
}

export interface FoundCommit extends LoggedCommit {
  /** Pushed, and not in the database yet. */
  readonly isWaiting: boolean;
}

export interface SearchResult {
  /** Newest first. */
  readonly commits: readonly FoundCommit[];
  readonly total: number;
  /** False while a long history is still being indexed: only its newest part was searched. Each search goes on with it. */
  readonly isComplete: boolean;
}

const PAGE_MILLISECONDS = 15000;
const ATTEMPTS = 4;

/** The syntax is in docs/search.md; an empty query finds all. Throws a `QueryError`, whose message is for the user. */
export function searchCommits(
  store: Store,
  query: string,
  offset: number,
  limit: number,
  effort: IndexEffort | null = null,
): SearchResult {
  const filter = filterOf(parseQuery(query));
  const indexing: IndexEffort = effort ?? { deadline: Deadline.inMilliseconds(PAGE_MILLISECONDS), onProgress: () => {} };
  for (let attempt = 1; ; attempt++) {
    try {
      return scan(store.repository(), openIndex(store, indexing, attempt === ATTEMPTS), filter, offset, limit);
    } catch (error) {
      // Another search has replaced a segment meanwhile. If that goes on, the index is damaged.
      if (!(error instanceof LostSegmentError) || attempt === ATTEMPTS) throw error;
    }
  }
}

export function readLoggedCommit(repository: Repository, id: string): LoggedCommit {
  const commit = repository.readCommit(id);
  return { id, commit, message: parseMessage(commit.message) };
}

function scan(repository: Repository, index: CommitIndex, filter: Filter, offset: number, limit: number): SearchResult {
  const commits: FoundCommit[] = [];
  let total = 0;
  let passed = 0;
  for (const segment of index.segments) {
    const matches = new SegmentScan(index.folder, segment).run(filter);
    const count = matches === null ? segment.count : matches.size;
    if (count > 0 && commits.length < limit && total + count > offset) {
      const ids = readColumn(index.folder, segment, 'ids');
      const positions = matches === null ? null : [...matches.keys()];
      for (let match = Math.max(0, offset - total); match < count && commits.length < limit; match++) {
        const position = positions === null ? match : positions[match] ?? 0;
        const id = ids.slice(position * ID_LINE, (position + 1) * ID_LINE - 1);
        if (!isObjectId(id)) throw new LostSegmentError();
        commits.push({ ...readLoggedCommit(repository, id), isWaiting: passed + position < index.waiting });
      }
    }
    total += count;
    passed += segment.count;
  }
  return { commits, total, isComplete: index.isComplete };
}
