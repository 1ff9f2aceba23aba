import type { Cause } from '../comparison.js'
import type { DiffStep } from '../diff/step.js'
import { type Line, lengthOf } from '../lines/line.js'

/** Is shown each step of a failed comparison's diff, and names a cause if all of the steps agree with it. */
export interface CauseFinder {
  readonly see: (step: DiffStep) => void
  readonly cause: () => Cause | undefined
}

/** Longer lines are not searched for causes. */
export const LONGEST_SEARCHED_LINE = 1 << 20

/** Makes a finder that names its cause only if every difference is a changed line that passes `test`. */
export function everyChange(
  test: (expected: Line, actual: Line) => boolean,
  cause: () => Cause | undefined,
): CauseFinder {
  let holds = true
  return {
    see({ kind, expected, actual }): void {
      if (!holds || kind === 'same') return
      holds =
        kind === 'changed' &&
        lengthOf(expected) < LONGEST_SEARCHED_LINE &&
        lengthOf(actual) < LONGEST_SEARCHED_LINE &&
        test(expected, actual)
    },
    cause: () => (holds ? cause() : undefined),
  }
}
