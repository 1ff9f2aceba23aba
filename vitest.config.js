import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['__tests__/**/*.test.{js,ts}'],
    // Much of a test's time goes in waiting for processes.
    maxWorkers: '100%',
    // Tests start real processes, so the limit only has to catch a hang.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
})
