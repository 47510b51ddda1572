const SPACE = ' \t\r\n\x0c';

export interface Attribute {
  readonly value: string;
  readonly offset: number;
}

export interface TagAttributes {
  /** By lower-case name; the first of a name stands. */
  readonly byName: ReadonlyMap<string, Attribute>;
  /** Where reading stopped: at `closing`, or at the end of the text. */
  readonly end: number;
}

/** Reads `name=value` pairs, quoted or bare, of an HTML tag or a shortcode. */
export function readAttributes(text: string, from: number, closing: string): TagAttributes {
  const byName = new Map<string, Attribute>();
  let at = from + strspn(text, SPACE, from);
  while (at < text.length && text.charAt(at) !== closing) {
    const nameLength = strcspn(text, `${SPACE}=${closing}`, at);
    const name = text.slice(at, at + nameLength).toLowerCase();
    at += nameLength;
    at += strspn(text, SPACE, at);
    if (text.charAt(at) !== '=') continue;
    at += 1 + strspn(text, SPACE, at + 1);
    const quote = text.charAt(at);
    const quoted = quote === '"' || quote === "'";
    const offset = quoted ? at + 1 : at;
    const end = offset + strcspn(text, quoted ? quote : SPACE + closing, offset);
    const selfClosing = !quoted && text.slice(end - 1, end + 1) === `/${closing}`;
    if (!byName.has(name)) byName.set(name, { value: text.slice(offset, selfClosing ? end - 1 : end), offset });
    at = quoted && end < text.length ? end + 1 : end;
    at += strspn(text, SPACE, at);
  }
  return { byName, end: at };
}
