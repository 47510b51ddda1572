// Bundles the npm command into dist/vpdb.js, or the given file, so that it runs without a TypeScript loader.
import { buildSync } from 'esbuild';
import { fileURLToPath } from 'node:url';
import { bundledConstants } from '../bundled-definitions.ts';

buildSync({
  absWorkingDir: fileURLToPath(new URL('../..', import.meta.url)),
  entryPoints: ['compiler/command/main.ts'],
  outfile: process.argv[2] ?? 'dist/vpdb.js',
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20',
  define: Object.fromEntries(Object.entries(bundledConstants()).map(([name, value]) => [name, JSON.stringify(value)])),
});
