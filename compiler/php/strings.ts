const NAMED_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\\': '\\\\', '"': '\\"', $: '\\$' };

/** The inside of a double-quoted PHP string, in printable ASCII. */
export function escapeBytes(bytes: string): string {
  return bytes.replace(
    /[^ -~]|[\\"$]/g,
    (byte) => NAMED_ESCAPES[byte] ?? `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

export function quoteBytes(bytes: string): string {
  if (/[^ -~]/.test(bytes) || (bytes.includes("'") && !/[\\"$]/.test(bytes))) return `"${escapeBytes(bytes)}"`;
  return `'${bytes.replace(/'|\\(?=['\\]|$)/g, '\\$&')}'`;
}
