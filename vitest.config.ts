import { defineConfig } from 'vitest/config';

/** Files named *.live.test.ts talk to the real Temporal, Neo4j and S3, which the global set-up starts once. */
const LIVE = 'tests/**/*.live.test.ts';

export default defineConfig({
  test: {
    projects: [
      { test: { name: 'unit', include: ['tests/**/*.test.ts'], exclude: [LIVE], testTimeout: 120_000 } },
      {
        test: {
          name: 'live',
          include: [LIVE],
          globalSetup: 'tests/support/services.ts',
          fileParallelism: false,
          sequence: { groupOrder: 1 },
          testTimeout: 300_000,
          hookTimeout: 300_000,
        },
      },
    ],
  },
});
