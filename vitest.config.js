import { defineConfig } from 'vitest/config';

const SLOW = 'test/slow/**/*.test.js';

export default defineConfig(({ mode }) => ({
  test: {
    ...(mode === 'slow'
      ? { include: [SLOW] }
      : { include: ['test/**/*.test.js'], exclude: [SLOW] }),
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
}));
