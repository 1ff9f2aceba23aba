import { type Content, sliceOf } from '../../base/content.js'
import { CAN_SLOW } from '../../process/slow-down.js'
import type { CapturedOutput } from '../../run/capture.js'
import { type RunContext, withCapture } from '../../run/execute.js'
import type { TestCase } from '../../suite/test-case.js'
import type { Series } from './series.js'

export const SLOWED_RUNS = 3
const LEAST_ADDED_MS = 1500
/** A timer in whole seconds that covers only part of the run needs longer to tick. */
const CLOCK_AT_ZERO_ADDED_MS = 5000
const CLOCK_AT_ZERO = /(?:time|elapsed|took|wall)[^\d\n]{0,40}0[0:]*(?![\d.:])/i
/** With this many pauses, even a step that takes a thousandth of the run is likely to be paused. */
const PAUSES = 600
const SHORTEST_RUN_MS = 0.05
const FEWEST_PAUSES = 6
/** Up to this many tests are all slowed. In a larger suite that would take minutes. */
const MOST_TESTS_ALL_SLOWED = 10
const SEARCHED_BYTES = 1 << 20
const MAY_HOLD_TIMER = /time|elapsed|took|wall|cpu|sec|\d ?m?s\b|\d:\d\d/i

/** The tests to slow. In a large suite, these are only the tests whose output varies or mentions time. */
export function worthSlowing(tests: readonly TestCase[], all: readonly Series[]): TestCase[] {
  const running = CAN_SLOW ? tests.filter(({ command, outputs }) => command && outputs.length > 0) : []
  if (running.length <= MOST_TESTS_ALL_SLOWED) return running
  const isSuspect = ({ samples: [first, ...others] }: Series): boolean =>
    first !== undefined &&
    (others.some(({ content }) => content !== first.content) || MAY_HOLD_TIMER.test(headOf(first.content)))
  const suspects = new Set(all.filter(isSuspect).flatMap(({ samples }) => samples.map(({ id }) => id)))
  return running.filter(({ id }) => suspects.has(id))
}

/** Runs a test that takes `seconds` while pausing it, so that it takes at least twice as long. */
export async function runSlowed(
  test: TestCase,
  runContext: RunContext,
  seconds: number,
  gather: (captured: CapturedOutput, seconds: number) => void,
): Promise<void> {
  const runMs = Math.max(SHORTEST_RUN_MS, (seconds * 1000) / PAUSES)
  let expected = (seconds * 1000) / runMs
  let hasClockAtZero = false
  for (let round = 1; round <= SLOWED_RUNS && !runContext.signal.aborted; round++) {
    const leastMs = round === SLOWED_RUNS && hasClockAtZero ? CLOCK_AT_ZERO_ADDED_MS : LEAST_ADDED_MS
    const addedMs = Math.max(leastMs, seconds * 1000)
    const pauseMs = Math.min(addedMs / expected, Math.max(addedMs / FEWEST_PAUSES, runMs))
    let pauses = 0
    const slowing = { runMs, pauseMs, mostMs: 2 * addedMs, onPause: (): number => pauses++ }
    const timeout = test.timeout && test.timeout + (2 * slowing.mostMs) / 1000
    const began = performance.now()
    await withCapture(
      { ...test, timeout },
      { ...runContext, slowing },
      async ({ fault, capturedOutputs }) => {
        // A slowed run may hit the program's own time limits, so its failure is not an error of the test.
        if (fault) return
        const took = (performance.now() - began) / 1000
        for (const captured of capturedOutputs) gather(captured, took)
        hasClockAtZero = capturedOutputs.some(({ content }) => CLOCK_AT_ZERO.test(headOf(content)))
      },
    )
    // A pause during the program's own sleep adds no time, so the next round uses fewer and longer pauses.
    expected = Math.max(1, pauses / 4, pauses - (seconds * 1000) / pauseMs)
  }
}

function headOf(content: Content): string {
  return sliceOf(content, 0, SEARCHED_BYTES).toString('latin1')
}
