import { readFileSync } from 'node:fs';

/** A file of the package. The command runs as dist/vpdb.js. */
export function readPackageFile(path: string): Buffer {
  return readFileSync(new URL(`../${path}`, import.meta.url));
}
