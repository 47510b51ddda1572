import { commonPrefix } from './common-bytes';
import { CorruptObjectError } from './errors';
import { rawId } from './git-object';
import type { ObjectStore } from './object-store';

export const FILE_MODE = '100644';
export const EXECUTABLE_MODE = '100755';
export const FOLDER_MODE = '40000';
export const SUBMODULE_MODE = '160000';

export interface TreeEntry {
  readonly name: string;
  /** In octal, as Git stores it. */
  readonly mode: string;
  readonly id: string;
}

/** Two entries of one name, of which neither or both are folders. One of them may be missing. */
export interface EntryChange {
  readonly before: TreeEntry | null;
  readonly after: TreeEntry | null;
}

/** Git orders entries as if the name of a folder ended in a slash. */
export function sortKey(entry: TreeEntry): string {
  return entry.mode === FOLDER_MODE ? `${entry.name}/` : entry.name;
}

/** The bytes of a tree object. Only the entries that are asked for are decoded. */
export class Tree {
  private starts: readonly number[] | null = null;

  constructor(private readonly id: string, readonly bytes: string) {}

  /** An empty tree for null. */
  static read(objects: ObjectStore, id: string | null): Tree {
    return id === null ? new Tree('', '') : new Tree(id, objects.readAs('tree', id));
  }

  find(key: string): TreeEntry | null {
    const entry = this.entryAt(this.seek(key));
    return entry !== null && sortKey(entry) === key ? entry : null;
  }

  /** The bytes with entries set or, for null, removed; by sort key. */
  splice(edits: ReadonlyMap<string, TreeEntry | null>): string {
    let bytes = '';
    let done = 0;
    for (const key of [...edits.keys()].sort()) {
      const at = this.seek(key);
      const old = this.entryAt(at);
      const entry = edits.get(key) ?? null;
      bytes += this.bytes.slice(done, at);
      if (entry !== null) bytes += `${entry.mode} ${entry.name}\x00${rawId(entry.id)}`;
      done = old !== null && sortKey(old) === key ? this.endOfEntry(at) : at;
    }
    return bytes + this.bytes.slice(done);
  }

  entries(): readonly TreeEntry[] {
    const entries: TreeEntry[] = [];
    for (const start of this.entryStarts()) {
      const entry = this.entryAt(start);
      if (entry !== null) entries.push(entry);
    }
    return entries;
  }

  /** The entries that differ, in order. Runs of equal bytes are skipped without decoding them. */
  changesTo(other: Tree): readonly EntryChange[] {
    const changes: EntryChange[] = [];
    let at = 0;
    let otherAt = 0;
    while (at < this.bytes.length || otherAt < other.bytes.length) {
      const equal = commonPrefix(this.bytes, at, other.bytes, otherAt);
      if (at + equal === this.bytes.length && otherAt + equal === other.bytes.length) break;
      const skipped = this.lastBoundary(at, at + equal) - at;
      at += skipped;
      otherAt += skipped;
      const mine = this.entryAt(at);
      const theirs = other.entryAt(otherAt);
      const before = mine !== null && (theirs === null || sortKey(mine) <= sortKey(theirs)) ? mine : null;
      const after = theirs !== null && (mine === null || sortKey(theirs) <= sortKey(mine)) ? theirs : null;
      if (before !== null) at = this.endOfEntry(at);
      if (after !== null) otherAt = other.endOfEntry(otherAt);
      changes.push({ before, after });
    }
    return changes;
  }

  /** The last place between entries that is not after `limit`, counting from another such place. */
  private lastBoundary(start: number, limit: number): number {
    const bytes = this.bytes;
    let at = start;
    while (at < limit) {
      const next = bytes.indexOf('\x00', at) + 21;
      if (next > limit || next <= at) break;
      at = next;
    }
    return at;
  }

  /** Where the entry with this key starts, or would. */
  private seek(key: string): number {
    const starts = this.entryStarts();
    const bytes = this.bytes;
    let low = 0;
    let high = starts.length;
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      const start = starts[middle] ?? 0;
      const name = bytes.slice(bytes.indexOf(' ', start) + 1, bytes.indexOf('\x00', start));
      if ((bytes.charAt(start) === '1' ? name : `${name}/`) < key) low = middle + 1;
      else high = middle;
    }
    return starts[low] ?? bytes.length;
  }

  private entryStarts(): readonly number[] {
    if (this.starts !== null) return this.starts;
    const bytes = this.bytes;
    const starts: number[] = [];
    let at = 0;
    while (at < bytes.length) {
      starts.push(at);
      const nul = bytes.indexOf('\x00', at);
      if (nul === -1) break;
      at = nul + 21;
    }
    if (at !== bytes.length) throw new CorruptObjectError(this.id, 'its last entry is cut short');
    this.starts = starts;
    return starts;
  }

  private endOfEntry(start: number): number {
    const nul = this.bytes.indexOf('\x00', start);
    if (nul === -1 || nul + 21 > this.bytes.length) throw new CorruptObjectError(this.id, 'its last entry is cut short');
    return nul + 21;
  }

  private entryAt(start: number): TreeEntry | null {
    if (start >= this.bytes.length) return null;
    const end = this.endOfEntry(start);
    const space = this.bytes.indexOf(' ', start);
    if (space === -1 || space >= end - 21) throw new CorruptObjectError(this.id, 'an entry has no name');
    const mode = this.bytes.slice(start, space);
    return {
      name: this.bytes.slice(space + 1, end - 21),
      mode: mode === '040000' ? FOLDER_MODE : mode,
      id: bin2hex(this.bytes.slice(end - 20, end)),
    };
  }
}
