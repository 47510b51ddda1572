import { YamlError } from './node';

/** A file's bytes as UTF-8 with `\n` line ends and no byte-order mark. */
export function decodeYaml(bytes: string): string {
  const text = toUtf8(bytes).replace(/^(?:\xEF\xBB\xBF)+/, '').replace(/\r+\n|\r/g, '\n');
  const nul = text.indexOf('\x00');
  if (nul >= 0) throw new YamlError(substr_count(text.slice(0, nul), '\n') + 1, 'This is not a text file. Save it as UTF-8.');
  return text;
}

export function encodeCodePoint(code: number): string {
  if (code < 0x80) return String.fromCharCode(code);
  if (code < 0x800) return String.fromCharCode(0xc0 | (code >> 6)) + trailingByte(code);
  if (code < 0x10000) return String.fromCharCode(0xe0 | (code >> 12)) + trailingByte(code >> 6) + trailingByte(code);
  return String.fromCharCode(0xf0 | (code >> 18)) + trailingByte(code >> 12) + trailingByte(code >> 6) + trailingByte(code);
}

export function joinSurrogates(high: number, low: number): number {
  return 0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00);
}

function trailingByte(bits: number): string {
  return String.fromCharCode(0x80 | (bits & 0x3f));
}

/** Without a mark, the NUL bytes around the first character give the encoding away. */
function toUtf8(bytes: string): string {
  if (/^(?:\xFF\xFE|[^\x00]\x00)\x00\x00/.test(bytes)) return fromUnits(bytes, 4, false);
  if (/^\x00\x00(?:\xFE\xFF|\x00[^\x00])/.test(bytes)) return fromUnits(bytes, 4, true);
  if (/^(?:\xFF\xFE|[^\x00]\x00)/.test(bytes)) return fromUnits(bytes, 2, false);
  if (/^(?:\xFE\xFF|\x00[^\x00])/.test(bytes)) return fromUnits(bytes, 2, true);
  return bytes;
}

function fromUnits(bytes: string, width: number, bigEndian: boolean): string {
  let text = '';
  let high = 0;
  for (let offset = 0; offset + width <= bytes.length; offset += width) {
    let unit = 0;
    for (let index = 0; index < width; index++) {
      unit = unit * 256 + bytes.charCodeAt(offset + (bigEndian ? index : width - 1 - index));
    }
    if (unit >= 0xd800 && unit < 0xdc00) high = unit;
    else text += encodeCodePoint(unit >= 0xdc00 && unit < 0xe000 && high > 0 ? joinSurrogates(high, unit) : unit);
  }
  if (bytes.length % width !== 0) {
    throw new YamlError(substr_count(text, '\n') + 1, 'The file ends in the middle of a character. Save it again as UTF-8.');
  }
  return text;
}
