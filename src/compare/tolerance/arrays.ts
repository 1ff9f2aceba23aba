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

export interface ArrayVerdict {
  /** The index of the first value that fails, or -1 if all pass. */
  readonly firstFailure: number
  /** The largest share of its tolerance that a value before that one uses. */
  readonly toleranceUsed: number
}

export interface ArrayOptions {
  /** The largest magnitude in the oracle's whole variable, for `peak-tolerance`. */
  readonly peak?: number
  /** Whether to reverse the sign of every value of the output, for `up-to-sign`. */
  readonly negated?: boolean
  /** The index to start at, so as to go on after a failure. */
  readonly from?: number
  /** The largest share that earlier blocks of the variable used. Values below it need no exact verdict. */
  readonly usedBefore?: number
}

export function binaryTypeOf(values: NumberArray): BinaryType {
  if (values instanceof Float64Array) return 'float64'
  return values instanceof Float32Array ? 'float32' : 'integer'
}

/** Judges two arrays of one type and length, up to the first value that fails. */
export function compareArrays(
  expected: NumberArray,
  actual: NumberArray,
  bound: Bound,
  { peak = 0, negated = false, from = 0, usedBefore = 0 }: ArrayOptions = {},
): ArrayVerdict {
  const type = binaryTypeOf(expected)
  if (expected.length !== actual.length || type !== binaryTypeOf(actual)) {
    throw new RangeError('Only arrays of one type and length can be judged value by value.')
  }
  let most = usedBefore
  const floor = Math.min(bound.peakTolerance * peak, Number.MAX_VALUE)
  for (let index = from; index < expected.length && !bound.ignored; index++) {
    // A period or `ulps` can only lower the share, so a float that sets no record without them needs no more work.
    if (type !== 'integer' && !negated) {
      // The margin leaves every close call to the exact verdict below.
      const share = most * (1 - 1e-12)
      const [tolerance, relTolerance] = [share * bound.tolerance, share * bound.relTolerance]
      index = firstBeyond(expected as Floats, actual as Floats, index, tolerance, relTolerance, share * floor)
      if (index === expected.length) break
    }
    const e = expected[index] as number | bigint
    const stored = actual[index] as number | bigint
    const a = negated ? -stored : stored
    if (e === a) continue
    const used = binaryToleranceUsed(e, a, type, bound, peak)
    if (!(used <= 1)) return { firstFailure: index, toleranceUsed: most }
    if (used > most) most = used
  }
  return { firstFailure: -1, toleranceUsed: most }
}

type Floats = Float64Array | Float32Array

/**
 * The first index from `from` on whose error is beyond both bounds, or is no number. Nearly all the time of a
 * comparison goes here, so it has no division and no call.
 */
function firstBeyond(
  expected: Floats,
  actual: Floats,
  from: number,
  tolerance: number,
  relTolerance: number,
  floor: number,
): number {
  // The signs make V8 unbox these once, and not for each value.
  const absolute = +tolerance
  const relative = +relTolerance
  const length = expected.length
  for (let index = from | 0; index < length; index++) {
    const e = expected[index] as number
    const error = Math.abs((actual[index] as number) - e)
    if (!(error - relative * Math.abs(e) <= absolute) && !(error <= floor)) return index
  }
  return length
}

/** The largest finite magnitude: NaN or an infinity as a peak would let any value pass. */
export function peakOf(values: NumberArray): number {
  let peak = 0
  for (let index = 0; index < values.length; index++) {
    const size = Math.abs(Number(values[index]))
    if (size > peak && size !== Number.POSITIVE_INFINITY) peak = size
  }
  return peak
}
