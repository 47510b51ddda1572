import { expect } from 'vitest';
import { createSite } from '../../support/site.ts';

/** Runs a command that has to end well, and gives all that it printed. */
export async function succeeds(site, ...args: string[]): Promise<string> {
  const { status, stdout, stderr } = await site.cli(...args);
  expect(status, `${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout + stderr;
}

/** Runs a command that has to be refused without a change to history, and gives all that it printed. */
export async function isRefused(site, ...args: string[]): Promise<string> {
  const before = site.git('rev-parse', 'refs/vpdb/applied');
  const { status, stdout, stderr } = await site.cli(...args);
  expect(status, `${args.join(' ')}\n${stdout}${stderr}`).toBe(1);
  expect(site.git('rev-parse', 'refs/vpdb/applied')).toBe(before);
  return stdout + stderr;
}

/** A site that is built from another's history in an empty database. */
export async function copyOf(source, options) {
  const site = await createSite({ ...options, installed: false });
  await succeeds(site, 'restore-site', `--from=${source.store}`, `--siteurl=${site.url}`, '--yes');
  return site;
}

export function treeOf(site): string {
  return site.git('rev-parse', 'HEAD^{tree}').trim();
}
