import { defineConfig } from 'vitest/config'
import tests from '../vitest.config.mts'

// The benchmark borrows the tests' runner and their ways of starting Backdesk. It asserts results, never times.
export default defineConfig({
  ...tests,
  test: {
    ...tests.test,
    include: ['bench/*.bench.ts'],
    maxWorkers: 1,
    testTimeout: 3_600_000,
    hookTimeout: 3_600_000,
    disableConsoleIntercept: true,
  },
})
