// The escapes inside a JSON string.

/** Half of a surrogate pair is decoded by itself: the result is for matching and is never stored. */
export function decodeJsonText(spelling: string): string {
  return spelling.includes('\\') ? spelling.replace(/\\(?:u[0-9a-fA-F]{4}|[^u])/g, (escape) => decodeEscape(escape)) : spelling;
}

/** Turns rising offsets in a decoded string into offsets in its spelling. */
export class JsonOffsets {
  private spelled = 0;
  private decoded = 0;
  private nextEscape: number;

  constructor(private readonly spelling: string) {
    this.nextEscape = strcspn(spelling, '\\');
  }

  spelledAt(offset: number): number {
    while (this.decoded + this.nextEscape - this.spelled < offset && this.nextEscape < this.spelling.length) {
      const ahead = this.spelling.slice(this.nextEscape, this.nextEscape + 6);
      const escape = /^\\u[0-9a-fA-F]{4}/.test(ahead) ? ahead : ahead.slice(0, 2);
      this.decoded += this.nextEscape - this.spelled + decodeJsonText(escape).length;
      this.spelled = this.nextEscape + escape.length;
      this.nextEscape = this.spelled + strcspn(this.spelling, '\\', this.spelled);
    }
    return this.spelled + offset - this.decoded;
  }
}

function decodeEscape(escape: string): string {
  if (escape.length === 6) return utf8Of(parseInt(escape.slice(2), 16));
  const index = 'nrtbf'.indexOf(escape.charAt(1));
  return index < 0 ? escape.charAt(1) : '\n\r\t\x08\x0c'.charAt(index);
}

function utf8Of(code: number): string {
  if (code < 0x80) return String.fromCharCode(code);
  const last = String.fromCharCode(0x80 + (code % 64));
  const rest = Math.floor(code / 64);
  if (code < 0x800) return String.fromCharCode(0xc0 + rest) + last;
  return String.fromCharCode(0xe0 + Math.floor(rest / 64)) + String.fromCharCode(0x80 + (rest % 64)) + last;
}
