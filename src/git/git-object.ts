export type ObjectType = 'commit' | 'tree' | 'blob' | 'tag';

export interface GitObject {
  readonly type: ObjectType;
  readonly data: string;
}

export function objectHeader(type: ObjectType, size: number): string {
  return `${type} ${size}\x00`;
}

export function objectId(type: ObjectType, data: string): string {
  return sha1(objectHeader(type, data.length) + data);
}

export function isHex(text: string): boolean {
  return strspn(text, '0123456789abcdef') === text.length;
}

export function isObjectId(text: string): boolean {
  return text.length === 40 && isHex(text);
}

export function checkedId(id: string): string {
  if (!isObjectId(id)) throw notAnId(id);
  return id;
}

/** The 20 bytes that stand for an id in trees and packs. */
export function rawId(id: string): string {
  const raw = id.length === 40 ? quietly(hex2bin(id)) : false;
  if (raw === false) throw notAnId(id);
  return raw;
}

function notAnId(text: string): Error {
  return new Error(`"${text}" is not a Git object id`);
}
