/** A class, since PHP keeps an object in far less memory than a record. */
export class FoundId {
  constructor(readonly offset: number, readonly id: string, readonly entity: string) {}
}

/** In one string. Each takes memory until the string is rewritten. */
const MAX_IDS = 100000;

export const DIGITS = '0123456789';

/** As the database spells a key, so that the same bytes come back: no sign, no leading zero. */
export function isIdInText(text: string): boolean {
  return /^[1-9]\d{0,19}$/.test(text);
}

/** The IDs in one text. The first find at an offset stands. */
export class FoundIds {
  private readonly byOffset = new Map<number, FoundId>();

  add(offset: number, id: string, entity: string): void {
    if (this.byOffset.size < MAX_IDS && isIdInText(id) && !this.byOffset.has(offset)) {
      this.byOffset.set(offset, new FoundId(offset, id, entity));
    }
  }

  /** One ID or a comma list of them. Text that holds anything else is no list, whatever numbers it has. */
  addList(offset: number, text: string, entity: string): void {
    if (strspn(text, '0123456789,- \t\r\n') < text.length) return;
    let at = 0;
    while (at < text.length) {
      at += strspn(text, ', \t\r\n', at);
      const length = strcspn(text, ', \t\r\n', at);
      this.add(offset + at, text.slice(at, at + length), entity);
      at += length;
    }
  }

  inOrder(): readonly FoundId[] {
    const found = [...this.byOffset.values()];
    if (found.length > 1) found.sort((a, b) => a.offset - b.offset);
    return found;
  }
}
