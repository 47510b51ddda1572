import { commonPrefix, commonSuffix } from './common-bytes';
import { FormatError } from './errors';

/** A shorter match saves less than its instruction costs. */
const PROBE = 12;
const LONGEST_INSERT = 127;
const LONGEST_COPY = 0xffffff;
/** Searching may pass over this many bytes of the base in all, which keeps unrelated big objects cheap. */
const SEARCH_BUDGET = 50000000;

/** Rebuilds an object from its base and Git's copy and insert instructions. */
export function applyDelta(base: string, delta: string): string {
  const sizesEnd = delta.length < 2 ? 0 : skipSize(delta, skipSize(delta, 0));
  if (sizesEnd === 0 || !delta.startsWith(encodeSize(base.length))) throw new FormatError('its delta is for another base');
  // The padding lets a cut-off instruction be read; the check of `at` below then rejects it.
  const padded = `${delta}\x00\x00\x00\x00\x00\x00\x00`;
  let result = '';
  let at = sizesEnd;
  while (at < delta.length) {
    const instruction = padded.charCodeAt(at);
    at += 1;
    if (instruction < 0x80) {
      result += padded.slice(at, at + instruction);
      at += instruction;
      continue;
    }
    // Seven flags tell which of four bytes of the offset and three of the length follow.
    let offset = 0;
    let length = 0;
    for (let flag = 1, weight = 1; flag < 0x80; flag *= 2, weight = flag === 0x10 ? 1 : weight * 0x100) {
      if ((instruction & flag) === 0) continue;
      if (flag < 0x10) offset += padded.charCodeAt(at) * weight;
      else length += padded.charCodeAt(at) * weight;
      at += 1;
    }
    result += base.slice(offset, offset + (length === 0 ? 0x10000 : length));
  }
  if (at !== delta.length || delta.slice(0, sizesEnd) !== encodeSize(base.length) + encodeSize(result.length)) {
    throw new FormatError('its delta is damaged');
  }
  return result;
}

/** Instructions that turn `base` into `target`; null if they would take more than `limit` bytes. */
export function createDelta(base: string, target: string, limit: number): string | null {
  let delta = encodeSize(base.length) + encodeSize(target.length);
  let budget = SEARCH_BUDGET;
  let done = 0;
  let baseDone = 0;
  let at = 0;
  while (at + PROBE <= target.length && budget > 0) {
    const probe = target.slice(at, at + PROBE);
    let found = base.indexOf(probe, baseDone);
    if (found === -1 && baseDone > 0) found = base.indexOf(probe);
    budget -= found < baseDone ? base.length : found - baseDone;
    if (found === -1) {
      // Strides lengthen in new text. Extending the next match backward makes up for what they skip.
      at += 5 + Math.floor((at - done) / 8);
      continue;
    }
    const before = commonSuffix(base, found, target, at, Math.min(found, at - done));
    const length = Math.min(before + commonPrefix(base, found, target, at), LONGEST_COPY);
    delta += encodeInsert(target.slice(done, at - before)) + encodeCopy(found - before, length);
    if (delta.length > limit) return null;
    baseDone = found - before + length;
    done = at - before + length;
    at = done;
  }
  if (delta.length + target.length - done > limit) return null;
  delta += encodeInsert(target.slice(done));
  return delta.length > limit ? null : delta;
}

/** Seven bits a byte, lowest first; the top bit says that more follow. */
export function encodeSize(size: number): string {
  let bytes = '';
  let rest = size;
  while (rest >= 0x80) {
    bytes += String.fromCharCode(0x80 + rest % 0x80);
    rest = Math.floor(rest / 0x80);
  }
  return bytes + String.fromCharCode(rest);
}

function skipSize(delta: string, start: number): number {
  let at = start;
  while (at < delta.length && delta.charCodeAt(at) >= 0x80) at += 1;
  return at + 1;
}

function encodeInsert(bytes: string): string {
  let instructions = '';
  for (let at = 0; at < bytes.length; at += LONGEST_INSERT) {
    const part = bytes.slice(at, at + LONGEST_INSERT);
    instructions += String.fromCharCode(part.length) + part;
  }
  return instructions;
}

function encodeCopy(offset: number, length: number): string {
  let instruction = 0x80;
  let operands = '';
  let rest = offset;
  for (let flag = 1; flag < 0x80; flag *= 2) {
    if (flag === 0x10) rest = length;
    if (rest % 0x100 !== 0) {
      instruction += flag;
      operands += String.fromCharCode(rest % 0x100);
    }
    rest = Math.floor(rest / 0x100);
  }
  return String.fromCharCode(instruction) + operands;
}
