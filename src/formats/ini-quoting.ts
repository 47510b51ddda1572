// How bytes are spelled in an INI file: always valid UTF-8, with no control byte but tab and line feed.

/** A value in quotes, with its line feeds left as real ones. */
export function quoteText(text: string): string {
  if (!/[^\t\n !#-[\]-~]/.test(text)) return `"${text}"`;
  const escaped = text.replaceAll('\\', '\\\\').replaceAll('"', '\\"').replaceAll('\r', '\\r');
  // One pass finds both: PCRE answers false for invalid UTF-8.
  if (preg_match('/[\\x00-\\x08\\x0b-\\x1f\\x7f]/u', escaped) === 0) return `"${escaped}"`;
  return `"${escapeInvalidUtf8(escaped.replace(/[\x00-\x08\x0b-\x1f\x7f]/g, (byte) => escapeByte(byte)))}"`;
}

/** A key in quotes, on one line. */
export function quoteKey(key: string): string {
  return /[^ !#-[\]-~]/.test(key) ? quoteText(key).replaceAll('\n', '\\n') : `"${key}"`;
}

/** A field's or section's name: bare unless it could be misread. */
export function spellName(name: string): string {
  if (/^[\w#.:<>-]{1,255}$/.test(name)) return name;
  const bare = name !== '' && !/^[ ;]| $|[\x00-\x1f\x7f"=[\]\\]/.test(name) && isUtf8(name);
  return bare ? name : quoteKey(name);
}

/** The step of a path that leads to an entry. */
export function spellStep(key: string, integerKey: boolean): string {
  return integerKey ? `[${key}]` : `[${quoteKey(key)}]`;
}

function escapeByte(byte: string): string {
  return byte === '\x00' ? '\\0' : `\\x${bin2hex(byte)}`;
}

export function escapeInvalidUtf8(text: string): string {
  if (isUtf8(text)) return text;
  return text.replace(/[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g, (sequence) =>
    sequence.length > 1 && isUtf8(sequence) ? sequence : sequence.replace(/[\x80-\xff]/g, (byte) => escapeByte(byte)),
  );
}

export function isUtf8(text: string): boolean {
  if (!/[\x80-\xff]/.test(text)) return true;
  const overlongSurrogateOrTooHigh = /\xe0[\x80-\x9f]|\xed[\xa0-\xbf]|\xf0[\x80-\x8f]|\xf4[\x90-\xbf]/.test(text);
  const rest = text.replace(/[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g, '');
  return !overlongSurrogateOrTooHigh && !/[\x80-\xff]/.test(rest);
}
