import { listFolder, readSerialized, replaceFile } from '../platform/files';
import type { Connection } from './connection';
import { readSideEffects, type SideEffect } from './side-effects';
import { readShape, type TableShape } from './table-shape';

interface CachedShape {
  readonly shape: TableShape | null;
}

/** What the server says about its tables, kept on disk because asking takes several queries. */
export class SchemaCache {
  private shapes = new Map<string, CachedShape>();
  private effects: readonly SideEffect[] | null = null;

  constructor(private readonly folder: string) {}

  /** Null for a table that does not exist. */
  shape(connect: () => Connection, table: string): TableShape | null {
    const known = this.shapes.get(table);
    if (known !== undefined) return known.shape;
    const name = `table-${md5(table)}`;
    let cached = this.read(name) as CachedShape | null;
    if (cached === null) {
      cached = { shape: readShape(connect(), table) };
      this.write(name, cached);
    }
    this.shapes.set(table, cached);
    return cached.shape;
  }

  sideEffects(connect: () => Connection): readonly SideEffect[] {
    if (this.effects !== null) return this.effects;
    let effects = this.read('side-effects') as readonly SideEffect[] | null;
    if (effects === null) {
      effects = readSideEffects(connect());
      this.write('side-effects', effects);
    }
    this.effects = effects;
    return effects;
  }

  /** Lets a long process see what other processes have learned. */
  reload(): void {
    this.shapes = new Map<string, CachedShape>();
    this.effects = null;
  }

  forget(): void {
    this.reload();
    for (const name of listFolder(this.folder)) quietly(unlink(`${this.folder}/${name}`));
  }

  private read(name: string): unknown {
    return readSerialized(`${this.folder}/${name}`);
  }

  private write(name: string, value: unknown): void {
    try {
      replaceFile(`${this.folder}/${name}`, serialize(value));
    } catch {
      // Only speed depends on it, and the journal reports a store that cannot be written.
    }
  }
}
