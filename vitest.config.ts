import { defineConfig } from 'vitest/config';

const slow = { testTimeout: 120_000, hookTimeout: 120_000 };
const withSites = { ...slow, globalSetup: 'test/support/site/test-run.ts', setupFiles: 'test/support/site/clean-up-after-file.ts' };

export default defineConfig({
  test: {
    projects: [
      { test: { name: 'unit', include: ['test/unit/**/*.test.ts'], setupFiles: ['test/support/php-globals.ts'], testTimeout: 60_000 } },
      { test: { name: 'compiler', include: ['test/compiler/**/*.test.ts'], ...slow } },
      { test: { name: 'integration', include: ['test/integration/**/*.test.ts'], ...withSites } },
      { test: { name: 'browser', include: ['test/browser/**/*.test.ts'], ...withSites } },
    ],
  },
});
