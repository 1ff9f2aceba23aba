import { type Content, sliceOf } from '../../base/content.js'
import { CAN_SLOW } from '../../process/slow-down.js'
import type { CapturedOutput } from '../../run/capture.js'
import { type RunContext, withCapture } from '../../run/execute.js'
import type { TestCase } from '../../suite/test-case.js'
import type { Series } from './series.js'

export const SLOWED_RUNS = 3
const LEAST_ADDED_MS = 1500
/** A timer in whole seconds that covers only part of the run needs longer to tick. */
const STILL_CLOCK_ADDED_MS = 5000
const STILL_CLOCK = /(?:time|elapsed|took|wall)[^\d\n]{0,40}0[0:]*(?![\d.:])/i
/** So many pauses fall into steps that take a thousandth of the run. */
const PAUSES = 600
const SHORTEST_RUN_MS = 0.05
const FEWEST_PAUSES = 6
/** In a larger suite, slowing every test would take minutes. */
const MOST_SLOWED_BLINDLY = 10
const SEARCHED_BYTES = 1 << 20
const MAY_HOLD_TIMER = /time|elapsed|took|wall|cpu|sec|\d ?m?s\b|\d:\d\d/i

/** In a large suite, only the tests whose output varies or speaks of time. */
export function worthSlowing(tests: readonly TestCase[], all: readonly Series[]): TestCase[] {
  const running = CAN_SLOW ? tests.filter(({ command, outputs }) => command && outputs.length > 0) : []
  if (running.length <= MOST_SLOWED_BLINDLY) return running
  const isSuspect = ({ samples: [first, ...others] }: Series): boolean =>
    first !== undefined &&
    (others.some(({ content }) => content !== first.content) || MAY_HOLD_TIMER.test(startOf(first.content)))
  const suspects = new Set(all.filter(isSuspect).flatMap(({ samples }) => samples.map(({ id }) => id)))
  return running.filter(({ id }) => suspects.has(id))
}

/** Runs a test that takes `seconds` while pausing it, so that it takes at least twice as long. */
export async function runSlowed(
  test: TestCase,
  bench: RunContext,
  seconds: number,
  gather: (product: CapturedOutput, seconds: number) => void,
): Promise<void> {
  const runMs = Math.max(SHORTEST_RUN_MS, (seconds * 1000) / PAUSES)
  let expected = (seconds * 1000) / runMs
  let hasStillClock = false
  for (let round = 1; round <= SLOWED_RUNS && !bench.signal.aborted; round++) {
    const leastMs = round === SLOWED_RUNS && hasStillClock ? STILL_CLOCK_ADDED_MS : LEAST_ADDED_MS
    const addedMs = Math.max(leastMs, seconds * 1000)
    const pauseMs = Math.min(addedMs / expected, Math.max(addedMs / FEWEST_PAUSES, runMs))
    let pauses = 0
    const slowing = { runMs, pauseMs, mostMs: 2 * addedMs, onPause: (): number => pauses++ }
    const timeout = test.timeout && test.timeout + (2 * slowing.mostMs) / 1000
    const began = performance.now()
    await withCapture({ ...test, timeout }, { ...bench, slowing }, async ({ fault, capturedOutputs }) => {
      // A program may have time limits of its own. Such a run shows nothing, and is no error.
      if (fault) return
      const took = (performance.now() - began) / 1000
      for (const product of capturedOutputs) gather(product, took)
      hasStillClock = capturedOutputs.some(({ content }) => STILL_CLOCK.test(startOf(content)))
    })
    // A program that sleeps or waits does so during the pauses too. Those pauses add no time, and longer ones will be fewer.
    expected = Math.max(1, pauses / 4, pauses - (seconds * 1000) / pauseMs)
  }
}

function startOf(content: Content): string {
  return sliceOf(content, 0, SEARCHED_BYTES).toString('latin1')
}
