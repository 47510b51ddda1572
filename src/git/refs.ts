import { FileError, listFolder } from '../platform/files';
import { BinaryFile } from './binary-file';
import { checkedId, isObjectId } from './git-object';
import { RefLock } from './ref-lock';
import { RefTrail } from './ref-trail';

const NO_OBJECT = '0000000000000000000000000000000000000000';
const DEEPEST_LINK = 5;

/** Refs by their full name, such as `refs/heads/main`. Callers of `update` and `remove` must take turns: see `RefLock`. */
export class Refs {
  constructor(private readonly gitDir: string) {}

  /** Null for a ref that is missing, empty or garbled. Symbolic refs such as `HEAD` are followed. */
  read(name: string): string | null {
    let current = name;
    for (let depth = 0; depth < DEEPEST_LINK && isRefName(current); depth++) {
      const content = this.readText(current);
      if (content === null) return this.readPacked().get(current) ?? null;
      const value = content.slice(0, strcspn(content, '\r\n'));
      if (!value.startsWith('ref: ')) return isObjectId(value) && value !== NO_OBJECT ? value : null;
      current = value.slice(5);
    }
    return null;
  }

  /** False if the ref is not `expected`. Throws a `RefLockedError` if Git holds it for long. */
  update(name: string, id: string, expected: string | null): boolean {
    checkedId(id);
    const lock = this.lock(name);
    try {
      if (expected === null || !lock.overwrite(`${expected}\n`, `${id}\n`)) {
        if (this.read(name) !== expected) return false;
        lock.replace(`${id}\n`);
      }
      this.trail(name).record(expected, id);
      return true;
    } finally {
      lock.release();
    }
  }

  remove(name: string): void {
    const path = `${this.gitDir}/${name}`;
    const lock = this.lock(name);
    try {
      // The packed value goes first, or it would show again.
      if (this.readPacked().has(name)) this.removePacked(name);
      this.trail(name).remove();
      if (!quietly(unlink(path)) && file_exists(path)) throw new FileError('delete', path);
    } finally {
      lock.release();
    }
  }

  /** The id of each readable ref, by name. */
  list(): ReadonlyMap<string, string> {
    const names = [...this.looseNames('refs'), ...this.readPacked().keys()];
    names.sort();
    const refs = new Map<string, string>();
    for (const name of names) {
      const id = this.read(name);
      if (id !== null) refs.set(name, id);
    }
    return refs;
  }

  /** Values that the ref has had, newest first, as far as they are known. */
  formerValues(name: string): readonly string[] {
    const packed = this.readPacked().get(name);
    const trail = this.trail(name).newestFirst();
    return packed === undefined ? trail : [...trail, packed];
  }

  private trail(name: string): RefTrail {
    return new RefTrail(this.gitDir, name);
  }

  private lock(name: string): RefLock {
    if (name === 'HEAD' || !isRefName(name)) throw new Error(`"${name}" is not the full name of a Git ref`);
    return RefLock.acquire(this.gitDir, name);
  }

  private readText(name: string): string | null {
    const path = `${this.gitDir}/${name}`;
    clearstatcache();
    const file = is_file(path) ? BinaryFile.open(path) : null;
    if (file === null) return null;
    const text = file.readAt(0, file.size());
    file.close();
    return text;
  }

  private looseNames(folder: string): readonly string[] {
    const names: string[] = [];
    for (const entry of listFolder(`${this.gitDir}/${folder}`)) {
      const name = `${folder}/${entry}`;
      if (!is_dir(`${this.gitDir}/${name}`)) names.push(name);
      else for (const inner of this.looseNames(name)) names.push(inner);
    }
    return names;
  }

  private readPacked(): ReadonlyMap<string, string> {
    const refs = new Map<string, string>();
    for (const line of (this.readText('packed-refs') ?? '').split('\n')) {
      if (isObjectId(line.slice(0, 40))) refs.set(line.slice(41), line.slice(0, 40));
    }
    return refs;
  }

  private removePacked(name: string): void {
    const lock = RefLock.acquire(this.gitDir, 'packed-refs');
    try {
      let kept = '';
      let isRemoved = false;
      for (const line of (this.readText('packed-refs') ?? '').split('\n')) {
        // A line with a caret belongs to the tag before it.
        if (!line.startsWith('^')) isRemoved = line.slice(41) === name;
        if (!isRemoved && line !== '') kept += `${line}\n`;
      }
      lock.replace(kept);
    } finally {
      lock.release();
    }
  }
}

function isRefName(name: string): boolean {
  if (name === 'HEAD') return true;
  return name.startsWith('refs/') && !/[\x00-\x20\x7f~^:?*[\\]|\.\.|@\{|\/[./]|\.lock(?:\/|$)|[./]$/.test(name);
}
