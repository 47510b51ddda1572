import { createHash, randomBytes } from 'node:crypto';
import { preg_quote } from '../../../compiler/php-in-node';

export { levenshtein, preg_match, preg_quote, quietly, strcspn, strspn, substr_count } from '../../../compiler/php-in-node';

export const utf8 = (literal) => Buffer.from(literal).toString('latin1');
export const bin2hex = (bytes) => Buffer.from(bytes, 'latin1').toString('hex');
export const hex2bin = (hex) => /^([0-9a-f]{2})*$/i.test(hex) && Buffer.from(hex, 'hex').toString('latin1');
export const md5 = (bytes) => createHash('md5').update(bytes, 'latin1').digest('hex');
export const sha1 = (bytes, binary = false) => createHash('sha1').update(bytes, 'latin1').digest(binary ? 'latin1' : 'hex');
export const random_bytes = (length) => randomBytes(length).toString('latin1');
export const rawurlencode = (text) => text.replace(/[^\w.~-]/g, (byte) => `%${bin2hex(byte).toUpperCase()}`);
export const rawurldecode = (text) => text.replace(/%([0-9a-f]{2})/gi, (_, hex) => hex2bin(hex));

export function strtr(text, replacements) {
  const longestFirst = [...replacements.keys()].sort((a, b) => b.length - a.length);
  if (longestFirst.length === 0) return text;
  return text.replace(new RegExp(longestFirst.map(preg_quote).join('|'), 'g'), (found) => replacements.get(found));
}
