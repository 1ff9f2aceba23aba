import { withinOpenFileLimit } from '../process/open-file-limit.js'
import type { TestCase } from '../suite/test-case.js'

/** A job holds pipes to its launcher, files for large output, and a share of the comparison threads' files. */
const DESCRIPTORS_PER_JOB = 8

interface ScheduleOptions {
  readonly jobs: number
  /** A test with a higher number starts earlier. Serial tests keep their name order. */
  readonly priority: (test: TestCase) => number
}

/**
 * Runs the parallel tests `jobs` at a time, and then the serial tests one by one. Fewer run at a time where the
 * limit on open files requires it.
 */
export async function schedule(
  tests: readonly TestCase[],
  options: ScheduleOptions,
  run: (test: TestCase) => Promise<void>,
): Promise<void> {
  const parallel = tests
    .filter(({ serial }) => !serial)
    .sort((a, b) => options.priority(b) - options.priority(a))
  const jobs = withinOpenFileLimit(Math.min(options.jobs, parallel.length), DESCRIPTORS_PER_JOB)
  await inSlots(recordingTestsFirst(parallel), jobs, run)
  await inSlots(recordingTestsFirst(tests.filter(({ serial }) => serial)), 1, run)
}

async function inSlots(
  tests: ReadonlySet<TestCase>,
  slots: number,
  run: (test: TestCase) => Promise<void>,
): Promise<void> {
  const queue = tests.values()
  const drain = async (): Promise<void> => {
    for (const test of queue) await run(test)
  }
  await Promise.all(Array.from({ length: Math.min(slots, tests.size) }, drain))
}

/** A test that shares an oracle waits for the test that records it, so the recording test must start first. */
function recordingTestsFirst(tests: readonly TestCase[]): Set<TestCase> {
  const byId = new Map(tests.map((test) => [test.id, test]))
  const ordered = new Set<TestCase>()
  const add = (test: TestCase): void => {
    for (const { follows } of test.outputs) {
      const recordingTest = follows && byId.get(follows.id)
      if (recordingTest && !ordered.has(recordingTest)) add(recordingTest)
    }
    ordered.add(test)
  }
  tests.forEach(add)
  return ordered
}
