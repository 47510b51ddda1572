import { escapeInvalidUtf8 } from '../../formats/ini-quoting';

const ELLIPSIS = '\xe2\x80\xa6';

/** Valid UTF-8, in which bytes that a browser would hide or obey are spelled out. */
export function visibleText(bytes: string): string {
  const spelled = bytes.replaceAll('\r', '\\r').replace(/[\x00-\x08\x0b-\x1f\x7f]/g, (byte) => `\\x${bin2hex(byte)}`);
  return escapeInvalidUtf8(spelled);
}

/** A stray control byte, or text in an old encoding, still counts as text. */
export function isBinary(bytes: string): boolean {
  const sample = bytes.slice(0, 4000);
  return (sample.length - sample.replace(/[\x00-\x08\x0e-\x1f]/g, '').length) * 20 > sample.length && sample.length > 40;
}

/** At most about `length` bytes from `start`, cut between characters, with an ellipsis for each end that is missing. */
export function excerpt(text: string, start: number, length: number): string {
  const from = characterStart(text, start);
  const to = characterStart(text, from + length);
  return (from > 0 ? ELLIPSIS : '') + text.slice(from, to) + (to < text.length ? ELLIPSIS : '');
}

function characterStart(text: string, position: number): number {
  let start = Math.max(0, Math.min(position, text.length));
  for (let step = 0; step < 3 && start > 0 && start < text.length && (text.charCodeAt(start) & 0xc0) === 0x80; step++) start--;
  return start;
}
