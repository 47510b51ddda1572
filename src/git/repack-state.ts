import { readFile, replaceFile } from '../platform/files';
import { savedLength } from './pack-output';
import type { SavedPack } from './pack-writer';
import type { VersionPair } from './repack-walk';

/** Changes with the shape of `RepackState`, so that work begun by another version starts over. */
const FORMAT = '1';

export interface RepackSources {
  readonly takesLoose: boolean;
  readonly packs: readonly string[];
}

export interface RepackState {
  readonly sources: RepackSources;
  readonly finishedPacks: readonly string[];
  readonly openPack: SavedPack;
  readonly walk: readonly VersionPair[];
  readonly stage: number;
  readonly batch: number;
  readonly position: number;
}

/** Where an interrupted repacking waits for its next turn. */
export class RepackSlot {
  readonly packPath: string;
  private readonly statePath: string;

  constructor(gitDir: string, name: string) {
    this.packPath = `${gitDir}/objects/pack/tmp_pack_vpdb_${name}`;
    this.statePath = `${gitDir}/vpdb-packing-${name}`;
  }

  isTaken(): boolean {
    return file_exists(this.statePath);
  }

  put(state: RepackState): void {
    const bytes = serialize(state);
    replaceFile(this.statePath, sha1(FORMAT + bytes) + bytes);
  }

  /** Empties the slot: work that is killed or fails from here on starts over. */
  take(): RepackState | null {
    const stored = readFile(this.statePath) ?? '';
    quietly(unlink(this.statePath));
    const bytes = stored.slice(40);
    if (!stored.startsWith(sha1(FORMAT + bytes))) return null;
    const state = unserialize(bytes, { allowed_classes: false }) as RepackState;
    clearstatcache();
    return quietly(filesize(this.packPath)) === savedLength(state.openPack.blocks) ? state : null;
  }

  clear(): void {
    quietly(unlink(this.statePath));
    quietly(unlink(this.packPath));
  }
}
