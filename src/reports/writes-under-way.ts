import { usesQueue } from '../capture/queue/home';
import { QueuedRequest } from '../capture/queue/queued-request';
import type { SiteData } from '../entities/site-data';
import type { Tracker } from '../history/tracker';
import type { Difference } from '../history/verify';
import { Work } from '../history/work';
import { scopeOf } from '../history/work-scope';
import { listFolder } from '../platform/files';

/**
 * What requests have written and are about to commit. Each statement is in a journal before it runs, so one who holds
 * the store's lock, reads rows and then makes this, learns of every such write that it has seen.
 */
export class WritesUnderWay {
  private readonly files = new Set<string>();
  private readonly paths = new Set<string>();
  private readonly tablesOfFiles = new Set<string>();
  private readonly tables: Set<string>;
  private isEverything = false;

  /** A journal that was given up before `since` is not under way: history does lack its writes. */
  constructor(tracker: Tracker, data: SiteData, since: number, queuedTables: readonly string[]) {
    this.tables = new Set(queuedTables);
    const folder = tracker.store.workFile('journal');
    for (const name of listFolder(folder)) this.add(data, Work.parse(readIfCurrent(`${folder}/${name}`, since)));
    if (!usesQueue(tracker)) return;
    for (const request of QueuedRequest.all(data.connection, data.catalog.basePrefix)) this.add(data, Work.parse(request.read()));
  }

  explains(difference: Difference): boolean {
    const table = difference.table;
    if (this.isEverything || this.tables.has(table) || this.paths.has(difference.path)) return true;
    return difference.key === '' ? this.tablesOfFiles.has(table) : this.files.has(`${table} ${difference.key}`);
  }

  private add(data: SiteData, work: Work): void {
    const scope = scopeOf(data, work.notes(), false);
    if (scope.isEverything) this.isEverything = true;
    for (const table of [...scope.tables, ...scope.schemas]) this.tables.add(table.name);
    for (const file of scope.files) {
      this.files.add(`${file.table.name} ${file.key}`);
      this.tablesOfFiles.add(file.table.name);
    }
    for (const rendered of work.renderedFiles() ?? []) this.paths.add(rendered.path);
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
