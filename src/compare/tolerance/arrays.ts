import { type BinaryType, binaryToleranceUsed } from './binary.js'
import type { Bound } from './bound.js'

export type NumberArray =
  | Float64Array
  | Float32Array
  | Int8Array
  | Int16Array
  | Int32Array
  | Uint8Array
  | Uint8ClampedArray
  | Uint16Array
  | Uint32Array
  | BigInt64Array
  | BigUint64Array

interface ArrayVerdict {
  /** The index of the first value that fails, or -1 if all pass. */
  readonly firstFailure: number
  /** The largest `toleranceUsed` among the values before the first failure. */
  readonly toleranceUsed: number
}

interface ArrayOptions {
  /** The largest magnitude in the oracle's whole variable, for `peak-tolerance`. */
  readonly peak?: number
  /** Whether to reverse the sign of every value of the output, for `up-to-sign`. */
  readonly negated?: boolean
  /** The index to start at, so that a caller can continue after a failure. */
  readonly from?: number
  /**
   * The largest `toleranceUsed` in earlier blocks of the variable. A value that uses less needs no exact
   * check.
   */
  readonly usedBefore?: number
}

function binaryTypeOf(values: NumberArray): BinaryType {
  if (values instanceof Float64Array) return 'float64'
  return values instanceof Float32Array ? 'float32' : 'integer'
}

/** Compares two arrays of one type and length, and stops at the first value that fails. */
export function compareArrays(
  expected: NumberArray,
  actual: NumberArray,
  bound: Bound,
  { peak = 0, negated = false, from = 0, usedBefore = 0 }: ArrayOptions = {},
): ArrayVerdict {
  const type = binaryTypeOf(expected)
  if (expected.length !== actual.length || type !== binaryTypeOf(actual)) {
    throw new RangeError('Only arrays of one type and length can be compared value by value.')
  }
  let largestUsed = usedBefore
  const peakAllowance = Math.min(bound.peakTolerance * peak, Number.MAX_VALUE)
  for (let index = from; index < expected.length && !bound.ignored; index++) {
    // Skip the floats that use less tolerance than the largest so far. The quick loop may leave out `period`
    // and `ulps`, because those rules can only lower what a value uses.
    if (type !== 'integer' && !negated) {
      // The limit is lowered slightly, so that every close call goes to the exact check below.
      const usedLimit = largestUsed * (1 - 1e-12)
      const [tolerance, relTolerance] = [usedLimit * bound.tolerance, usedLimit * bound.relTolerance]
      index = firstBeyond(
        expected as Floats,
        actual as Floats,
        index,
        tolerance,
        relTolerance,
        usedLimit * peakAllowance,
      )
      if (index === expected.length) break
    }
    const expectedValue = expected[index] as number | bigint
    const stored = actual[index] as number | bigint
    const actualValue = negated ? -stored : stored
    if (expectedValue === actualValue) continue
    const used = binaryToleranceUsed(expectedValue, actualValue, type, bound, peak)
    if (!(used <= 1)) return { firstFailure: index, toleranceUsed: largestUsed }
    if (used > largestUsed) largestUsed = used
  }
  return { firstFailure: -1, toleranceUsed: largestUsed }
}

type Floats = Float64Array | Float32Array

/**
 * Finds the next index whose error exceeds both bounds or is NaN. A comparison spends nearly all its time in
 * this loop, so the loop has no division and no function call.
 */
function firstBeyond(
  expected: Floats,
  actual: Floats,
  from: number,
  tolerance: number,
  relTolerance: number,
  peakAllowance: number,
): number {
  // A unary plus makes V8 convert each argument to a raw double once, and not again for each value.
  const absolute = +tolerance
  const relative = +relTolerance
  const length = expected.length
  for (let index = from | 0; index < length; index++) {
    const expectedValue = expected[index] as number
    const error = Math.abs((actual[index] as number) - expectedValue)
    if (!(error - relative * Math.abs(expectedValue) <= absolute) && !(error <= peakAllowance)) return index
  }
  return length
}

/** The largest finite magnitude. An infinite peak would let any value pass. */
export function peakOf(values: NumberArray): number {
  let peak = 0
  for (let index = 0; index < values.length; index++) {
    const size = Math.abs(Number(values[index]))
    if (size > peak && size !== Number.POSITIVE_INFINITY) peak = size
  }
  return peak
}
