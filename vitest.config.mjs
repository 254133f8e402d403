import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // These need a browser or a real VS Code, and have a configuration of their own.
    exclude: ['test/e2e/**'],
    testTimeout: 120_000,
  },
});
