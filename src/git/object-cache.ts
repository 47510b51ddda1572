import type { GitObject } from './git-object';

/** What PHP spends on an entry besides its data. */
const ENTRY_OVERHEAD = 500;

/** Recently unpacked objects, so that a walk along a chain of deltas applies each of them once. */
export class ObjectCache {
  private young = new Map<string, GitObject>();
  private old: ReadonlyMap<string, GitObject> = new Map<string, GitObject>();
  private youngBytes = 0;

  /** It holds two generations of `generationBytes` each; the older one is dropped when the younger is full. */
  constructor(private readonly generationBytes: number) {}

  get(key: string): GitObject | null {
    return this.young.get(key) ?? this.old.get(key) ?? null;
  }

  set(key: string, object: GitObject): void {
    if (object.data.length * 4 > this.generationBytes || this.young.has(key)) return;
    if (this.youngBytes > this.generationBytes) {
      this.old = new Map(this.young);
      this.young = new Map<string, GitObject>();
      this.youngBytes = 0;
    }
    this.young.set(key, object);
    this.youngBytes += object.data.length + ENTRY_OVERHEAD;
  }
}
