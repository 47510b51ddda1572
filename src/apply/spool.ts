import type { ByteSource } from '../git/binary-file';
import { ReadAhead } from '../git/read-ahead';

const BUFFER = 262144;

/** Keeps texts in a temporary file that no other process can open, to be read again. */
export class Spool {
  private readonly file = new TemporaryFile();
  private readonly reader: ReadAhead;
  private written = 0;
  private waiting = '';
  private isFull = false;

  constructor() {
    this.reader = new ReadAhead(this.file);
  }

  /** Gives the text's offset; null once the disk has refused something. What was added before stays readable. */
  add(text: string): number | null {
    if (this.waiting.length >= BUFFER && !this.isFull) this.flush();
    if (this.isFull) return null;
    const offset = this.written + this.waiting.length;
    this.waiting += text;
    return offset;
  }

  read(offset: number, length: number): string {
    const inWaiting = offset - this.written;
    const text = inWaiting < 0 ? this.reader.readAt(offset, length) : this.waiting.slice(inWaiting, inWaiting + length);
    if (text.length !== length) throw new Error('A temporary file cannot be read back');
    return text;
  }

  private flush(): void {
    this.isFull = !this.file.writeAt(this.written, this.waiting);
    if (this.isFull) return;
    this.written += this.waiting.length;
    this.waiting = '';
  }
}

/** Made at the first write. */
class TemporaryFile implements ByteSource {
  private handle: FileHandle | false = false;

  writeAt(offset: number, bytes: string): boolean {
    if (this.handle === false && function_exists('tmpfile')) this.handle = quietly(tmpfile());
    const handle = this.handle;
    return handle !== false && fseek(handle, offset) === 0 && quietly(fwrite(handle, bytes)) === bytes.length;
  }

  readAt(offset: number, length: number): string {
    const handle = this.handle;
    const bytes = handle !== false && fseek(handle, offset) === 0 ? quietly(fread(handle, length)) : false;
    return bytes === false ? '' : bytes;
  }
}
