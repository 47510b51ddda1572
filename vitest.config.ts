import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { enableQuickStart } from './test/support/quick-start.ts';

await enableQuickStart();

const slow = { testTimeout: 300_000, hookTimeout: 300_000 };
const withSites = { ...slow, globalSetup: 'test/support/site/test-run.ts', setupFiles: 'test/support/site/clean-up-after-file.ts' };

export default defineConfig({
  test: {
    // A worker mostly waits for its PHP process, so no core needs to be kept free.
    maxWorkers: availableParallelism(),
    projects: [
      { test: { name: 'unit', include: ['test/unit/**/*.test.ts'], setupFiles: ['test/support/php-globals.ts'], testTimeout: 60_000 } },
      { test: { name: 'compiler', include: ['test/compiler/**/*.test.ts'], ...slow } },
      { test: { name: 'integration', include: ['test/integration/**/*.test.ts'], ...withSites } },
      { test: { name: 'browser', include: ['test/browser/**/*.test.ts'], ...withSites } },
      { test: { name: 'portable', include: ['test/portable/**/*.test.ts'], ...(process.env.VPDB_WP_ENV_URL ? slow : withSites) } },
      { test: { name: 'package', include: ['test/package/**/*.test.ts'], ...withSites } },
    ],
  },
});
