import { existsSync, lstatSync, readFileSync, readlinkSync } from 'node:fs';

export interface DropIn {
  /** Null for a link that leads nowhere. */
  readonly contents: Buffer | null;
  readonly linkTarget: string | null;
  /** The plugin that it belongs to, if it tells. */
  readonly owner: string | null;
  readonly version: string | null;
}

/** A field of a plugin's header, which WordPress looks for in the first 8 KB. */
export function headerField(contents: Buffer | null, field: string): string | null {
  const line = new RegExp(`^(?:[ \\t]*<\\?php)?[ \\t/*#@]*${field}:(.*)$`, 'im').exec(contents?.toString('utf8', 0, 8192) ?? '');
  return line?.[1]?.replace(/\s*(\*\/|\?>).*/, '').replace(/\p{Cc}/gu, '').trim() || null;
}

// These drop-ins have shipped without a header.
const signatures = { 'W3 Total Cache': /\bW3TC_/, LudicrousDB: /\bLudicrousDB\b/, HyperDB: /\bhyperdb\b/i };

export function readDropIn(path: string): DropIn | null {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (stats === undefined) return null;
  const linkTarget = stats.isSymbolicLink() ? readlinkSync(path) : null;
  const contents = existsSync(path) ? readFileSync(path) : null;
  const owner = headerField(contents, 'Plugin Name')
    ?? /plugins[\\/]([^\\/]+)[\\/]/.exec(linkTarget ?? '')?.[1]
    ?? Object.entries(signatures).find(([, signature]) => signature.test(contents?.toString() ?? ''))?.[0]
    ?? null;
  return { contents, linkTarget, owner, version: headerField(contents, 'Version') };
}
