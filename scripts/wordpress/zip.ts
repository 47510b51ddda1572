import AdmZip from 'adm-zip';
import { cpSync, mkdtempSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

/** Unpacks an archive that holds one top-level folder, without that folder. */
export function unpackZip(archive: string | Buffer, folder: string, scratch: string): void {
  const unpacked = mkdtempSync(join(scratch, 'zip-'));
  new AdmZip(archive).extractAllTo(unpacked);
  const [top, ...others] = readdirSync(unpacked);
  if (top === undefined || others.length > 0) throw new Error('The archive does not hold exactly one folder');
  cpSync(join(unpacked, top), folder, { recursive: true });
}

export async function downloadZip(url: string, folder: string, scratch: string): Promise<void> {
  const response = await fetch(url, { signal: AbortSignal.timeout(300_000) });
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  unpackZip(Buffer.from(await response.arrayBuffer()), folder, scratch);
}
