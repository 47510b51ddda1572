import type { ObjectCache } from './object-cache';
import { listPacks, Pack } from './pack';

export interface PackedLocation {
  readonly pack: Pack;
  readonly offset: number;
}

/** The packs of a repository, as last seen. Others add and replace packs at any time: `refresh` after a miss. */
export class PackSet {
  private packs: readonly Pack[] | null = null;
  private lastHit: Pack | null = null;
  /** Only one index at a time is in memory. */
  private held: Pack | null = null;

  constructor(private readonly packDir: string, private readonly cache: ObjectCache) {}

  all(): readonly Pack[] {
    if (this.packs === null) this.refresh();
    return this.packs ?? [];
  }

  named(name: string): Pack | null {
    return this.all().find((pack) => pack.name === name) ?? null;
  }

  find(raw: string): PackedLocation | null {
    const likely = this.lastHit;
    if (likely !== null && likely.index.isWorthHolding()) this.hold(likely);
    const likelyOffset = likely === null ? null : likely.index.offsetOf(raw);
    if (likely !== null && likelyOffset !== null) return { pack: likely, offset: likelyOffset };
    for (const pack of this.all()) {
      const offset = pack === likely ? null : pack.index.offsetOf(raw);
      if (offset === null) continue;
      this.lastHit = pack;
      return { pack, offset };
    }
    return null;
  }

  /** True if the set has changed. */
  refresh(): boolean {
    const names = listPacks(this.packDir);
    const known = this.packs ?? [];
    const current: Pack[] = [];
    let hasChanged = false;
    for (const name of names) {
      const kept = known.find((pack) => pack.name === name) ?? null;
      const pack = kept ?? Pack.open(this.packDir, name, this.cache);
      if (pack !== null) current.push(pack);
      // A pack that vanished since the listing has a successor, which the next listing shows.
      if (kept === null && (pack !== null || !file_exists(`${this.packDir}/${name}.idx`))) hasChanged = true;
    }
    for (const pack of known) {
      if (names.includes(pack.name)) continue;
      pack.close();
      hasChanged = true;
    }
    this.packs = current;
    this.lastHit = null;
    return hasChanged;
  }

  private hold(pack: Pack): void {
    if (this.held !== null) this.held.index.release();
    pack.index.hold();
    this.held = pack;
  }
}
