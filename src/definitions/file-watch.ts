import { listFolder, readFile } from '../platform/files';

/** File times count in seconds, and on some disks in twos. */
const SETTLING_SECONDS = 2;

export interface Observations {
  /** Path → size, inode and times; empty for what is missing. */
  readonly statuses: ReadonlyMap<string, string>;
  /** Path → hash of the content, for what changed so lately that another change might leave its status alone. */
  readonly digests: ReadonlyMap<string, string>;
  /** From then on the statuses alone can be trusted again. */
  readonly settlesAt: number;
}

/** Reads files and folders, and keeps what is needed to tell later whether any of them changed. */
export class FileWatch {
  private readonly statuses = new Map<string, string>();
  private readonly digests = new Map<string, string>();
  private readonly startedAt = time();

  /** The names in a folder; none if it is missing. */
  list(path: string): readonly string[] {
    const recent = this.observe(path);
    const names: readonly string[] = is_dir(path) ? listFolder(path) : [];
    if (recent) this.digests.set(path, md5(names.join('/')));
    return names;
  }

  read(path: string): string | null {
    const recent = this.observe(path);
    const bytes = is_file(path) ? readFile(path) : null;
    if (recent) this.digests.set(path, md5(bytes ?? ''));
    return bytes;
  }

  observations(): Observations {
    return { statuses: new Map(this.statuses), digests: new Map(this.digests), settlesAt: this.startedAt + SETTLING_SECONDS + 1 };
  }

  /** Notes the status, and tells whether it is recent. Comes before a read, so that a change between the two shows. */
  observe(path: string): boolean {
    clearstatcache();
    const status = statusOf(path);
    this.statuses.set(path, describeStatus(status));
    return status !== false && (this.isRecent(status.mtime) || this.isRecent(status.ctime));
  }

  private isRecent(moment: number): boolean {
    return Math.abs(moment - this.startedAt) <= SETTLING_SECONDS;
  }
}

export function stillHold(observations: Observations): boolean {
  for (const [path, status] of observations.statuses) {
    if (describeStatus(status === '' ? statusOf(path) : quietly(stat(path))) !== status) return false;
  }
  if (observations.digests.size > 0 && time() >= observations.settlesAt) return false;
  for (const [path, digest] of observations.digests) {
    if (md5(is_dir(path) ? listFolder(path).join('/') : readFile(path) ?? '') !== digest) return false;
  }
  return true;
}

/** A failing stat() raises a warning, which is slow and reaches the site's error handler. */
function statusOf(path: string): FileStatus | false {
  return quietly(file_exists(path)) ? quietly(stat(path)) : false;
}

function describeStatus(status: FileStatus | false): string {
  return status === false ? '' : `${status.size} ${status.ino} ${status.mtime} ${status.ctime}`;
}
