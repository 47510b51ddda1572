import { readSerialized, replaceFile } from '../platform/files';
import type { Store } from '../store/store';

interface Rewrites {
  readonly since: number;
  readonly count: number;
}

const LIMIT = 10;
const WINDOW = 3600;
/** After this long, a key has to earn its delay again. */
const REMEMBERED = 604800;
const MOST_KEYS = 500;

/** Learns which options and meta keys visitors or cron rewrite all the time. A key is `<entity> <name>`. */
export class FloodControl {
  private readonly rewrites = new Map<string, Rewrites>();
  private readonly path: string;

  constructor(store: Store) {
    this.path = store.workFile('rewrites');
    const stored = readSerialized(this.path) as ReadonlyMap<string, Rewrites> | null;
    for (const [key, rewrites] of stored ?? new Map<string, Rewrites>()) {
      if (rewrites.since + (rewrites.count >= LIMIT ? REMEMBERED : WINDOW) > time()) this.rewrites.set(key, rewrites);
    }
  }

  isFlooding(key: string): boolean {
    return (this.rewrites.get(key)?.count ?? 0) >= LIMIT;
  }

  floodingKeys(): readonly string[] {
    return [...this.rewrites.keys()].filter((key) => this.isFlooding(key));
  }

  /** Counts one commit that changed nothing but these keys. */
  count(keys: readonly string[]): void {
    for (const key of keys) {
      const known = this.rewrites.get(key);
      if (known === undefined && this.rewrites.size >= MOST_KEYS) continue;
      this.rewrites.set(key, { since: known?.since ?? time(), count: (known?.count ?? 0) + 1 });
    }
    replaceFile(this.path, serialize(this.rewrites));
  }
}
