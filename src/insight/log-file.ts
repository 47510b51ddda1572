import { FileError, listFolder } from '../platform/files';
import { numberSetting } from '../platform/settings';
import { FileLock } from '../store/file-lock';
import type { Store } from '../store/store';
import { fastestCipher, seal, unseal } from './cipher';
import type { LoggedRequest } from './logged-request';

const FORMAT = 1;
const DEFAULT_CAP = 8388608;
const SMALLEST_CAP = 65536;
const OLDER = 'previous.log';
const NEWER = 'current.log';

/** The most bytes that the log takes on disk. */
export function logCap(): number {
  return Math.max(SMALLEST_CAP, numberSetting('VP_QUERY_LOG_SIZE', DEFAULT_CAP));
}

export function logSize(store: Store): number {
  return sizeOf(`${folderOf(store)}/${OLDER}`) + sizeOf(`${folderOf(store)}/${NEWER}`);
}

export function clearLog(store: Store): void {
  for (const name of listFolder(folderOf(store))) {
    const path = `${folderOf(store)}/${name}`;
    if (name.endsWith('.log') && !quietly(unlink(path)) && file_exists(path)) throw new FileError('delete', path);
  }
}

/**
 * Two files of at most half the cap each; when the newer is full, it replaces the older. Each request is one line,
 * `vpdb-queries <format> <cipher> <base64>`, so a torn write costs no other record.
 */
export class LogFile {
  /** Lines that `read` had to pass over: damaged, or written under another key. */
  unreadable = 0;
  private readonly folder: string;

  constructor(
    store: Store,
    private readonly key: string,
  ) {
    this.folder = folderOf(store);
  }

  append(request: LoggedRequest): void {
    const room = Math.floor(logCap() / 2);
    const line = this.lineWithin(request, room);
    // The log is a sample anyway, so a record is not worth a long wait.
    const lock = line === null ? null : FileLock.acquire(`${this.folder}/lock`, 200);
    if (line === null || lock === null) return;
    const path = `${this.folder}/${NEWER}`;
    try {
      if (sizeOf(path) + line.length > room && !quietly(rename(path, `${this.folder}/${OLDER}`)))
        throw new FileError('move', path);
      if (quietly(file_put_contents(path, line, FILE_APPEND)) !== line.length) throw new FileError('write', path);
    } finally {
      lock.release();
    }
  }

  /** Oldest first. */
  *read(): Generator<LoggedRequest> {
    for (const name of [OLDER, NEWER]) {
      const path = `${this.folder}/${name}`;
      const file = quietly(fopen(path, 'r'));
      if (file === false && file_exists(path)) throw new FileError('read', path);
      if (file === false) continue;
      for (let line = fgets(file); line !== false; line = fgets(file)) {
        if (line === '\n') continue;
        const request = this.decode(line.trim());
        if (request === null) this.unreadable++;
        else yield request;
      }
      fclose(file);
    }
  }

  /** Leaves out the later queries of a request that would not fit. */
  private lineWithin(request: LoggedRequest, room: number): string | null {
    const cipher = fastestCipher();
    const header = `vpdb-queries ${FORMAT} ${cipher}`;
    for (let count = request.queries.length; count > 0; count = Math.floor(count / 2)) {
      const omitted = request.omitted + request.queries.length - count;
      const part: LoggedRequest = { ...request, queries: request.queries.slice(0, count), omitted };
      const line = `\n${header} ${base64_encode(seal(cipher, gzcompress(serialize(part), 1), header, this.key))}`;
      if (line.length <= room) return line;
    }
    return null;
  }

  private decode(line: string): LoggedRequest | null {
    const parts = /^(vpdb-queries (\d{1,9}) ([\w-]+)) /.exec(line);
    if (parts === null) return null;
    const header = parts[1] ?? '';
    const format = parseInt(parts[2] ?? '', 10);
    if (format > FORMAT) {
      throw new Error(
        `The query log has format ${format}, but vpdb ${VPDB_VERSION} knows only format ${FORMAT}. Install a newer db.php, or clear the log.`,
      );
    }
    const sealed = base64_decode(line.slice(header.length + 1), true);
    const packed = sealed === false ? null : unseal(parts[3] ?? '', sealed, header, this.key);
    const bytes = packed === null ? false : gzuncompress(packed);
    return bytes === false ? null : (unserialize(bytes, { allowed_classes: false }) as LoggedRequest);
  }
}

function folderOf(store: Store): string {
  return store.workFile('query-log');
}

function sizeOf(path: string): number {
  const size = is_file(path) ? quietly(filesize(path)) : false;
  return size === false ? 0 : size;
}
