const LONGEST_BLOCK = 0xffff;

/** A zlib stream that holds the bytes as they are. zlib itself would set up 400 KB of tables for that. */
export function storedZlib(bytes: string): string {
  let stream = '\x78\x01';
  for (let start = 0; start === 0 || start < bytes.length; start += LONGEST_BLOCK) {
    const block = bytes.slice(start, start + LONGEST_BLOCK);
    const isLast = start + LONGEST_BLOCK >= bytes.length;
    stream += (isLast ? '\x01' : '\x00') + littleEndian(block.length) + littleEndian(LONGEST_BLOCK - block.length) + block;
  }
  return stream + hash('adler32', bytes, true);
}

function littleEndian(value: number): string {
  return String.fromCharCode(value % 0x100) + String.fromCharCode(Math.floor(value / 0x100));
}
