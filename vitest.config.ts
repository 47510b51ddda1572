import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { LongestFirst } from './test/support/longest-first.ts';
import { enableQuickStart } from './test/support/quick-start.ts';

await enableQuickStart();

const slow = { testTimeout: 300_000, hookTimeout: 300_000 };
const withSites = { ...slow, globalSetup: 'test/support/site/test-run.ts', setupFiles: 'test/support/site/clean-up-after-file.ts' };

export default defineConfig({
  test: {
    // Some tests wait for a lock or a timer; the extra worker uses their core meanwhile.
    maxWorkers: availableParallelism() + 1,
    sequence: { sequencer: LongestFirst },
    projects: [
      { test: { name: 'unit', include: ['test/unit/**/*.test.ts'], setupFiles: ['test/support/php-globals.ts'], testTimeout: 60_000 } },
      { test: { name: 'compiler', include: ['test/compiler/**/*.test.ts'], execArgv: ['--liftoff-only'], ...slow } },
      { test: { name: 'integration', include: ['test/integration/**/*.test.ts'], ...withSites } },
      { test: { name: 'browser', include: ['test/browser/**/*.test.ts'], ...withSites } },
      { test: { name: 'portable', include: ['test/portable/**/*.test.ts'], ...(process.env.VPDB_WP_ENV_URL ? slow : withSites) } },
      { test: { name: 'package', include: ['test/package/**/*.test.ts'], ...withSites } },
    ],
  },
});
