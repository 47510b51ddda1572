import { OWN_SCOPE } from '../../history/commit-message';
import type { FoundCommit } from '../../reports/search-commits';

const SHORTEST_RUN = 3;
const LONGEST_PAUSE = 3600;

/** Groups neighbours in which one author did the same again. A commit that is in no run is a group of one. */
export function similarRuns(entries: readonly FoundCommit[]): readonly (readonly FoundCommit[])[] {
  const groups: (readonly FoundCommit[])[] = [];
  let start = 0;
  for (let end = 1; end <= entries.length; end++) {
    const newer = entries[end - 1];
    const older = entries[end];
    if (newer !== undefined && older !== undefined && areSimilar(newer, older)) continue;
    const run = entries.slice(start, end);
    if (run.length >= SHORTEST_RUN) groups.push(run);
    else for (const entry of run) groups.push([entry]);
    start = end;
  }
  return groups;
}

function areSimilar(newer: FoundCommit, older: FoundCommit): boolean {
  return Math.abs(newer.commit.author.time - older.commit.author.time) <= LONGEST_PAUSE && likeness(newer) === likeness(older);
}

/** Edits of different things stay apart; comments or orders that come in one after another do not. */
function likeness(entry: FoundCommit): string {
  const action = entry.message.actions[0];
  if (action === undefined || action.scope === OWN_SCOPE || entry.isWaiting) return entry.id;
  const author = entry.commit.author;
  const subject = action.name === 'update' ? action.id : '';
  return [author.name, author.email, entry.message.environment, action.scope, action.name, subject].join('\n');
}
