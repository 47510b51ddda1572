import { listFolder } from '../platform/files';
import { BinaryFile } from './binary-file';
import type { ObjectCache } from './object-cache';
import { PackIndex } from './pack-index';
import { PackReader } from './pack-reader';
import { ReadAhead } from './read-ahead';

/** A finished pack. Its data file is opened at the first read, since most lookups end in the index. */
export class Pack {
  private file: BinaryFile | null = null;
  private openReader: PackReader | null = null;

  private constructor(
    readonly name: string,
    private readonly path: string,
    readonly index: PackIndex,
    private readonly cache: ObjectCache,
  ) {}

  /** Null if its index is gone or not whole. */
  static open(packDir: string, name: string, cache: ObjectCache): Pack | null {
    const file = BinaryFile.open(`${packDir}/${name}.idx`);
    if (file === null) return null;
    const index = PackIndex.open(file);
    if (index !== null) return new Pack(name, `${packDir}/${name}.pack`, index, cache);
    file.close();
    return null;
  }

  /** Null if another process has replaced the pack. */
  reader(): PackReader | null {
    if (this.openReader === null) {
      const file = this.data();
      if (file !== null) this.openReader = new PackReader(this.name, new ReadAhead(file), this.index, this.cache);
    }
    return this.openReader;
  }

  size(): number {
    return this.data()?.size() ?? 0;
  }

  /** Whether the pack ends as its index says, which one cut short by a power loss does not. */
  isComplete(): boolean {
    const size = this.size();
    return size >= 32 && (this.data()?.readAt(size - 20, 20) ?? '') === this.index.packChecksum();
  }

  close(): void {
    this.index.close();
    if (this.file !== null) this.file.close();
  }

  private data(): BinaryFile | null {
    if (this.file === null) this.file = BinaryFile.open(this.path);
    return this.file;
  }
}

/** The names, without extension, of the packs that have both of their files. */
export function listPacks(packDir: string): readonly string[] {
  const files = new Set(listFolder(packDir));
  return [...files]
    .filter((file) => file.endsWith('.idx') && !file.startsWith('.'))
    .map((file) => file.slice(0, file.length - 4))
    .filter((name) => files.has(`${name}.pack`));
}
