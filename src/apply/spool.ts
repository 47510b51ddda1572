/** Keeps texts in a temporary file that no other process can open, to be read again in order. */
export class Spool {
  private readonly sizes: number[] = [];
  private handle: FileHandle | false;

  constructor() {
    this.handle = function_exists('tmpfile') ? quietly(tmpfile()) : false;
  }

  /** False once the disk has refused something. */
  isWhole(): boolean {
    return this.handle !== false;
  }

  add(text: string): void {
    const handle = this.handle;
    if (handle === false) return;
    if (quietly(fwrite(handle, text)) === text.length) this.sizes.push(text.length);
    else this.handle = false;
  }

  *texts(): Generator<string> {
    const handle = this.handle;
    if (handle === false) return;
    fseek(handle, 0);
    for (const size of this.sizes) {
      const text = fread(handle, size);
      if (text === false || text.length !== size) throw new Error('A temporary file cannot be read back');
      yield text;
    }
  }
}
