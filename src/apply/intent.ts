import type { CommitMessage } from '../history/commit-message';
import type { Origin } from '../history/work';
import { readSerialized, replaceFile } from '../platform/files';
import type { Store } from '../store/store';
import { APPLYING_FILE } from '../capture/turn';

/** A change that has been checked and begun, with all that another process needs to finish it. */
export interface Intent {
  /** The applied commit at the start. */
  readonly from: string;
  readonly target: string;
  readonly message: CommitMessage;
  readonly origin: Origin;
  readonly parents: readonly string[];
  readonly fastForward: string | null;
  /** All its tables have transactions, so the database holds all of it or nothing. */
  readonly isAtomic: boolean;
}

export function saveIntent(store: Store, intent: Intent): void {
  replaceFile(store.workFile(APPLYING_FILE), serialize(intent));
}

export function readIntent(store: Store): Intent | null {
  return readSerialized(store.workFile(APPLYING_FILE)) as Intent | null;
}

export function dropIntent(store: Store): void {
  quietly(unlink(store.workFile(APPLYING_FILE)));
}
