import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { toolSucceeds } from './steps.ts';

interface Report {
  numPassedTests: number;
  numFailedTests: number;
  numPendingTests: number;
  testResults: { status: string; assertionResults: { status: string }[] }[];
}

/** A file that failed before or after its tests counts as one failure. */
function counts({ numPassedTests, numFailedTests, numPendingTests, testResults }: Report): string {
  const brokenFiles = testResults.filter((file) => file.status === 'failed' && !file.assertionResults.some((test) => test.status === 'failed'));
  return `${numPassedTests} passed, ${numFailedTests + brokenFiles.length} failed${numPendingTests > 0 ? `, ${numPendingTests} skipped` : ''}`;
}

/** Runs vitest, closes with the counts on one plain line, and says whether it succeeded. */
export async function runVitest(args: string[], env?: NodeJS.ProcessEnv): Promise<boolean> {
  const folder = mkdtempSync(join(tmpdir(), 'vpdb-report-'));
  const report = join(folder, 'report.json');
  const passed = await toolSucceeds('vitest', 'vitest', ['run', '--reporter=default', '--reporter=json', `--outputFile=${report}`, ...args], env);
  if (existsSync(report)) console.log(counts(JSON.parse(readFileSync(report, 'utf8'))));
  rmSync(folder, { recursive: true });
  return passed;
}
