import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

/** The store in its default place, if there is one. */
export function findStore(contentFolder: string): string | undefined {
  const parent = join(contentFolder, 'vpdb');
  const names = existsSync(parent) ? readdirSync(parent).filter((name) => /^\w{32}$/.test(name)) : [];
  if (names.length > 1) throw new Error(`${parent} holds several stores: ${names.join(', ')}`);
  return names.map((name) => join(parent, name))[0];
}
