import { constants, deflateSync, inflateSync } from 'node:zlib';

const buffer = (bytes) => Buffer.from(bytes, 'latin1');

function inflate(bytes, options = {}) {
  try {
    return inflateSync(buffer(bytes), options).toString('latin1');
  } catch {
    return false;
  }
}

export const ZLIB_ENCODING_DEFLATE = 15;
export const ZLIB_NO_FLUSH = 0;
export const ZLIB_FINISH = 4;
export const ZLIB_STREAM_END = 1;

export const gzcompress = (bytes, level) => deflateSync(buffer(bytes), { level }).toString('latin1');
export const gzuncompress = (bytes) => inflate(bytes);

// Node has no synchronous streams, so these keep their input and start over with each piece.
export const inflate_init = () => ({ input: '', given: 0 });
export const inflate_get_status = (context) => (inflate(context.input) === false ? 0 : ZLIB_STREAM_END);
export const deflate_init = (_encoding, { level }) => ({ input: '', level });

export function inflate_add(context, bytes) {
  context.input += bytes;
  const output = inflate(context.input, { finishFlush: constants.Z_SYNC_FLUSH });
  if (output === false) return false;
  const fresh = output.slice(context.given);
  context.given = output.length;
  return fresh;
}

export function deflate_add(context, bytes, flush) {
  context.input += bytes;
  if (flush !== ZLIB_FINISH) return '';
  const whole = context.input;
  context.input = '';
  return gzcompress(whole, context.level);
}
