import { availableParallelism } from 'node:os'
import { defineConfig } from 'vitest/config'
import { bundledSource } from './__tests__/support/bundled-source.js'

// Most other tests write their commands for a POSIX system: its tools, signals and permissions.
const ON_WINDOWS = {
  include: ['__tests__/{platforms,compare}/**/*.test.js', '__tests__/report/{junit,html/*}.test.js'],
  exclude: ['__tests__/compare/library.test.js'],
}

export default defineConfig({
  plugins: [bundledSource()],
  test: {
    include: ['__tests__/**/*.test.{js,ts}'],
    ...(process.platform === 'win32' && ON_WINDOWS),
    globalSetup: '__tests__/support/global-setup.js',
    // No test mocks a module or changes a global, so a worker loads and optimises the source once for all files.
    isolate: false,
    // Some of a test's time goes in waiting for processes.
    maxWorkers: availableParallelism() + 1,
    // Tests start real processes, so the limit only has to catch a hang.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
})
