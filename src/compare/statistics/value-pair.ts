import type { Difference } from '../comparison.js'
import type { ScopedBound } from '../rules/scoped-bound.js'
import type { Bound } from '../tolerance/bound.js'

/**
 * A number of the oracle beside the output's, however they were stored.
 * A format fills one pair again for each value, so nothing may keep it. `locate` gives what can be kept.
 */
export interface ValuePair {
  readonly expected: number
  /** Already negated where `up-to-sign` calls for that. */
  readonly actual: number
  /** The error as a share of what is allowed. At most 1 passes. */
  readonly toleranceUsed: number
  readonly bound: ScopedBound
  /** Where it lies along a plot's axis: a line or an index. */
  readonly position: number
  /** Infinite unless both are finite. */
  error(): number
  allowed(): number
  /** Whether no tolerance could make the two pass. */
  mustBeEqual(): boolean
  areIntegers(): boolean
  /** One unit of the last printed digit. It is 0 for an integer and for a binary value. */
  lastDigit(side: 'expected' | 'actual'): number
  /** `used` under another bound, with no peak. */
  toleranceUsedUnder(bound: Bound): number
  /** Whether `usedUnder` needs no long arithmetic for an absolute tolerance close to the error. */
  isCheapToCompare(): boolean
  /** Describing a value takes time, and few are ever shown. */
  locate(): () => Difference
}
