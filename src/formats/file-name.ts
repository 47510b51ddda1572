import { isVpid } from './portable-text';

const MAX_BYTES = 200;
const READABLE_BYTES = 150;

/** A name without extension that is safe on Windows and on case-insensitive disks, and differs for each entity. */
export function fileNameFor(portableName: string): string {
  if (portableName === '') return '%';
  if (isVpid(portableName)) return portableName;
  if (/^(?:con|prn|aux|nul|com\d|lpt\d)$/.test(portableName)) return encodeByte(portableName.slice(0, 1)) + portableName.slice(1);
  const encoded = portableName.replace(/[^\w-]/g, (byte) => encodeByte(byte));
  // Names that differ only in case must differ in more than case.
  const name = /[A-Z]/.test(portableName) ? `${encoded}~${sha1(portableName).slice(0, 8)}` : encoded;
  if (name.length <= MAX_BYTES) return name;
  return `${encoded.slice(0, READABLE_BYTES).replace(/%[0-9A-F]?$/, '')}~${sha1(portableName)}`;
}

export function folderFor(fileName: string): string {
  if (isVpid(fileName)) return fileName.slice(0, 2);
  const folder = fileName.slice(0, 2).replace(/[^\w%-]/g, '_').toLowerCase();
  return folder === '' ? '_' : folder;
}

function encodeByte(byte: string): string {
  return `%${bin2hex(byte).toUpperCase()}`;
}
