import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../scripts/project-root.ts';
import { buildConstants } from './build-constants.ts';
import { compile } from './compile.ts';
import { CompileError } from './diagnostics.ts';
import { parsePhp74 } from './php/check-syntax.ts';

function template(name: string, version: string): string {
  return readFileSync(join(projectRoot, 'dropin-template', name), 'utf8').replaceAll('VPDB_VERSION', version);
}

function build(): void {
  const constants = buildConstants();
  const version = constants.VPDB_VERSION ?? '';
  const { code } = compile({
    entries: [join(projectRoot, 'src/main.ts')],
    checkAll: true,
    constants,
    publicNames: { start: 'Vpdb\\Main\\start' },
  });
  const dropIn = `${template('header.php', version).trimEnd()}\n\n${code}\n${template('start.php', version).replace(/^<\?php\s*/, '')}`;
  parsePhp74(dropIn, 'dist/db.php');
  const target = join(projectRoot, 'dist/db.php');
  mkdirSync(join(projectRoot, 'dist'), { recursive: true });
  writeFileSync(`${target}.${process.pid}`, dropIn);
  renameSync(`${target}.${process.pid}`, target);
  console.log(`Wrote dist/db.php (${Math.round(Buffer.byteLength(dropIn) / 1024)} KB)`);
}

try {
  build();
} catch (error) {
  if (!(error instanceof CompileError)) throw error;
  console.error(`${error.message}\n\n${error.diagnostics.length} error(s); dist/db.php was not written.`);
  process.exitCode = 1;
}
