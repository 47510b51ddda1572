import { expect } from 'vitest';

/** Runs the code in one request, and gives its commit and what it returned. */
export async function edit(site, code, options = {}) {
  const before = site.head();
  const result = await site.php(code, { user: 'admin', admin: true, ...options });
  const commit = site.head();
  expect(commit).not.toBe(before);
  return { commit, result };
}

/** Runs a command that has to succeed. */
export async function apply(site, ...args) {
  const { status, stdout, stderr } = await site.cli(...args, '--yes');
  expect(status, stdout + stderr).toBe(0);
  return stdout + stderr;
}

/** Runs a command that has to be refused, and gives its output. */
export async function refused(site, ...args) {
  const head = site.head();
  const { status, stdout, stderr } = await site.cli(...args, '--yes');
  expect(status, stdout + stderr).toBe(1);
  expect(site.head()).toBe(head);
  return stdout + stderr;
}

export async function expectTrueHistory(site) {
  const { status, stdout, stderr } = await site.cli('verify');
  expect(status, stdout + stderr).toBe(0);
  expect(site.errorLog()).toBe('');
  site.fsck();
}

export const treeOf = (site, commit = 'HEAD') => site.git('rev-parse', `${commit}^{tree}`).trim();

export const valueOf = (site, sql) => Object.values(site.sql(sql)[0] ?? {})[0];
