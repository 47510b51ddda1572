import { existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { cacheKey } from '../../../scripts/cache.ts';
import { isQuickStart } from '../quick-start.ts';
import { testRun } from './test-run.ts';

export type PhpIni = Record<string, string | number>;

/** A server keeps compiled code in memory between its requests, and still sees each change of a file. */
export const serverOpcache = { 'opcache.file_cache_only': 0, 'opcache.revalidate_freq': 0 };

/** The command-line options of a site's PHP: as strict as a shared host. */
export function phpOptions(errorLog: string, overrides: PhpIni, allExtensions = false): string[] {
  // Cached code is bound to the functions that existed when it was compiled.
  const compiledCode = join(testRun().compiledCode, cacheKey(overrides.disable_functions, allExtensions));
  mkdirSync(compiledCode, { recursive: true });
  const settings = {
    error_reporting: -1,
    display_errors: 0,
    log_errors: 1,
    error_log: errorLog,
    memory_limit: '128M',
    disable_functions: 'proc_open,exec,shell_exec,system,passthru,popen,pcntl_exec,mail',
    // The benchmark's commands run without opcache, as they do by default.
    'opcache.enable_cli': 'disable_functions' in overrides && !isQuickStart() ? 0 : 1,
    'opcache.file_cache': compiledCode,
    'opcache.file_cache_only': 1,
    'opcache.file_cache_consistency_checks': 0,
    'opcache.blacklist_filename': testRun().opcacheBlacklist,
    ...overrides,
  };
  return Object.entries(settings).flatMap(([name, value]) => ['-d', `${name}=${value}`]);
}

/** Opcache keeps each file's code under that file's own path, in a folder for each build of PHP. */
export function removeCompiledCode(siteFolder: string): void {
  const inside = (folder: string) => (existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : []);
  for (const build of inside(testRun().compiledCode).flatMap(inside)) {
    rmSync(join(build, siteFolder), { recursive: true, force: true });
  }
}
