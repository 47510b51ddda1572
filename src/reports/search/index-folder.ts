import { FileError, listFolder, readSerialized, replaceFile, writeFile } from '../../platform/files';
import { FileLock } from '../../store/file-lock';
import { type Segment, sizeOf } from './segment';

export interface Contents {
  /** The values of the refs for which the segments are all of history, in order. Empty while they are being made. */
  readonly refs: string;
  readonly segments: readonly Segment[];
}

/** Its number changes with the layout of segments and entries. */
const CONTENTS = 'contents-1';
const LOCK = 'lock';
const NOTHING: Contents = { refs: '', segments: [] };

/** The files of the search index. Readers need no lock. Without it, or on a full disk, new segments stay in memory. */
export class IndexFolder {
  private lock: FileLock | null = null;

  constructor(readonly path: string) {}

  read(): Contents {
    clearstatcache();
    const contents = readSerialized(`${this.path}/${CONTENTS}`) as Contents | null;
    if (contents === null) return NOTHING;
    return contents.segments.every((segment) => quietly(filesize(`${this.path}/${segment.name}`)) === sizeOf(segment)) ? contents : NOTHING;
  }

  beginWriting(waitMilliseconds: number): void {
    try {
      this.lock = FileLock.acquire(`${this.path}/${LOCK}`, waitMilliseconds);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
    }
  }

  endWriting(): void {
    this.lock?.release();
    this.lock = null;
  }

  keep(segment: Segment): Segment {
    const bytes = segment.bytes;
    if (bytes === null || !this.attempt(() => writeFile(`${this.path}/${segment.name}`, bytes))) return segment;
    return { ...segment, bytes: null };
  }

  /** Removes every file that it does not list. */
  write(contents: Contents): void {
    if (!this.attempt(() => replaceFile(`${this.path}/${CONTENTS}`, serialize(contents)))) return;
    const needed = new Set([CONTENTS, LOCK, ...contents.segments.map((segment) => segment.name)]);
    for (const name of listFolder(this.path)) {
      if (!needed.has(name)) quietly(unlink(`${this.path}/${name}`));
    }
  }

  private attempt(write: () => void): boolean {
    if (this.lock === null) return false;
    try {
      write();
      return true;
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      this.endWriting();
      return false;
    }
  }
}
