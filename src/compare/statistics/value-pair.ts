import type { Difference } from '../comparison.js'
import type { ScopedBound } from '../rules/scoped-bound.js'
import type { Bound } from '../tolerance/bound.js'

/**
 * An expected and an actual number, in any format. A format reuses one object for all its values, so do not
 * keep a pair: keep what `locate` returns.
 */
export interface ValuePair {
  readonly expected: number
  /** The output's number, already negated if `up-to-sign` calls for that. */
  readonly actual: number
  /** The error divided by the error allowed, so at most 1 passes. */
  readonly toleranceUsed: number
  readonly bound: ScopedBound
  /** The value's position along a plot's axis, which is a line number or an index. */
  readonly position: number
  /** The absolute error. It is infinite unless both numbers are finite. */
  error(): number
  allowed(): number
  /** Whether no tolerance could make the two pass. */
  mustBeEqual(): boolean
  areIntegers(): boolean
  /** One unit of the last printed digit. It is 0 for an integer and for a binary value. */
  lastDigit(side: 'expected' | 'actual'): number
  /** What `toleranceUsed` would be under another bound, with no peak. */
  toleranceUsedUnder(bound: Bound): number
  /** Whether `toleranceUsedUnder` can do without BigInt for an absolute tolerance close to the error. */
  isCheapToCompare(): boolean
  /**
   * Returns a function that describes this value. The work is put off because it is slow, and few values are
   * ever shown.
   */
  locate(): () => Difference
}
