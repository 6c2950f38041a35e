import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/setup.ts',
    testTimeout: 180_000,
    hookTimeout: 120_000,
    // Compiling shaders takes one core a file, so files side by side save time even on two.
    maxWorkers: 2,
    maxConcurrency: 2,
  },
});
