import type { ValuePair } from './value-pair.js'

/** A value with a larger relative error than this counts as noise only if it is close to zero. */
export const LARGEST_RELATIVE_NOISE = 1e-4
/** Rounding on both sides can move a printed number by this many units of its last digit. */
export const MOST_LAST_DIGITS = 2
/** A value counts as flipped when its relative distance from the oracle's negative is at most this. */
const FLIP_TOLERANCE = 1e-3

/** How far the failing values of one variable have moved, in the unit of each tolerance. */
export class FailureSizes {
  absolute: number = 0
  relative: number = 0
  /** The largest absolute error among the values whose relative error is too large for noise. */
  absoluteNearZero: number = 0
  /** The largest unit of a last digit, among the values that moved only in that digit. */
  unit: number = 0
  /** How many values have only changed their sign, and the largest magnitude among them. */
  flips: number = 0
  largestFlipped: number = 0
  /** How many values have passed through zero, left it or reached it, as noise around zero does. */
  crossings: number = 0
  /** Whether a count, a NaN or a piece of a larger number has changed. */
  hasExactFailure: boolean = false

  add(value: ValuePair, error: number): void {
    const { expected, actual } = value
    const size = Math.abs(expected)
    const relative = error / size
    const unit = value.lastDigit('expected')
    const isLastDigit = error / unit < MOST_LAST_DIGITS + 0.5
    if (error > this.absolute) this.absolute = error
    if (relative > this.relative) this.relative = relative
    if (isLastDigit) this.unit = Math.max(this.unit, unit)
    if (relative > LARGEST_RELATIVE_NOISE) this.absoluteNearZero = Math.max(this.absoluteNearZero, error)
    if (Math.abs(actual + expected) <= FLIP_TOLERANCE * size) {
      this.flips++
      this.largestFlipped = Math.max(this.largestFlipped, size)
    }
    if (Math.sign(expected) !== Math.sign(actual)) this.crossings++
    this.hasExactFailure ||= value.areIntegers() || value.mustBeEqual()
  }
}
