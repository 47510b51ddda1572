import { YamlError } from './node';

/** A place in the text. Only `nextLine()` crosses a line end, which keeps the line number right. */
export class YamlCursor {
  position = 0;
  line = 1;
  private lineStart = 0;

  constructor(readonly text: string) {}

  /** Empty at the end of the text. */
  peek(ahead = 0): string {
    return this.text.charAt(this.position + ahead);
  }

  column(): number {
    return this.position - this.lineStart;
  }

  take(length: number): string {
    const taken = this.text.slice(this.position, this.position + length);
    this.position += taken.length;
    return taken;
  }

  takeWhile(bytes: string): string {
    return this.take(strspn(this.text, bytes, this.position));
  }

  takeUntil(bytes: string): string {
    return this.take(strcspn(this.text, bytes, this.position));
  }

  restOfLine(): string {
    return this.text.slice(this.position, this.position + strcspn(this.text, '\n', this.position));
  }

  nextLine(): void {
    this.position++;
    this.line++;
    this.lineStart = this.position;
  }

  /** Back to the end of an earlier line, after looking ahead. */
  returnTo(position: number, line: number, column: number): void {
    this.position = position;
    this.line = line;
    this.lineStart = position - column;
  }

  /** Past spaces, comments and line ends. */
  skipBlank(): void {
    this.skipToLineEnd();
    while (this.peek() === '\n') {
      this.nextLine();
      this.skipToLineEnd();
    }
  }

  /** Past spaces and a comment; stops early at anything else. */
  skipToLineEnd(): void {
    this.takeWhile(' \t');
    if (this.peek() === '#') this.takeUntil('\n');
  }

  isBlank(ahead: number): boolean {
    const byte = this.peek(ahead);
    return byte === ' ' || byte === '\n' || byte === '\t' || byte === '';
  }

  /** A `-`, `?` or `:` that stands alone. */
  atIndicator(indicator: string): boolean {
    return this.peek() === indicator && this.isBlank(1);
  }

  atDocumentEnd(): boolean {
    return this.peek() === '' || this.atMarker('---') || this.atMarker('...');
  }

  atMarker(marker: string): boolean {
    return this.position === this.lineStart && this.text.slice(this.position, this.position + 3) === marker && this.isBlank(3);
  }

  startsLine(): boolean {
    return strspn(this.text, ' \t', this.lineStart) >= this.column();
  }

  /** The number of spaces that this line starts with. */
  indent(): number {
    return strspn(this.text, ' ', this.lineStart);
  }

  error(description: string): YamlError {
    return new YamlError(this.line, description);
  }
}
