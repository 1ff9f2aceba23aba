import { withinOpenFileLimit } from '../process/open-file-limit.js'
import type { TestCase } from '../suite/test-case.js'

/** Pipes to its launcher, files for large output, and a share of those of the comparing threads. */
const DESCRIPTORS_PER_JOB = 8

export interface ScheduleOptions {
  readonly jobs: number
  /** Higher starts earlier. Serial tests keep their name order. */
  readonly priority: (test: TestCase) => number
}

/** Runs the parallel tests `jobs` at a time, or fewer if files cannot be opened for so many, then the serial ones alone. */
export async function schedule(
  tests: readonly TestCase[],
  options: ScheduleOptions,
  run: (test: TestCase) => Promise<void>,
): Promise<void> {
  const parallel = tests
    .filter(({ serial }) => !serial)
    .sort((a, b) => options.priority(b) - options.priority(a))
  const jobs = withinOpenFileLimit(Math.min(options.jobs, parallel.length), DESCRIPTORS_PER_JOB)
  await inSlots(recordersFirst(parallel), jobs, run)
  await inSlots(recordersFirst(tests.filter(({ serial }) => serial)), 1, run)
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

/** A test waits for the one that records its oracle, so that one must already hold a slot. */
function recordersFirst(tests: readonly TestCase[]): Set<TestCase> {
  const byId = new Map(tests.map((test) => [test.id, test]))
  const ordered = new Set<TestCase>()
  const place = (test: TestCase): void => {
    for (const { follows } of test.outputs) {
      const recorder = follows && byId.get(follows.id)
      if (recorder && !ordered.has(recorder)) place(recorder)
    }
    ordered.add(test)
  }
  tests.forEach(place)
  return ordered
}
