import { mkdirSync } from 'node:fs';
import { compiledCode, testRun } from './test-run.ts';

export type PhpIni = Record<string, string | number>;

/** The command-line options of a site's PHP: as strict as a shared host. */
export function phpOptions(errorLog: string, overrides: PhpIni): string[] {
  mkdirSync(compiledCode, { recursive: true });
  const settings = {
    error_reporting: -1,
    display_errors: 0,
    log_errors: 1,
    error_log: errorLog,
    memory_limit: '128M',
    disable_functions: 'proc_open,exec,shell_exec,system,passthru,popen,pcntl_exec,mail',
    // Cached code is bound to the functions that existed when it was compiled.
    'opcache.enable_cli': 'disable_functions' in overrides ? 0 : 1,
    'opcache.file_cache': compiledCode,
    'opcache.file_cache_only': 1,
    'opcache.file_cache_consistency_checks': 0,
    'opcache.blacklist_filename': testRun().opcacheBlacklist,
    ...overrides,
  };
  return Object.entries(settings).flatMap(([name, value]) => ['-d', `${name}=${value}`]);
}
