import { validUtf8 } from '../reports/valid-utf8';

/** C0 without tab and newline, DEL, C1, and the marks that turn the direction of text around. */
const CONTROLS = /[\x00-\x08\x0b-\x1f\x7f]|\xc2[\x80-\x9f]|\xe2\x80[\xaa-\xae]|\xe2\x81[\xa6-\xa9]/g;
/** Roughly the East Asian scripts and emoji. */
const WIDE = /[\xe3-\xec\xf0]|\xed[\x80-\x9e]|\xef\xbc/g;

/** Valid UTF-8 in which nothing but tabs and newlines can act on a terminal. */
export function printable(text: string): string {
  return validUtf8(text).replace(CONTROLS, (control) => (control.length === 1 ? `\\x${bin2hex(control)}` : escapeOf(control)));
}

export function printableLine(text: string): string {
  return printable(text).replaceAll('\n', '\\n').replaceAll('\t', '\\t');
}

export function jsonText(value: unknown): string {
  const readable = JSON_PRETTY_PRINT | JSON_UNESCAPED_SLASHES | JSON_UNESCAPED_UNICODE;
  const json = json_encode(value, readable | JSON_INVALID_UTF8_SUBSTITUTE);
  if (json === false) throw new Error('The result cannot be written as JSON');
  return json.replace(CONTROLS, (control) => escapeOf(control));
}

export function columnsTaken(text: string): number {
  return text.replace(WIDE, '..').replace(/[\x80-\xbf]/g, '').length;
}

function escapeOf(character: string): string {
  const json = json_encode(character);
  return character === '\x7f' || json === false ? '\\u007f' : json.slice(1, -1);
}
