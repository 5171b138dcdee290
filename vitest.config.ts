import { defineConfig } from 'vitest/config';

/** Files named *.live.test.ts talk to the real Temporal, Neo4j and S3, which the global set-up starts once. */
const LIVE = 'tests/**/*.live.test.ts';

export default defineConfig({
  test: {
    projects: [
      { test: { name: 'unit', include: ['tests/**/*.test.ts'], exclude: [LIVE], maxWorkers: 2, testTimeout: 120_000 } },
      {
        test: {
          name: 'live',
          include: [LIVE],
          globalSetup: 'tests/support/services.ts',
          // Many of them spend their time waiting for a timeout of Temporal's.
          maxWorkers: 3,
          sequence: { groupOrder: 1 },
          testTimeout: 480_000,
          hookTimeout: 300_000,
        },
      },
    ],
  },
});
