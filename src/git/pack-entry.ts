import type { ByteSource } from './binary-file';
import { encodeSize } from './delta';
import { FormatError } from './errors';
import type { ObjectType } from './git-object';

export const PACK_HEADER_LENGTH = 12;
export const OFFSET_DELTA = 6;
const ID_DELTA = 7;
/** Holds any header, and all the data of most entries. */
const FIRST_READ = 512;

export interface PackEntry {
  /** Null for a delta, which has the type of its base. */
  readonly type: ObjectType | null;
  /** Of the object or the delta, inflated. */
  readonly size: number;
  readonly baseOffset: number | null;
  readonly baseRawId: string | null;
  readonly dataOffset: number;
  /** The first of the compressed bytes. */
  readonly dataStart: string;
}

export function typeCode(type: ObjectType): number {
  if (type === 'commit') return 1;
  if (type === 'tree') return 2;
  return type === 'blob' ? 3 : 4;
}

function typeOfCode(code: number): ObjectType | null {
  if (code === OFFSET_DELTA || code === ID_DELTA) return null;
  if (code === 1) return 'commit';
  if (code === 2) return 'tree';
  if (code === 3) return 'blob';
  if (code === 4) return 'tag';
  throw new FormatError('its pack entry has no known type');
}

export function encodeEntryHeader(code: number, size: number): string {
  const first = code * 0x10 + size % 0x10;
  return size < 0x10 ? String.fromCharCode(first) : String.fromCharCode(0x80 + first) + encodeSize(Math.floor(size / 0x10));
}

/** How far back a delta's base lies: seven bits a byte, highest first, each byte but the last counting one less. */
export function encodeDistance(distance: number): string {
  let bytes = String.fromCharCode(distance % 0x80);
  for (let rest = Math.floor(distance / 0x80); rest > 0; rest = Math.floor((rest - 1) / 0x80)) {
    bytes = String.fromCharCode(0x80 + (rest - 1) % 0x80) + bytes;
  }
  return bytes;
}

export function readEntry(pack: ByteSource, offset: number): PackEntry {
  const bytes = offset < PACK_HEADER_LENGTH ? '' : pack.readAt(offset, FIRST_READ);
  if (bytes.length < 2) throw new FormatError('it lies outside its pack');
  let byte = bytes.charCodeAt(0);
  const code = Math.floor(byte / 0x10) % 8;
  let size = byte % 0x10;
  let at = 1;
  for (let weight = 0x10; byte >= 0x80; weight *= 0x80) {
    byte = numberByte(bytes, at, 7);
    size += (byte % 0x80) * weight;
    at += 1;
  }
  let baseOffset: number | null = null;
  if (code === OFFSET_DELTA) {
    const last = at + 6;
    let distance = -1;
    for (byte = 0x80; byte >= 0x80; at += 1) {
      byte = numberByte(bytes, at, last);
      distance = (distance + 1) * 0x80 + byte % 0x80;
    }
    baseOffset = offset - distance;
  }
  const baseRawId = code === ID_DELTA ? bytes.slice(at, at + 20) : null;
  if (baseRawId !== null) at += 20;
  return { type: typeOfCode(code), size, baseOffset, baseRawId, dataOffset: offset + at, dataStart: bytes.slice(at) };
}

function numberByte(bytes: string, at: number, last: number): number {
  if (at > last || at >= bytes.length) throw new FormatError('its pack entry has a damaged header');
  return bytes.charCodeAt(at);
}
