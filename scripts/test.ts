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

async function failedStaticChecks(): Promise<string[]> {
  const failed: string[] = [];
  for (const [name, passes] of Object.entries(staticChecks)) {
    const passed = await passes();
    announce(`${name}: ${passed ? 'passed' : 'failed'}`);
    if (!passed) failed.push(name);
  }
  return failed;
}

await installSystemPackages();
announce('Tests');
// Side by side, since the tests begin with a build that uses one core.
const [failed, testsPassed] = await Promise.all([
  vitestArguments.length === 0 ? failedStaticChecks() : ([] as string[]),
  runVitest(vitestArguments),
]);
if (!testsPassed) failed.push('Tests');
if (failed.length > 0) throw new Error(`Failed: ${failed.join(', ')}`);
