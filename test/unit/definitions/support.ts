import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { bundledConstants } from '../../../compiler/bundled-definitions';
import { DefinitionLoader } from '../../../src/definitions/loader';
import { describeProblem } from '../../../src/definitions/problem';
import { RowMatcher } from '../../../src/definitions/row-query';

const shipped = bundledConstants();

/** Puts the shipped definitions in place, or those of another folder. */
export function useBundled(folder) {
  Object.assign(globalThis, folder === undefined ? shipped : bundledConstants(folder));
}

export function temporaryFolder(files = {}) {
  const root = mkdtempSync(join(tmpdir(), 'vpdb-definitions-'));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const write = (path, content) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  };
  for (const [path, content] of Object.entries(files)) write(path, content);
  return { root, write, remove: (path) => rmSync(join(root, path), { recursive: true }) };
}

/** A wp-content folder. `load()` gives problems as text, with paths relative to it. */
export function contentFolder(files = {}) {
  useBundled();
  const folder = temporaryFolder(files);
  const options = (active = [], themes = []) => ({
    contentDir: folder.root,
    pluginDir: `${folder.root}/plugins`,
    muPluginDir: `${folder.root}/mu-plugins`,
    themeDirs: themes.map((slug) => `${folder.root}/themes/${slug}`),
    activePlugins: active.map((slug) => (slug.endsWith('.php') ? slug : `${slug}/${slug}.php`)),
    cacheDir: `${folder.root}/cache`,
  });
  const load = (active, themes) => {
    const loaded = new DefinitionLoader(options(active, themes)).whole();
    const problems = loaded.problems.map((problem) => describeProblem(problem).replace(`${folder.root}/`, ''));
    return { ...loaded, problems, entity: (name) => loaded.definitions.entities.get(name) };
  };
  return { ...folder, options, load };
}

export const matches = (queries, row) => new RowMatcher(queries).matches(new Map(Object.entries(row)));
