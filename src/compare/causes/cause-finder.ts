import type { Cause } from '../comparison.js'
import type { DiffStep } from '../diff/step.js'
import { type Line, lengthOf } from '../lines/line.js'

/** Watches the steps of a failed comparison go by, and names a cause if they all bear it out. */
export interface CauseFinder {
  readonly see: (step: DiffStep) => void
  readonly cause: () => Cause | undefined
}

/** Longer lines are not searched for causes. */
export const LONGEST_SEARCHED_LINE = 1 << 20

/** A finder that holds while every difference is a changed line that passes `test`. */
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
