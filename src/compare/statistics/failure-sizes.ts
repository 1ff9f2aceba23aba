import type { ValuePair } from './value-pair.js'

/** A value that moves by more than this share of itself is noise only if it is close to zero. */
export const LARGEST_RELATIVE_NOISE = 1e-3
/** Rounding on both sides can move a printed number by this many units of its last digit. */
export const MOST_LAST_DIGITS = 2

/** How far the failing values of one variable have moved, in the unit of each tolerance. */
export class FailureSizes {
  absolute: number = 0
  relative: number = 0
  /** Infinite where a failing value has no last digit. */
  lastDigits: number = 0
  /** The largest relative error that is small enough to be noise. */
  relativeOfNoise: number = 0
  /** The largest absolute error of the values whose relative error is not. */
  absoluteOfOthers: number = 0
  /** The largest absolute error of the values that moved by more than their last digit. */
  absoluteBeyondLastDigit: number = 0
  /** The coarsest last digit of a value that only moved in that digit. */
  unit: number = 0
  /** Whether a count, a NaN or a piece of a larger number has changed. */
  hasExactFailure: boolean = false

  add(value: ValuePair, error: number): void {
    const relative = error / Math.abs(value.expected)
    const unit = value.lastDigit('expected')
    const lastDigits = error / unit
    if (error > this.absolute) this.absolute = error
    if (relative > this.relative) this.relative = relative
    if (lastDigits > this.lastDigits) this.lastDigits = lastDigits
    if (relative <= LARGEST_RELATIVE_NOISE) this.relativeOfNoise = Math.max(this.relativeOfNoise, relative)
    else this.absoluteOfOthers = Math.max(this.absoluteOfOthers, error)
    if (lastDigits < MOST_LAST_DIGITS + 0.5) this.unit = Math.max(this.unit, unit)
    else this.absoluteBeyondLastDigit = Math.max(this.absoluteBeyondLastDigit, error)
    this.hasExactFailure ||= value.areIntegers() || value.mustBeEqual()
  }
}
