import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { capture } from '../../../scripts/commands.ts';
import { testRun } from '../../support/site/test-run.ts';
import { phpScript } from '../command.ts';
import type { Options } from '../options.ts';
import type { Report } from '../report.ts';
import { median } from '../timing.ts';

export function measureCompiledCode(options: Options, report: Report): void {
  const { dropIn } = testRun();
  const code = readFileSync(dropIn);
  report.section('Compiled code');
  report.figure('db.php', code.length / 1024, 'KB');
  report.figure('  gzipped', gzipSync(code).length / 1024, 'KB');
  const opcache = ['-d', 'opcache.enable_cli=1', '-d', 'opcache.file_update_protection=0'];
  const loops = JSON.parse(capture('php', [...opcache, phpScript('loops'), dropIn, `${options.rounds(200)}`]));
  for (const [name, { baseline, vpdb }] of Object.entries<Record<string, number[]>>(loops)) {
    report.ratio(`${name}, against hand-written PHP`, { baseline: median(baseline), vpdb: median(vpdb) }, { atMost: 1.2 }, 'µs');
  }
}
