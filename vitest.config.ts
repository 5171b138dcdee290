import { defineConfig } from 'vitest/config';

/** Files named *.live.test.ts talk to the real Temporal, Neo4j and S3, which the global set-up starts once. */
const LIVE = 'tests/**/*.live.test.ts';
/** These use the services too, and take too long for `npm test`. */
const LONG = 'tests/long/**/*.test.ts';

// Loading the source anew for each file would cost more than most files' tests. So replace a function with `vi.spyOn`,
// which ends with its file. `vi.mock` comes too late for a module that an earlier file has loaded.
const SHARED_PROCESS = { isolate: false, setupFiles: 'tests/support/each-file.ts', hookTimeout: 300_000 };
const WITH_SERVICES = { ...SHARED_PROCESS, globalSetup: 'tests/support/services.ts' };

export default defineConfig({
  test: {
    globalSetup: 'tests/support/files.ts',
    reporters: ['default', './tests/support/left-out.ts'],
    // The live tests start first. Many of them wait for a timeout of Temporal's, and the others use the cores meanwhile.
    maxWorkers: 4,
    projects: [
      {
        test: {
          name: 'unit',
          include: ['tests/**/*.test.ts'],
          exclude: [LIVE, LONG],
          ...SHARED_PROCESS,
          testTimeout: 120_000,
        },
      },
      {
        test: {
          name: 'live',
          include: [LIVE],
          exclude: [LONG],
          ...WITH_SERVICES,
          testTimeout: 480_000,
        },
      },
      {
        test: {
          name: 'long',
          include: [LONG],
          ...WITH_SERVICES,
          maxWorkers: 3,
          sequence: { groupOrder: 1 },
          testTimeout: 1_800_000,
        },
      },
    ],
  },
});
