import { createHash } from 'node:crypto';
import zlib from 'node:zlib';

export const crc32 = (bytes) => zlib.crc32(Buffer.from(bytes, 'latin1'));

function crc32Hash() {
  let sum = 0;
  return {
    update: (bytes) => (sum = zlib.crc32(bytes, sum)),
    digest: (encoding) => Buffer.from(sum.toString(16).padStart(8, '0'), 'hex').toString(encoding),
  };
}

/** Node has Adler-32 only as the end of a zlib stream. */
export function hash(algorithm, bytes) {
  if (algorithm !== 'adler32') throw new RangeError(`hash(): no ${algorithm} here`);
  return zlib.deflateSync(Buffer.from(bytes, 'latin1'), { level: 0 }).subarray(-4).toString('latin1');
}

export const hash_init = (algorithm) => (algorithm === 'crc32b' ? crc32Hash() : createHash(algorithm));
export const hash_final = (context, binary = false) => context.digest(binary ? 'latin1' : 'hex');

export function hash_update(context, bytes) {
  context.update(Buffer.from(bytes, 'latin1'));
  return true;
}
