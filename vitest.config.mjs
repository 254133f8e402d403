import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // These need a browser or a real VS Code, and have a configuration of their own.
    exclude: ['test/e2e/**'],
    // The default spares a core, which on two cores leaves one worker. Many tests wait for a process.
    maxWorkers: '100%',
    testTimeout: 120_000,
  },
});
