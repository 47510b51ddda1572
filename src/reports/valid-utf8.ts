/** Puts U+FFFD in the place of bytes that are not UTF-8. */
export function validUtf8(text: string): string {
  if (quietly(preg_match('//u', text)) === 1) return text;
  const json = json_encode(text, JSON_INVALID_UTF8_SUBSTITUTE);
  const mended = json === false ? null : json_decode(json);
  return typeof mended === 'string' ? mended : '';
}
