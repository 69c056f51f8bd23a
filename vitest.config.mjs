import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // Tcl, and the display that a test file sets in its environment, need a process of their own.
    pool: 'forks',
    maxWorkers: 2,
    setupFiles: ['test/support/setup.ts'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 15_000, interval: 15 } },
  },
});
