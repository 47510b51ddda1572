import { readUint32, uint32 } from './big-endian';
import type { BinaryFile, ByteSource } from './binary-file';
import { FormatError } from './errors';
import { PACK_HEADER_LENGTH } from './pack-entry';

const BUFFER = 262144;

/**
 * The bytes of a pack being written. It notes the length and checksum of each block that it writes, and checks them
 * when it seals the pack: the work may have been taken up again after a failed write or a power loss.
 */
export class PackOutput implements ByteSource {
  private buffer = '';
  private written: number;

  constructor(readonly file: BinaryFile, private blocks: string) {
    this.written = savedLength(blocks);
    file.truncate(this.written);
  }

  length(): number {
    return this.written + this.buffer.length;
  }

  append(bytes: string): void {
    this.buffer += bytes;
    if (this.buffer.length >= BUFFER) this.flush();
  }

  readAt(offset: number, length: number): string {
    if (offset >= this.written) return this.buffer.slice(offset - this.written, offset - this.written + length);
    const stored = this.file.readAt(offset, Math.min(length, this.written - offset));
    return stored + this.buffer.slice(0, length - stored.length);
  }

  /** What the constructor needs to go on from here. */
  save(): string {
    this.flush();
    return this.blocks;
  }

  /** Adds the header and the closing checksum, and returns the latter. */
  seal(objectCount: number): string {
    this.flush();
    const header = `PACK${uint32(2)}${uint32(objectCount)}`;
    const hash = hash_init('sha1');
    hash_update(hash, header);
    this.file.writeAt(0, header);
    let offset = PACK_HEADER_LENGTH;
    for (let at = 0; at < this.blocks.length; at += 8) {
      const block = this.file.readAt(offset, readUint32(this.blocks, at));
      if (crc32(block) !== readUint32(this.blocks, at + 4)) throw new FormatError(`${this.file.path} has lost data`);
      hash_update(hash, block);
      offset += block.length;
    }
    const checksum = hash_final(hash, true);
    this.file.writeAt(offset, checksum);
    this.file.truncate(offset + checksum.length);
    return checksum;
  }

  private flush(): void {
    if (this.buffer === '') return;
    this.file.writeAt(this.written, this.buffer);
    this.blocks += uint32(this.buffer.length) + uint32(crc32(this.buffer));
    this.written += this.buffer.length;
    this.buffer = '';
  }
}

/** The size of the file at the time of `save`. */
export function savedLength(blocks: string): number {
  let length = PACK_HEADER_LENGTH;
  for (let at = 0; at < blocks.length; at += 8) length += readUint32(blocks, at);
  return length;
}
