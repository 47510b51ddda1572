import type { SiteData } from '../entities/site-data';
import type { Difference } from '../history/verify';
import { Work } from '../history/work';
import { scopeOf } from '../history/work-scope';
import { listFolder } from '../platform/files';
import type { Store } from '../store/store';

/**
 * What requests have written and are about to commit. Each statement is in a journal before it runs, so one who holds
 * the store's lock, reads rows and then makes this, learns of every such write that it has seen.
 */
export class WritesUnderWay {
  private readonly files = new Set<string>();
  private readonly tablesOfFiles = new Set<string>();
  private readonly tables = new Set<string>();
  private isEverything = false;

  /** A journal that was given up before `since` is not under way: history does lack its writes. */
  constructor(store: Store, data: SiteData, since: number) {
    const folder = store.workFile('journal');
    for (const name of listFolder(folder)) {
      const scope = scopeOf(data, Work.parse(readIfCurrent(`${folder}/${name}`, since)).notes(), false);
      if (scope.isEverything) this.isEverything = true;
      for (const table of [...scope.tables, ...scope.schemas]) this.tables.add(table.name);
      for (const file of scope.files) {
        this.files.add(`${file.table.name} ${file.key}`);
        this.tablesOfFiles.add(file.table.name);
      }
    }
  }

  explains(difference: Difference): boolean {
    if (this.isEverything || this.tables.has(difference.table)) return true;
    return difference.key === '' ? this.tablesOfFiles.has(difference.table) : this.files.has(`${difference.table} ${difference.key}`);
  }
}

function readIfCurrent(path: string, since: number): string {
  const handle = quietly(fopen(path, 'r'));
  if (handle === false) return '';
  const status = fstat(handle);
  const isCurrent = status === false || status.mtime >= since || !flock(handle, LOCK_EX | LOCK_NB);
  const text = isCurrent ? stream_get_contents(handle) : false;
  fclose(handle);
  return text === false ? '' : text;
}
