import { isUtf8 } from 'node:buffer';
import { createHash, randomBytes } from 'node:crypto';

const span = (text, bytes, offset, wanted) => {
  let end = offset;
  while (end < text.length && bytes.includes(text[end]) === wanted) end++;
  return end - offset;
};
const escapePattern = (text) => text.replace(/[.\\+*?[^\]$(){}=!<>|:#/-]/g, '\\$&');

export const quietly = (result) => result;
export const utf8 = (literal) => Buffer.from(literal).toString('latin1');
export const strspn = (text, bytes, offset = 0) => span(text, bytes, offset, true);
export const strcspn = (text, bytes, offset = 0) => span(text, bytes, offset, false);
export const substr_count = (text, needle) => text.split(needle).length - 1;
export const bin2hex = (bytes) => Buffer.from(bytes, 'latin1').toString('hex');
export const hex2bin = (hex) => /^([0-9a-f]{2})*$/i.test(hex) && Buffer.from(hex, 'hex').toString('latin1');
export const md5 = (bytes) => createHash('md5').update(bytes, 'latin1').digest('hex');
export const sha1 = (bytes, binary = false) => createHash('sha1').update(bytes, 'latin1').digest(binary ? 'latin1' : 'hex');
export const random_bytes = (length) => randomBytes(length).toString('latin1');
export const rawurlencode = (text) => text.replace(/[^\w.~-]/g, (byte) => `%${bin2hex(byte).toUpperCase()}`);
export const rawurldecode = (text) => text.replace(/%([0-9a-f]{2})/gi, (_, hex) => hex2bin(hex));
export const preg_quote = escapePattern;

export function strtr(text, replacements) {
  const longestFirst = [...replacements.keys()].sort((a, b) => b.length - a.length);
  if (longestFirst.length === 0) return text;
  return text.replace(new RegExp(longestFirst.map(escapePattern).join('|'), 'g'), (found) => replacements.get(found));
}

export function preg_match(pattern, subject) {
  const end = pattern.lastIndexOf(pattern[0]);
  if (pattern.includes('u', end) && !isUtf8(Buffer.from(subject, 'latin1'))) return false;
  try {
    return Number(new RegExp(pattern.slice(1, end), pattern.slice(end + 1).replace('D', '')).test(subject));
  } catch {
    return false;
  }
}
