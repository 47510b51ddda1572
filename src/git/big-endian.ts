export function readUint32(bytes: string, at: number): number {
  return bytes.charCodeAt(at) * 0x1000000 + bytes.charCodeAt(at + 1) * 0x10000 + bytes.charCodeAt(at + 2) * 0x100
    + bytes.charCodeAt(at + 3);
}

export function readUint64(bytes: string, at: number): number {
  return readUint32(bytes, at) * 0x100000000 + readUint32(bytes, at + 4);
}

export function uint32(value: number): string {
  return String.fromCharCode(Math.floor(value / 0x1000000)) + String.fromCharCode(Math.floor(value / 0x10000) % 0x100)
    + String.fromCharCode(Math.floor(value / 0x100) % 0x100) + String.fromCharCode(value % 0x100);
}

export function uint64(value: number): string {
  if (value < 0x100000000) return `\x00\x00\x00\x00${uint32(value)}`;
  return uint32(Math.floor(value / 0x100000000)) + uint32(value % 0x100000000);
}
