import type { ByteSource } from './binary-file';

/** Room for most objects, so that one read gets header and data. */
const SMALL_WINDOW = 8192;
const LARGE_WINDOW = 32768;

/** A buffer over bytes that never change. In a pack, the next object to be read often lies right after the last. */
export class ReadAhead implements ByteSource {
  private start = 0;
  private bytes = '';

  constructor(private readonly file: ByteSource) {}

  readAt(offset: number, length: number): string {
    if (length > SMALL_WINDOW) return this.file.readAt(offset, length);
    if (offset < this.start || offset + length > this.start + this.bytes.length) {
      const goesOn = offset >= this.start && offset <= this.start + this.bytes.length;
      this.bytes = this.file.readAt(offset, goesOn ? LARGE_WINDOW : SMALL_WINDOW);
      this.start = offset;
    }
    return this.bytes.slice(offset - this.start, offset - this.start + length);
  }
}
