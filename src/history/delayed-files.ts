import type { Catalog } from '../entities/catalog';
import type { EntityKey } from '../entities/entity-table';
import { listFolder, readFile, writeFile } from '../platform/files';
import type { Store } from '../store/store';

/** Files whose changes wait for a later commit. Each has a marker whose modification time is when it is due. */
export class DelayedFiles {
  private readonly folder: string;

  constructor(store: Store) {
    this.folder = store.workFile('delayed');
  }

  /** An earlier time that the file already has stands. */
  add(file: EntityKey, due: number): void {
    const path = this.pathOf(file);
    const known = quietly(filemtime(path));
    if (known !== false && known <= due) return;
    writeFile(path, `${file.table.name}\n${file.key}`);
    touch(path, due);
  }

  has(file: EntityKey): boolean {
    return file_exists(this.pathOf(file));
  }

  remove(file: EntityKey): void {
    quietly(unlink(this.pathOf(file)));
  }

  count(): number {
    return listFolder(this.folder).length;
  }

  dueBy(catalog: Catalog, moment: number): readonly EntityKey[] {
    const files: EntityKey[] = [];
    for (const [path, due] of this.dueTimes()) {
      if (due > moment) continue;
      const text = readFile(path) ?? '';
      const table = catalog.fileTable(text.slice(0, Math.max(0, text.indexOf('\n'))));
      if (table === null) quietly(unlink(path));
      else files.push({ table, key: text.slice(text.indexOf('\n') + 1) });
    }
    return files;
  }

  nextDue(): number | null {
    let next: number | null = null;
    for (const due of this.dueTimes().values()) next = Math.min(next ?? due, due);
    return next;
  }

  private dueTimes(): ReadonlyMap<string, number> {
    const times = new Map<string, number>();
    for (const name of listFolder(this.folder)) {
      const due = quietly(filemtime(`${this.folder}/${name}`));
      if (due !== false) times.set(`${this.folder}/${name}`, due);
    }
    return times;
  }

  private pathOf(file: EntityKey): string {
    return `${this.folder}/${sha1(`${file.table.name}\n${file.key}`)}`;
  }
}
