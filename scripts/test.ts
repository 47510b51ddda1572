// npm test: every check. With arguments, only vitest, which gets them.
import { runVitest } from './run-vitest.ts';
import { announce, toolSucceeds } from './steps.ts';
import { installSystemPackages } from './system-packages.ts';

const vitestArguments = process.argv.slice(2);
const staticChecks = {
  ESLint: () => toolSucceeds('eslint', 'eslint', ['.']),
  'Types of the drop-in': () => toolSucceeds('typescript', 'tsc', ['--noEmit']),
  'Types of the tools': () => toolSucceeds('typescript', 'tsc', ['--noEmit', '-p', 'compiler']),
};
const checks = { ...(vitestArguments.length === 0 ? staticChecks : {}), Tests: () => runVitest(vitestArguments) };

await installSystemPackages();
const failed: string[] = [];
for (const [name, passes] of Object.entries(checks)) {
  announce(name);
  if (!(await passes())) failed.push(name);
}
if (failed.length > 0) throw new Error(`Failed: ${failed.join(', ')}`);
